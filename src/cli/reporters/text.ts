import type { Diagnostic, StackEntry } from "../../text/diagnostic";
import { printable, type Stream } from "../terminal";

/** Characters that take two cells of a terminal. */
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uFF01-\uFF60]/gu;

/** Gives the place and the message on one line, as editors expect, then the source line with the span marked. */
export function renderDiagnostic(diagnostic: Diagnostic, stream: Pick<Stream, "paint">): string {
  const { rule, path, line, column, severity, message, hint, fix, excerpt } = diagnostic;
  const colour = severity === "error" ? "red" : "yellow";
  const before = shown(excerpt.before);
  const marked = shown(excerpt.marked);
  const code = before + marked + shown(excerpt.after);
  const gutter = " ".repeat(String(line).length);
  const note = (title: string, text: string | undefined): string =>
    text === undefined ? "" : ` ${gutter} ${stream.paint("cyan", `= ${title}:`)} ${printable(text)}\n`;
  const place = stream.paint("bold", `${printable(path)}:${line}:${column}`);
  const label = rule === "syntax" ? "" : ` ${stream.paint("dim", `[${rule}]`)}`;
  let text = `${place}: ${stream.paint(colour, severity)}: ${printable(message)}${label}\n`;
  if (code !== "") {
    const carets = stream.paint(colour, "^".repeat(Math.max(1, width(marked))));
    text += ` ${stream.paint("dim", `${line} |`)} ${code}\n`;
    text += ` ${stream.paint("dim", `${gutter} |`)} ${" ".repeat(width(before))}${carets}\n`;
  }
  text += note("hint", hint) + note(fix?.safe ? "fix" : "unsafe fix", fix?.title) + note("note", fix?.caveat);
  return text + renderCallStack(diagnostic.stack ?? []);
}

function shown(text: string): string {
  return printable(text).replaceAll("\t", "    ");
}

function width(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  return Array.from(text.replace(/\p{M}/gu, "").replace(WIDE, "  ")).length;
}

const MOST_CALLS_SHOWN = 20;

/** Gives nothing where the diagnostic's own place says it all. */
export function renderCallStack(stack: readonly StackEntry[]): string {
  if (stack.length < 2) return "";
  const lines = stack.map(
    ({ path, line, column, name }) => `  ${printable(path)}:${line}:${column}: in ${name}\n`,
  );
  const hidden = lines.length - MOST_CALLS_SHOWN;
  if (hidden > 1) lines.splice(MOST_CALLS_SHOWN / 2, hidden, `  ... ${hidden} more calls\n`);
  return `Call stack, innermost last:\n${lines.join("")}`;
}
