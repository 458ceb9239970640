/** The forms that show the edges between the targets of an answer. */
import { rejectWord } from "../../bazel/flags/bazelrc";
import { remember } from "../../text/remember";
import { components, reversed } from "../../workspace/graph/algorithms";
import { Choice, labelsIn, Selection } from "../../workspace/graph/attribute";
import { compareLabels, Label } from "../../workspace/graph/labels";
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
      label: answer.search.show(target.label),
    }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ rank, label }) => `${rank} ${label}`);
  };
}

/** Gives the conditions under which a target depends on each label that it names in a `select`. */
function conditionsOf(target: Target): Map<Label, Label[]> {
  const conditions = new Map<Label, Label[]>();
  for (const value of target.kind === "rule" ? target.attributes.values() : []) {
    if (!(value instanceof Selection)) continue;
    for (const part of value.parts) {
      for (const [condition, branch] of part instanceof Choice ? part.branches : []) {
        if (!(condition instanceof Label)) continue;
        for (const label of labelsIn(branch)) remember(conditions, label, (): Label[] => []).push(condition);
      }
    }
  }
  return conditions;
}

/** Gives the conditions of the edges from some targets to others, each once and sorted. */
function conditionsBetween(from: readonly Map<Label, Label[]>[], to: readonly Target[]): Label[] {
  const all = from.flatMap((conditions) => to.flatMap(({ label }) => conditions.get(label) ?? []));
  return [...new Set(all)].sort(compareLabels);
}

/** A negative limit is none. */
function limitOf({ search }: Answer, name: string, usual: number): number {
  const flag = search.workspace.flags.last(name);
  if (!flag) return usual;
  if (!/^-?\d+$/.test(flag.value))
    rejectWord(flag.word, `\`--${name}\` takes a whole number, not \`${flag.value}\``);
  return flag.value.startsWith("-") ? Infinity : Number(flag.value);
}

/** As in Bazel, the dots that stand for the other conditions count towards the limit. */
function joinConditions(texts: readonly string[], limit: number, separator: string): string {
  return texts.slice(0, limit - 1).join(separator) + (texts.length >= limit ? "..." : "");
}

function escapeDot(text: string): string {
  return text.replace(/["\\]/g, "\\$&");
}

/** Lists as many labels as fit in a node, and at least one. */
function nodeName(texts: readonly string[], mostCharacters: number): string {
  let length = 0;
  let count = 0;
  for (const text of texts) {
    length += text.length + 2;
    if (length > mostCharacters && count > 0) break;
    count++;
  }
  const rest = count < texts.length ? [`...and ${texts.length - count} more items`] : [];
  return `"${[...texts.slice(0, count).map(escapeDot), ...rest].join("\\n")}"`;
}

/** Targets that have the same edges share a node, unless `--nograph:factored` is given. */
function nodesOf(answer: Answer, next: (target: Target) => readonly Target[]): Target[][] {
  if (!answer.search.workspace.flags.isOn("graph:factored", true))
    return answer.targets.map((target) => [target]);
  const before = reversed(answer.targets, next);
  const numbers = new Map(answer.targets.map((target, index) => [target, index]));
  const keyOf = (targets: readonly Target[]): string =>
    targets
      .map((each) => numbers.get(each))
      .sort()
      .join();
  const groups = new Map<string, Target[]>();
  for (const target of answer.targets)
    remember(groups, `${keyOf(before(target))}/${keyOf(next(target))}`, () => []).push(target);
  return [...groups.values()];
}

export const dot: Output = function* (answer) {
  const { show } = answer.search;
  const mostCharacters = limitOf(answer, "graph:node_limit", 512);
  const mostConditions = limitOf(answer, "graph:conditional_edges_limit", 4);
  const next = edgesOf(answer);
  const nodes = nodesOf(answer, next).map((members) => {
    const texts = members.map(({ label }) => show(label));
    return { members, name: nodeName(texts, mostCharacters) };
  });
  const nodeOf = new Map(nodes.flatMap((node) => node.members.map((member) => [member, node] as const)));
  yield "digraph mygraph {";
  yield "  node [shape=box];";
  for (const { members, name } of nodes) {
    yield `  ${name}`;
    const conditions = mostConditions > 0 ? members.map(conditionsOf).filter(({ size }) => size > 0) : [];
    const successors = members.slice(0, 1).flatMap(next);
    for (const other of new Set(successors.flatMap((each) => nodeOf.get(each) ?? []))) {
      yield `  ${name} -> ${other.name}`;
      const texts = conditionsBetween(conditions, other.members).map(show).map(escapeDot);
      if (texts.length > 0) yield `  [label="${joinConditions(texts, mostConditions, "\\n")}"];`;
    }
  }
  yield "}";
};

export const mermaid: Output = function* (answer) {
  const next = edgesOf(answer);
  const ids = new Map(answer.targets.map((target, index) => [target, `n${index}`]));
  const escaped = (label: Label): string =>
    answer.search.show(label).replace(/["#&<>`%|]/g, (sign) => `#${sign.charCodeAt(0)};`);
  const mostConditions = limitOf(answer, "graph:conditional_edges_limit", 4);
  yield "flowchart TD";
  for (const [{ label }, id] of ids) yield `  ${id}["${escaped(label)}"]`;
  for (const [target, id] of ids) {
    const conditions = mostConditions > 0 ? [conditionsOf(target)] : [];
    for (const other of next(target)) {
      const texts = conditionsBetween(conditions, [other]).map(escaped);
      const note = texts.length > 0 ? `|"${joinConditions(texts, mostConditions, "<br>")}"|` : "";
      yield `  ${id} -->${note} ${ids.get(other) ?? ""}`;
    }
  }
};
