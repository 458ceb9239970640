import type { AttributeValue } from "../../workspace/graph/attribute";
import { forEachRuleEdge, type EdgeFilter } from "../../workspace/graph/edges";
import { compareLabels, type Label } from "../../workspace/graph/labels";
import type { Rule, Target } from "../../workspace/graph/package";
import { outermost, type Site } from "../../workspace/problem";
import type { Answer } from "../query";

/** An output reads the flags that are its own, such as `--graph:factored`, from the answer's workspace. */
export interface OutputOptions {
  /** How to show the path that a `Source` has. */
  readonly showPath: (path: string) => string;
}

/** Gives the lines of one form of output. */
export type Output = (answer: Answer, options: OutputOptions) => Iterable<string>;

/** Gives the pieces of a form that is no text. */
export type BinaryOutput = (answer: Answer, options: OutputOptions) => Iterable<Uint8Array>;

/** Bazel takes a call's opening bracket for its place. */
export function placeOf({ source, start }: Site, { showPath }: OutputOptions): string {
  const { line, column } = source.position(Math.max(start, source.text.indexOf("(", start)));
  return `${showPath(source.path)}:${line}:${column}`;
}

export function locationOf({ kind, site, owner, label }: Target, options: OutputOptions): string {
  if (!owner) return label.text;
  if (site && kind !== "source") return placeOf(outermost(site), options);
  return `${options.showPath(owner.path.slice(0, -owner.buildFile.name.length) + label.name)}:1:1`;
}

export function inputsOf(rule: Rule, filter: EdgeFilter): Label[] {
  const labels = new Set<Label>();
  forEachRuleEdge(rule, filter, (label) => labels.add(label));
  return [...labels].sort(compareLabels);
}

/** Gives the names in the order of the rule's schema. A macro's name and place count as set. */
export function attributeNamesOf(rule: Rule, withDefaults = false): string[] {
  const isSet = (name: string): boolean =>
    rule.attributes.has(name) || (name.startsWith("generator_") && rule.site.caller !== null);
  const declared = [...rule.ruleClass.attributes.keys()].filter((name) => withDefaults || isSet(name));
  return [...new Set(["name", ...declared, ...rule.attributes.keys()])];
}

/** Bazel calls the attribute `_tool` by the name `$tool`. */
export function shownName(attribute: string): string {
  return attribute.replace(/^_/, "$");
}

export function tristateName(value: AttributeValue): string {
  if (value === 1) return "YES";
  return value === 0 ? "NO" : "AUTO";
}
