/** The forms that show the edges between the targets of an answer. */
import { remember } from "../../text/remember";
import { components, reversed } from "../../workspace/graph/algorithms";
import type { Target } from "../../workspace/graph/package";
import type { Answer } from "../query";
import type { Output } from "./output";

function edgesOf({ targets, search }: Answer): (target: Target) => readonly Target[] {
  const within = search.edgesWithin(new Set(targets));
  const edges = new Map(targets.map((target) => [target, within(target)]));
  return (target) => edges.get(target) ?? [];
}

/** Each target comes before those that it depends on. */
export function topologically(answer: Answer): Target[] {
  return components(answer.targets, edgesOf(answer)).flat().reverse();
}

/** A rank is the length of a path from a root. The members of a cycle share theirs. */
export function ranks(pick: (a: number, b: number) => number): Output {
  return (answer) => {
    const next = edgesOf(answer);
    const rankOf = new Map<Target, number>();
    for (const members of components(answer.targets, next).reverse()) {
      const known = members.flatMap((member) => rankOf.get(member) ?? []);
      const rank = known.length > 0 ? known.reduce((a, b) => pick(a, b)) : 0;
      for (const each of members.flatMap(next))
        rankOf.set(each, pick(rankOf.get(each) ?? rank + 1, rank + 1));
      for (const member of members) rankOf.set(member, rank);
    }
    const ranked = answer.targets.map((target) => ({
      rank: rankOf.get(target) ?? 0,
      label: target.label.text,
    }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ rank, label }) => `${rank} ${label}`);
  };
}

const MOST_NODE_TEXT = 512;

/** Lists as many labels as fit in a node, and at least one. */
function nodeName(members: readonly Target[]): string {
  const shown: string[] = [];
  let length = 0;
  for (const { label } of members) {
    const text = label.text.replace(/["\\]/g, "\\$&");
    length += text.length + 2;
    if (length > MOST_NODE_TEXT && shown.length > 0) break;
    shown.push(text);
  }
  if (shown.length < members.length) shown.push(`...and ${members.length - shown.length} more items`);
  return `"${shown.join("\\n")}"`;
}

export const dot: Output = function* (answer, { isFactored }) {
  const next = edgesOf(answer);
  const before = reversed(answer.targets, next);
  const numbers = new Map(answer.targets.map((target, index) => [target, index]));
  const keyOf = (targets: readonly Target[]): string =>
    targets
      .map((each) => numbers.get(each))
      .sort()
      .join();
  const groups = new Map<string, Target[]>();
  for (const target of answer.targets) {
    const key = isFactored ? `${keyOf(before(target))}/${keyOf(next(target))}` : keyOf([target]);
    remember(groups, key, () => []).push(target);
  }
  const names = new Map<Target, string>();
  for (const members of groups.values()) {
    const name = nodeName(members);
    for (const member of members) names.set(member, name);
  }
  yield "digraph mygraph {";
  yield "  node [shape=box];";
  for (const [first] of groups.values()) {
    const name = first && names.get(first);
    if (!first || name === undefined) continue;
    yield `  ${name}`;
    for (const other of new Set(next(first).map((each) => names.get(each) ?? "")))
      yield `  ${name} -> ${other}`;
  }
  yield "}";
};

export const mermaid: Output = function* (answer) {
  const next = edgesOf(answer);
  const ids = new Map(answer.targets.map((target, index) => [target, `n${index}`]));
  yield "flowchart TD";
  for (const [{ label }, id] of ids)
    yield `  ${id}["${label.text.replace(/["#&<>`%]/g, (sign) => `#${sign.charCodeAt(0)};`)}"]`;
  for (const [target, id] of ids)
    for (const other of next(target)) yield `  ${id} --> ${ids.get(other) ?? ""}`;
};
