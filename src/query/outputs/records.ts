/** Targets as plain data, for `--output=json` and the library. */
import type { StackEntry } from "../../text/diagnostic";
import { Choice, isList, isMap, Selection, type AttributeValue } from "../../workspace/graph/attribute";
import { forEachEdge } from "../../workspace/graph/edges";
import { Label } from "../../workspace/graph/labels";
import { valueOf, type Target } from "../../workspace/graph/package";
import { Unknown } from "../../workspace/loading/values/unknown";
import { stackOf } from "../../workspace/problem";
import { textOf, type ShowLabel } from "../attribute-text";
import type { Search } from "../search";
import type { AttributeRecord, TargetRecord } from "./record-types";

const TYPES = {
  source: "source",
  generated: "generated",
  group: "package_group",
  unseen: "unknown",
} as const;

export function recordOf(target: Target, { workspace, filter, show }: Search): TargetRecord {
  const dependencies = new Set<string>();
  forEachEdge(target, workspace, filter, (label) => dependencies.add(show(label)));
  const stack: StackEntry[] = target.site ? stackOf(target.site) : [];
  const common = { label: show(target.label), stack, dependencies: [...dependencies].sort() };
  if (target.kind !== "rule") return { ...common, type: TYPES[target.kind] };
  const names = [...target.attributes.keys()].filter((name) => !name.startsWith("$"));
  return {
    ...common,
    type: "rule",
    kind: target.ruleClass.name,
    attributes: Object.fromEntries(names.map((name) => [name, plain(valueOf(target, name), show)])),
    outputs: target.outputs.map(([, label]) => show(label)),
    certain: !target.isGuessed && target.ruleClass.traits.origin !== "unknown",
  };
}

function plain(value: Choice | AttributeValue, show: ShowLabel): AttributeRecord {
  const inner = (part: Choice | AttributeValue): AttributeRecord => plain(part, show);
  const object = (
    entries: Iterable<readonly [AttributeValue, AttributeValue]>,
  ): Record<string, AttributeRecord> =>
    Object.fromEntries(Array.from(entries, ([key, item]) => [textOf(key, show), inner(item)]));
  if (value instanceof Label) return show(value);
  if (isList(value)) return value.map(inner);
  if (isMap(value)) return { dict: object(value) };
  if (value instanceof Selection) return { sum: value.parts.map(inner) };
  if (value instanceof Choice) return { select: object(value.branches) };
  return value instanceof Unknown ? { unknown: value.origin } : value;
}
