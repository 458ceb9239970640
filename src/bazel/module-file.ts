/** What MODULE.bazel says about repository names, read from its text without evaluating it. */
import { calledName, findKeyword, isName, outermostCalls, stringKeyword } from "../syntax/calls";
import type { File } from "../syntax/nodes";
import { pathOfLabel } from "./labels";

export interface ModuleFacts {
  readonly name: string | undefined;
  /** From each module's name to the name by which the workspace knows its repository. */
  readonly repositoryNames: ReadonlyMap<string, string>;
}

/** Null without a MODULE.bazel. */
export function readModule(read: (path: string) => File | null): ModuleFacts | null {
  const names = new Map<string, string>();
  let own: string | undefined;
  const paths = new Set(["MODULE.bazel"]);
  for (const path of paths) {
    const file = read(path);
    if (!file && paths.size === 1) return null;
    for (const call of file ? outermostCalls(file) : []) {
      const [kind, name, [first]] = [calledName(call), stringKeyword(call, "name"), call.args];
      if (kind === "module") own = name;
      const isVisible = !isName(findKeyword(call, "repo_name")?.value, "None");
      if ((kind === "module" || kind === "bazel_dep") && name && isVisible)
        names.set(name, stringKeyword(call, "repo_name") || name);
      const included = kind === "include" && first?.kind === "String" ? pathOfLabel(first.value, "") : null;
      if (included) paths.add(included.path);
    }
  }
  return { name: own, repositoryNames: names };
}
