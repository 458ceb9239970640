/** What MODULE.bazel says about repository names, read from its text without evaluating it. */
import { calledName, outermostCalls, stringKeyword } from "../syntax/calls";
import type { File } from "../syntax/nodes";
import { pathOfLabel } from "./labels";

/** From each module's name to the name by which the workspace knows its repository. Null without a MODULE.bazel. */
export function repositoryNames(read: (path: string) => File | null): ReadonlyMap<string, string> | null {
  const names = new Map<string, string>();
  const paths = new Set(["MODULE.bazel"]);
  for (const path of paths) {
    const file = read(path);
    if (!file && paths.size === 1) return null;
    for (const call of file ? outermostCalls(file) : []) {
      const [kind, name, [first]] = [calledName(call), stringKeyword(call, "name"), call.args];
      if ((kind === "module" || kind === "bazel_dep") && name)
        names.set(name, stringKeyword(call, "repo_name") || name);
      const included = kind === "include" && first?.kind === "String" ? pathOfLabel(first.value, "") : null;
      if (included) paths.add(included.path);
    }
  }
  return names;
}
