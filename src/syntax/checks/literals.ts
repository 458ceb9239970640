/** Checks numbers, strings and the other literals. */
import { isRawByte } from "../../text/encoding";
import type * as N from "../nodes";
import { splitLiteral } from "../strings";
import { switchOr } from "./dialect";
import type { CheckContext } from "./static-error";

const NUMBER =
  /^(0|[1-9]\d*|0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+|(\d+\.\d*|\.\d+|\d+(?=[eE]))([eE][-+]?\d+)?)$/;
const FLOAT = /^[\d.]+[eE]|\./;
const LEGACY_OCTAL = /^0+[1-7][0-7]*$/;
const ESCAPE = /\\([^])/gu;
const PLAIN_ESCAPE = /[abfnrtv0-7\\'"\r\n]/;
const HIGH_HEXADECIMAL_ESCAPE = /(?<!\\)(\\\\)*\\x[89a-f]/i;
const FIELD_OR_DOUBLED_BRACE = /\{\{|\}\}|\{\s*[\p{L}_][\p{L}\p{N}_]*\s*(![rs])?\}/gu;

export function isFloatLiteral(text: string): boolean {
  return FLOAT.test(text);
}

export function checkNumber(node: N.NumberLiteral, context: CheckContext): void {
  const { text } = node;
  const { dialect } = context;
  if (LEGACY_OCTAL.test(text)) {
    const hint = `write \`${text.replace(/^0+/, "0o")}\``;
    context.report({ kind: "malformed", node, message: "an octal number starts with `0o`", hint });
  } else if (!NUMBER.test(text)) {
    const hint = /^0\d/.test(text) ? "remove the leading zero" : undefined;
    context.report({ kind: "malformed", node, message: `\`${text}\` is not a number`, hint });
  } else if (!dialect.binaryNumbers && /^0[bB]/.test(text)) {
    const message = `${dialect.languageName} has no binary numbers`;
    context.report({ kind: "forbidden", node, message, hint: `write \`0x${BigInt(text).toString(16)}\`` });
  } else if (isFloatLiteral(text) && Number(text) === Infinity) {
    context.report({ kind: "malformed", node, message: "this float is too large" });
  }
}

export function checkEscapes(
  node: N.StringLiteral | N.BytesLiteral | N.FString,
  context: CheckContext,
): void {
  const { text, start } = node;
  if (!text.includes("\\") || splitLiteral(text).prefix.includes("r")) return;
  const { languageName, hexadecimalEscapes } = context.dialect;
  for (const { 0: escape, 1: letter = "", index } of text.matchAll(ESCAPE)) {
    if (PLAIN_ESCAPE.test(letter)) continue;
    const span = { start: start + index, end: start + index + escape.length };
    if (!"xuU".includes(letter)) {
      const message = `\`${escape}\` is not an escape`;
      context.report({ kind: "unknown-escape", node, span, message, hint: "write `\\\\` for a backslash" });
    } else if (!hexadecimalEscapes) {
      const message = `${languageName} has no \`${escape}\` escape`;
      const hint = "write the character itself, or its bytes in octal";
      context.report({ kind: "forbidden-escape", node, span, message, hint });
    }
  }
  if (hexadecimalEscapes && node.kind === "String" && hasHighHexadecimalEscape(node)) {
    const message = "a hexadecimal escape in a string must be ASCII";
    context.report({
      kind: "malformed",
      node,
      message,
      hint: "write `\\u00..` for a character, or use bytes",
    });
  }
}

export function checkBytes(node: N.BytesLiteral, context: CheckContext): void {
  const { bytes, languageName } = context.dialect;
  if (bytes) return;
  context.report({ kind: "forbidden", node, message: `${languageName} has no bytes`, hint: "use a string" });
}

export function checkFString(node: N.FString, context: CheckContext): void {
  const { dialect } = context;
  if (!dialect.fStrings) {
    const hint = switchOr(dialect, "fStrings", "use `.format()` or `%`");
    context.report({ kind: "forbidden", node, message: `${dialect.languageName} has no f-strings`, hint });
  } else if (/[{}]/.test(node.value.replace(FIELD_OR_DOUBLED_BRACE, ""))) {
    const message = "the braces of an f-string can hold only a name";
    context.report({
      kind: "malformed",
      node,
      message,
      hint: "write `{{` and `}}` for the braces themselves",
    });
  }
}

export function checkSet(node: N.SetLiteral, context: CheckContext): void {
  if (isInType(node, context.ancestors)) return;
  const message = `${context.dialect.languageName} has no set literals`;
  context.report({ kind: "forbidden", node, message, hint: "use a list, a dict or `set([...])`" });
}

export function checkEllipsis(node: N.Ellipsis, context: CheckContext): void {
  const { ancestors, dialect } = context;
  if (isInType(node, ancestors)) return;
  const isBody = isBodyOf(ancestors.at(-1), node);
  if (isBody && dialect.ellipsisBodies) return;
  const hint = isBody ? "write `pass` for an empty block" : undefined;
  context.report({ kind: "forbidden", node, message: "`...` has no value", hint });
}

function hasHighHexadecimalEscape({ text, value }: N.StringLiteral): boolean {
  return isRawByte(value) && HIGH_HEXADECIMAL_ESCAPE.test(text);
}

function isBodyOf(parent: N.Node | undefined, node: N.Statement): boolean {
  if (!parent || parent.kind === "File") return false;
  if (parent.kind === "Lambda") return true;
  return "body" in parent && parent.body.includes(node);
}

/** Types are never evaluated, so they may hold what has no value. */
function isInType(node: N.Node, ancestors: readonly N.Node[]): boolean {
  return ancestors.some((ancestor, index) => typeIn(ancestor) === (ancestors[index + 1] ?? node));
}

function typeIn(node: N.Node): N.Expression | null {
  if (node.kind === "Def") return node.returnType;
  if (node.kind === "TypeAlias") return node.value;
  return "type" in node ? node.type : null;
}
