/** Checks that what `register_toolchains` and `register_execution_platforms` name exists. */
import { truth } from "../../starlark/values/value";
import { matchPattern } from "../../workspace/graph/patterns";
import type { Problem } from "../../workspace/problem";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Node } from "../graph/node";

/** Bazel looks at a registration only once a rule needs a toolchain. Until then, a wrong one is a warning. */
export function registrationProblems(workspace: LoadedWorkspace, roots: readonly Node[]): Problem[] {
  const { repositories, flags } = workspace;
  const ignoresDev = flags.isOn("ignore_dev_dependency");
  return repositories.own.registrations.flatMap(({ pattern, isDev, site }) => {
    if ((isDev && ignoresDev) || liesElsewhere(workspace, pattern)) return [];
    const { failure } = matchPattern(workspace, pattern, "");
    if (!failure) return [];
    const { rule = "missing-package", message, hint } = failure;
    return [{ rule, message, hint, literal: pattern, at: site, isDoubtful: !roots.some(needsToolchain) }];
  });
}

/** Looking into another repository would make it a blind spot of every answer. */
function liesElsewhere({ main }: LoadedWorkspace, pattern: string): boolean {
  const [, marks, name] = /^(@@?)([^/]*)/.exec(pattern) ?? [];
  if (name === undefined) return false;
  const repository = main.named(name, marks === "@@");
  return repository.facts.isDeclared && !repository.facts.isSeen;
}

function needsToolchain({ rule, nativeKind }: Node): boolean {
  return /^(cc|java|objc|py)_/.test(nativeKind) || truth(rule.ruleClass.argument("toolchains") ?? null);
}
