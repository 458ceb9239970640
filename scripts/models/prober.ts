/** Calls a rule set's macro in an empty package, to see what it declares. */
import { runFile } from "../../src/starlark/module";
import { Dict } from "../../src/starlark/values/tables";
import type { Value } from "../../src/starlark/values/value";
import { parseSource } from "../../src/syntax/parse";
import { Source } from "../../src/text/source";
import { Package, type Rule } from "../../src/workspace/graph/package";
import { Inputs } from "../../src/workspace/inputs";
import { Evaluation } from "../../src/workspace/loading/evaluation";
import { PackageBuilder } from "../../src/workspace/loading/package-builder";
import { isOutputAttribute } from "../../src/workspace/loading/rule-class";
import type { Problem } from "../../src/workspace/problem";
import type { LoadedWorkspace } from "../../src/workspace/workspace";

/** No rule set has this text of its own. */
export const PROBE_NAME = "zqname";

export interface Probe {
  readonly loaded: Package;
  /** The rule that has the name which the macro was given. */
  readonly main: Rule | undefined;
  /** What stopped the call. */
  readonly failure: Problem | undefined;
  /** What was wrong with the rules that it declared. */
  readonly problems: readonly Problem[];
}

export class Prober {
  private readonly tree = parseSource(new Source("zqpackage/BUILD", "callee(**given)\n"));

  constructor(readonly workspace: LoadedWorkspace) {}

  call(callee: Value, given: ReadonlyMap<string, Value>): Probe {
    const { session, main } = this.workspace;
    const id = main.package("zqpackage");
    const layout = this.workspace.layoutOf(main);
    if (!layout) throw new Error("the main repository has no files");
    const source = session.settle(this.tree.source, id);
    const loaded = new Package(id, id.label("BUILD"), source, new Inputs(), false);
    const thread = new Evaluation(session);
    thread.builder = new PackageBuilder(loaded, layout, thread);
    const args = new Dict(["name", ...given.keys()], [PROBE_NAME, ...given.values()]);
    const predeclared = new Map<string, Value>([
      ["callee", callee],
      ["given", args],
    ]);
    const failure = thread.attempt(source, () => runFile(this.tree, { predeclared }, thread));
    const named = loaded.targets.get(PROBE_NAME);
    const problems = [...loaded.problems, ...loaded.doubts];
    return { loaded, main: named?.kind === "rule" ? named : undefined, failure, problems };
  }
}

/** Gives the implicit outputs of a probed rule, as far as its name alone decides them. */
export function templatesOf(rule: Rule | undefined): string[] {
  return (rule?.outputs ?? [])
    .filter(([key]) => rule && !isOutputAttribute(rule.ruleClass, key))
    .map(([, { name }]) => name)
    .filter((name) => name.includes(PROBE_NAME))
    .map((name) => name.replaceAll(PROBE_NAME, "%{name}"));
}
