import { layOut } from "../../format/format";
import { commentsOf } from "../../syntax/comments";
import type { Expression } from "../../syntax/nodes";
import { ruleOf, type CommandSpec, type TargetContext } from "../command";
import { isNew, isUntouched } from "../draft/nodes";
import { Renderer } from "../draft/render";
import { parseResult } from "../draft/write-out";
import type { JsonValue, PrintedField, Shown } from "../records";
import { nameOf } from "../targets";
import { spellLabel } from "../values/labels";
import { missingAttribute } from "./attributes";

/** What `print` shows for these names, whatever attributes the rule has. */
const PROPERTIES = new Map<string, (context: TargetContext) => string | number | readonly string[]>([
  ["kind", ({ subject }) => subject.kind],
  ["name", (context) => nameOf(context, context.subject)],
  ["label", (context) => labelOf(context) ?? ""],
  ["path", ({ path }) => path],
  ["attrs", ({ subject }) => subject.attributes()],
  ["rule", (context) => ruleText(context)],
  ["startline", (context) => lineOf(context, ruleOf(context).call.open)],
  ["endline", (context) => lineOf(context, ruleOf(context).call.end - 1)],
]);

export const PRINT_COMMAND: CommandSpec = {
  name: "print",
  usage: "[ATTR...]",
  summary: `Print attributes, or ${[...PROPERTIES.keys()].join(", ")}`,
  effect: "reads",
  prepare({ args }) {
    const names = args.length > 0 ? args : ["name", "kind"];
    return (context) => {
      const label = labelOf(context);
      if (label === null && names.includes("label")) return;
      context.print({ label, fields: names.map((name) => fieldOf(context, name)) });
    };
  },
};

export function labelOf(context: TargetContext): string | null {
  const name = nameOf(context, context.subject);
  return name === "" ? null : spellLabel(null, context.package, name);
}

function fieldOf(context: TargetContext, name: string): PrintedField {
  const property = PROPERTIES.get(name)?.(context);
  if (typeof property === "string") return { name, shown: { text: property }, value: property };
  if (typeof property === "number") return { name, shown: { number: property }, value: property };
  if (property) return { name, shown: { list: property }, value: property };
  const value = context.subject.get(name);
  if (value) return { name, shown: show(context, value), value: toJson(context, value) };
  context.warn(missingAttribute(context.subject, name).message);
  return { name, shown: { missing: "attribute" }, value: null };
}

function show(context: TargetContext, value: Expression): Shown {
  if (value.kind === "String") return { text: value.value, isString: true };
  if (value.kind === "List" && value.items.every((item) => item.kind === "String"))
    return { list: value.items.map((item) => item.value) };
  return { text: codeOf(context, value) };
}

function toJson(context: TargetContext, value: Expression): JsonValue {
  if (value.kind === "String") return value.value;
  if (value.kind === "List") return value.items.map((item) => toJson(context, item));
  if (value.kind === "Dict" && value.items.every(({ key }) => key.kind === "String")) {
    return Object.fromEntries(
      value.items.map((entry) => [toJson(context, entry.key) as string, toJson(context, entry.value)]),
    );
  }
  const code = codeOf(context, value);
  if (code === "True" || code === "False") return code === "True";
  return /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(code) ? Number(code) : { expression: code };
}

/** Lays a value out as the formatter would, with nothing sorted or shortened. */
function codeOf({ draft: { tree }, format }: TargetContext, value: Expression): string {
  if (value.kind === "Identifier") return value.name;
  const asBuild = { ...format, kind: "build" } as const;
  if (isUntouched(value)) return layOut(tree, value, asBuild);
  const style = { willBeFormatted: true, isDeclarative: true, tables: format.tables, appends: true };
  const wrapped = parseResult(tree, `_(${new Renderer(tree, style).statement(value)})`);
  const [call] = wrapped.root.body;
  return layOut(wrapped, (call?.kind === "Call" ? call.args[0] : undefined) as Expression, asBuild);
}

function ruleText(context: TargetContext): string {
  const { call } = ruleOf(context);
  const above = commentsOf(call).before.map(({ text }) => `${text}\n`);
  return above.join("") + codeOf(context, call);
}

/** The line is zero for a rule that a command added. */
function lineOf(context: TargetContext, offset: number): number {
  return isNew(ruleOf(context).call) ? 0 : context.draft.tree.source.line(offset);
}
