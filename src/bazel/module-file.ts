/** What MODULE.bazel says about repository names, read from its text without evaluating it. */
import { calledName, findKeyword, isName, outermostCalls, stringKeyword } from "../syntax/calls";
import type { Call, File, Statement } from "../syntax/nodes";
import { pathOfLabel } from "./labels";

export interface ModuleFacts {
  readonly name: string | undefined;
  /** From each module's name to the name by which the workspace knows its repository. */
  readonly repositoryNames: ReadonlyMap<string, string>;
  /** The repositories that exist only while this is the root module. */
  readonly devRepositories: ReadonlySet<string>;
}

/** Null without a MODULE.bazel. */
export function readModule(read: (path: string) => File | null): ModuleFacts | null {
  const names = new Map<string, string>();
  const [forDevelopment, forAll] = [new Set<string>(), new Set<string>()];
  let own: string | undefined;
  const paths = new Set(["MODULE.bazel"]);
  for (const path of paths) {
    const file = read(path);
    if (!file && paths.size === 1) return null;
    const devExtensions = new Set(file?.body.flatMap(devExtensionOf));
    for (const call of file ? outermostCalls(file) : []) {
      const [kind, name, [first]] = [calledName(call), stringKeyword(call, "name"), call.args];
      if (kind === "module") own = name;
      const isVisible = !isName(findKeyword(call, "repo_name")?.value, "None");
      if ((kind === "module" || kind === "bazel_dep") && name && isVisible)
        names.set(name, stringKeyword(call, "repo_name") || name);
      const isDev = isForDevelopment(call) || (first?.kind === "Identifier" && devExtensions.has(first.name));
      for (const repository of repositoriesOf(call)) (isDev ? forDevelopment : forAll).add(repository);
      const included = kind === "include" && first?.kind === "String" ? pathOfLabel(first.value, "") : null;
      if (included) paths.add(included.path);
    }
  }
  const devRepositories = new Set([...forDevelopment].filter((name) => !forAll.has(name)));
  return { name: own, repositoryNames: names, devRepositories };
}

function isForDevelopment(call: Call): boolean {
  return isName(findKeyword(call, "dev_dependency")?.value, "True");
}

function devExtensionOf(statement: Statement): string[] {
  if (statement.kind !== "Assignment") return [];
  const { target, value } = statement;
  return target.kind === "Identifier" && value.kind === "Call" && isForDevelopment(value)
    ? [target.name]
    : [];
}

/** The names that a `bazel_dep`, a `use_repo` or a repository rule makes visible. An extension's tag makes none. */
function repositoriesOf(call: Call): string[] {
  const kind = calledName(call);
  if (kind === "use_repo")
    return call.args.flatMap((arg) =>
      arg.kind === "String" ? arg.value : arg.kind === "Keyword" ? arg.name.name : [],
    );
  const name = stringKeyword(call, "repo_name") || stringKeyword(call, "name");
  return kind !== "" && name ? [name] : [];
}
