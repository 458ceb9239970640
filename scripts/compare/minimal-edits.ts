/** The promise of `larkit edit` on files that are not formatted: nothing changes but what a command names. */
import { edit, format, parse } from "../../src";
import { calledName, stringKeyword } from "../../src/syntax/calls";
import { commentsOf } from "../../src/syntax/comments";
import type { Call, Statement } from "../../src/syntax/nodes";
import type { Sample } from "./buildifier";
import { randomEdits, type RandomEdit } from "./random-edits";
import { scramble } from "./scramble";

export interface MinimalityReport {
  /** How many commands changed their file. */
  readonly checked: number;
  readonly faults: readonly string[];
}

export function checkMinimality(samples: readonly Sample[], seed: number): MinimalityReport {
  let checked = 0;
  const faults = samples.flatMap(({ path, text: original }, index) => {
    const text = scramble(original, seed + index);
    return randomEdits(path, text, seed + index).flatMap((each) => {
      const {
        text: result,
        changed,
        errors,
      } = edit(text, [[each.command, `:${each.selector}`]], { path, keepGoing: true });
      checked += Number(changed);
      const fault =
        errors.find((error) => error.includes("would not parse")) ??
        (changed ? findFault(path, text, result, each) : undefined);
      return fault === undefined
        ? []
        : `${path}, seed ${seed + index}, ${each.command}|:${each.selector}: ${fault}`;
    });
  });
  return { checked, faults };
}

export function findFault(
  path: string,
  before: string,
  after: string,
  { command, selector }: RandomEdit,
): string | undefined {
  const [name = "", ...words] = command.split(" ");
  if (name === "format" || (name === "fix" && selector === "__pkg__")) return undefined;
  const isEdited = (node: Statement): boolean => {
    if (name.endsWith("_load")) return node.kind === "Load";
    if (name.startsWith("use_repo")) return calledName(node) === "use_repo";
    if (name === "new") return false;
    if (selector === "__pkg__") return calledName(node) === "package";
    if (selector.startsWith("%")) return before.slice(node.start, node.end).includes(selector.slice(1));
    return node.kind === "Call" && stringKeyword(node, "name") === selector;
  };
  const { body } = parse(before).root;
  const addsOrRemoves = /^(new|delete|use_repo)|_load$/.test(name) || selector === "__pkg__";
  const stretches = untouchedStretches(before, body, isEdited);
  if (
    !isCoveredBy(
      after,
      addsOrRemoves
        ? body.filter((node) => !isEdited(node)).map((node) => before.slice(node.start, node.end))
        : stretches,
      addsOrRemoves,
    )
  )
    return "text outside the rule changed";

  const rule = body.find((node): node is Call => node.kind === "Call" && isEdited(node));
  const namesAttributes = !addsOrRemoves && name !== "fix" && !words.includes("*");
  const others = (namesAttributes ? (rule?.args ?? []) : []).filter(
    (arg) => arg.kind === "Keyword" && !words.includes(arg.name.name),
  );
  const texts = others.map((arg) => before.slice(arg.start, arg.end));
  // A formatted rule that gains or loses a line around an attribute indents that attribute anew.
  const wasFormatted =
    rule &&
    format(before.slice(rule.start, rule.end), { path }).trimEnd() === before.slice(rule.start, rule.end);
  const flat = (text: string): string => (wasFormatted ? text.replace(/\n */g, "\n") : text);
  return texts.every((text) => flat(after).includes(flat(text))) ? undefined : "another attribute changed";
}

/** The text between the edited statements, each of which reaches as far as its own comments. */
function untouchedStretches(
  text: string,
  body: readonly Statement[],
  isEdited: (node: Statement) => boolean,
): string[] {
  const stretches: string[] = [];
  let at = 0;
  for (const node of body.filter(isEdited)) {
    const { before, suffix, after } = commentsOf(node);
    stretches.push(text.slice(at, (before[0] ?? node).start));
    at = (after.at(-1) ?? suffix.at(-1) ?? node).end;
  }
  return [...stretches, text.slice(at)];
}

/** Whether the text has the parts in order and, unless `loosely`, starts with the first and ends with the last. */
function isCoveredBy(text: string, parts: readonly string[], loosely: boolean): boolean {
  let at = 0;
  for (const part of parts) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return loosely || (text.startsWith(parts[0] ?? "") && text.endsWith(parts.at(-1) ?? ""));
}
