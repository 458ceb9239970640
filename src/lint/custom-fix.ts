/** Turns the edit commands of a project's own rule into a fix. */
import type { Words } from "../edit/command";
import { EditError } from "../edit/error";
import { editTree } from "../edit/in-memory";
import { prepare } from "../edit/script";
import { fail } from "../starlark/error";
import type { Call, Statement, SyntaxTree } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { blocksOf } from "../syntax/statements";
import type { TextEdit } from "../text/edit";
import { firstEndingAfter, Source } from "../text/source";
import type { RuleContext } from "./rule";
import { sharedEnds } from "./shared-ends";

/** Gives no edits if a command does not apply here. A malformed command is the rule's fault, and fails it. */
export function editsOf(
  commands: readonly string[],
  subject: Call | null,
  context: RuleContext,
  re2: Words["re2"],
): TextEdit[] {
  const { tree, kind, tables, analysis } = context;
  const { source } = tree;
  const packagePath = analysis.location?.package ?? "";
  const file = {
    path: source.path,
    package: packagePath,
    format: { kind, tables, lineEndings: "auto", packagePath },
  } as const;
  const edited = (
    on: SyntaxTree,
    some: readonly string[],
    target: string,
    outerNames: string[] = [],
  ): string =>
    some.length > 0
      ? editTree(on, { ...file, outerNames }, [[...some, target]], {}, re2).text
      : on.source.text;
  const ofCall = commands.filter((command) => isForTarget(command, re2) && subject);
  const ofFile = commands.filter((command) => !ofCall.includes(command));
  try {
    const edits = analysis.once(`custom fix: ${ofFile.join("|")}`, () =>
      difference(source.text, edited(tree, ofFile, ":__vars__"), 0),
    );
    if (!subject || ofCall.length === 0) return edits;
    // As a file of its own, a call can be edited however deep it lies, and at no cost for the rest.
    const old = source.slice(subject);
    const alone = (code: string): SyntaxTree =>
      parseSource(new Source(source.path, code + source.lineEnding));
    const around = [...analysis.scopes.all.values()]
      .filter(({ node, parent }) => !parent || (node.start <= subject.start && subject.end <= node.end))
      .flatMap(({ bindings }) => [...bindings.keys()]);
    const loaded = ofFile.flatMap((command) => prepare(command, re2).loads);
    const text = edited(alone(old), ofCall, ":%1", [...around, ...loaded]).trimEnd();
    const { body } = alone(text).root;
    const isStillCall = body.length === 1 && body[0]?.kind === "Call";
    if (!isStillCall && !canBeStatements(subject, body.length, tree.root.body)) return [];
    const before = source.text.slice(source.lineStart(subject.start), subject.start);
    const margin = old.includes("\n") ? "" : before.replace(/[^ \t].*/s, "");
    return [...edits, ...difference(old, text.replaceAll("\n", `\n${margin}`), subject.start)];
  } catch (error) {
    if (error instanceof EditError) return [];
    throw error;
  }
}

/** Whether so many statements may stand where the call does. */
function canBeStatements(call: Call, count: number, block: readonly Statement[], isTop = true): boolean {
  const statement = firstEndingAfter(block, call.start);
  if (!statement) return false;
  if (statement === call)
    return isTop || (count === 0 && block.some((each) => each !== call && each.kind !== "CommentBlock"));
  const blocks = statement.kind === "Def" ? [statement.body] : blocksOf(statement);
  return blocks.some((inner) => canBeStatements(call, count, inner, false));
}

function isForTarget(command: string, re2: Words["re2"]): boolean {
  try {
    return prepare(command, re2).scope === "target";
  } catch (error) {
    if (error instanceof EditError) fail(`the fix is malformed: ${error.message}`);
    throw error;
  }
}

function difference(old: string, now: string, offset: number): TextEdit[] {
  if (old === now) return [];
  const { head, tail } = sharedEnds(old, now);
  return [
    { start: offset + head, end: offset + old.length - tail, text: now.slice(head, now.length - tail) },
  ];
}
