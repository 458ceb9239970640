/** What a Starlark rule derives from the attributes that were set: by defaults and output templates. */
import { fail } from "../../starlark/error";
import { call, NO_NAMES } from "../../starlark/operations";
import { StarlarkFunction } from "../../starlark/values/function";
import { Dict } from "../../starlark/values/tables";
import { typeOf, type Value } from "../../starlark/values/value";
import { Choice, isList, possibleValues, Selection, type AttributeValue } from "../graph/attribute";
import { Label } from "../graph/labels";
import { valueOf, type Rule } from "../graph/package";
import { convert, toStarlark } from "./convert";
import type { Evaluation } from "./evaluation";
import { isOutputAttribute } from "./rule-class";
import { Unknown } from "./values/unknown";

export function computeDefaults(rule: Rule, thread: Evaluation): void {
  for (const [name, { computed = null, type }] of rule.ruleClass.computed) {
    if (rule.attributes.has(name)) continue;
    const [first = null, ...others] = callWithAttributes(computed, rule, thread).map((value) =>
      value === null ? null : convert(value, type, rule.owner.id, thread),
    );
    if (first === null && others.length === 0) continue;
    // Each result stands under a condition that cannot be decided.
    const branches = [first, ...others].map(
      (value) => [new Unknown(thread.session, "select", ""), value] as const,
    );
    rule.implied ??= new Map();
    rule.implied.set(name, others.length > 0 ? new Selection([new Choice(branches, "")]) : first);
  }
}

export function implicitOutputs(rule: Rule, thread: Evaluation): [key: string, label: Label][] {
  const { outputs } = rule.ruleClass.traits;
  if (outputs === null) return [];
  const [templates = null] = callWithAttributes(outputs, rule, thread);
  if (!(templates instanceof Dict)) {
    if (!(templates instanceof Unknown)) fail(`\`outputs\` must give a dict, not ${typeOf(templates)}`);
    rule.owner.noteUnbounded(templates.origin);
    return [];
  }
  return templates.entries.map(([key, template]) => {
    if (typeof key !== "string" || typeof template !== "string")
      fail("`outputs` must go from strings to strings");
    const name = template.replace(/%\{(\w+)\}/g, (_, attribute: string) => placeholder(rule, attribute));
    return [key, rule.owner.id.parse(`:${name}`)];
  });
}

function placeholder(rule: Rule, name: string): string {
  const own = rule.label.name;
  if (name === "dirname") return own.slice(0, own.lastIndexOf("/") + 1);
  if (name === "basename") return own.slice(own.lastIndexOf("/") + 1);
  const given = valueOf(rule, name);
  const value = isList(given) && given.length === 1 ? given[0] : given;
  if (value instanceof Label)
    return isOutputAttribute(rule.ruleClass, name) ? value.name : value.name.replace(/\.[^./]*$/, "");
  // Asking an unknown for its truth notes a guess, which excuses the failure below.
  if (value instanceof Unknown) value.truth();
  return typeof value === "string"
    ? value
    : fail(`\`%{${name}}\` in an output's name must stand for one string or label`);
}

const MOST_CALLS = 256;

/** The function's parameters name the attributes that it wants. It is called for each value that they can have. */
function callWithAttributes(callee: Value, rule: Rule, thread: Evaluation): Value[] {
  if (!(callee instanceof StarlarkFunction)) return [callee];
  const combinations = callee.unit.parameters.reduce<AttributeValue[][]>(
    (all, name) =>
      all
        .flatMap((values) => possibleValues(valueOf(rule, name)).map((value) => [...values, value]))
        .slice(0, MOST_CALLS),
    [[]],
  );
  return combinations.map((values) =>
    call(
      callee,
      values.map((value) => toStarlark(value, thread)),
      NO_NAMES,
      thread,
    ),
  );
}
