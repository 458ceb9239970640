/** What linting takes from the target graph: who uses each target, and the proof for the fixes that evaluate. */
import { lintTree, type LintFinding, type LintInput } from "../../lint/engine";
import { PROVED_FIXES, type LintSettings } from "../../lint/settings";
import { stringKeyword } from "../../syntax/calls";
import { parseSource } from "../../syntax/parse";
import type { TextEdit } from "../../text/edit";
import { Source } from "../../text/source";
import type { Package } from "../../workspace/graph/package";
import { Expressions } from "../plan/expressions";
import { applyWithCleanUp, provedSteps } from "../plan/local-edits";
import { unlessRefused } from "../plan/refusal";
import { dependsOnFiles, foldExpression, inlineUse, pathTo, unroll } from "../plan/spell-out";
import type { Workbench } from "../workbench";
import type { Usage } from "./tighten";

const MOST_PASSES = 8;

export function usersByName(usage: Usage, owner: Package, source: Source): LintSettings["usersByName"] {
  const narrowings = usage.narrowings(owner);
  const calls =
    narrowings.length === 0 ? [] : parseSource(source).root.body.filter((node) => node.kind === "Call");
  const names = new Map(calls.map((call) => [source.line(call.start), stringKeyword(call, "name") ?? ""]));
  return new Map(narrowings.map((narrowing) => [names.get(narrowing.line) ?? "", narrowing]));
}

/** One fix can make way for another, as unrolling does for the names in the loop, so this takes several passes. */
export function fixByProof(
  workbench: Workbench,
  owner: Package,
  source: Source,
  input: LintInput,
  isUnsafe: boolean,
): { text: string; count: number } {
  let { text } = source;
  let count = 0;
  for (let pass = 0; pass < MOST_PASSES && !owner.isAborted; pass++) {
    const tree = parseSource(new Source(source.path, text));
    const findings = lintTree(tree, input).filter(({ rule }) => PROVED_FIXES.includes(rule));
    if (findings.length === 0) break;
    const file = new Expressions(workbench, owner, tree);
    const edits: TextEdit[] = [];
    for (const finding of findings) {
      const edit = unlessRefused(() => editFor(finding, file, isUnsafe));
      if (edit && edit.start >= (edits.at(-1)?.end ?? 0) && edit.text !== tree.source.slice(edit))
        edits.push(edit);
    }
    const proved = provedSteps(workbench, owner, text, edits, (plan, some) =>
      applyWithCleanUp(plan, owner.buildFile.path, some),
    );
    if (proved.done.length === 0) break;
    text = proved.text;
    count += proved.done.length;
  }
  return { text, count };
}

function editFor({ rule, span }: LintFinding, file: Expressions, isUnsafe: boolean): TextEdit | undefined {
  const path = pathTo(file.tree.root, span);
  // A label that a loop puts together is spelled out with its whole list.
  const loop =
    rule === "split-label" ? path.slice(2).find(({ kind }) => kind === "Comprehension") : undefined;
  const node = loop ?? path.at(-1);
  if (!node) return undefined;
  if (node.kind === "Identifier" && rule === "deps-variable") return inlineUse(file, node);
  // What a glob gives today is the same graph, but would miss the files of tomorrow.
  if (dependsOnFiles(file, node) && !isUnsafe) return undefined;
  return node.kind === "Comprehension" && rule === "top-level-comprehension"
    ? unroll(file, node)
    : foldExpression(file, node);
}
