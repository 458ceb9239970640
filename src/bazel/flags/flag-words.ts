/** Tells the flags among some words from their values, and from target patterns. */
import type { Word } from "./bazelrc";
import { SHORT_FLAGS } from "./flag-names";
import { kindOfFlag } from "./known-flags";

export interface WrittenFlag {
  /** The long name, without dashes and without `no`. A Starlark flag's name is its label. */
  readonly name: string;
  /** The value of a switch is `true` or `false`. It is undefined for a flag that lacks the value which it needs. */
  readonly value: string | undefined;
  readonly isNegated: boolean;
  readonly word: Word;
}

/** The words are those of the command line, or of one line of a file. */
export function splitFlags(words: readonly Word[]): { flags: WrittenFlag[]; operands: Word[] } {
  const flags: WrittenFlag[] = [];
  const operands: Word[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as Word;
    if (word.text === "--") return { flags, operands: [...operands, ...words.slice(at + 1)] };
    const [, dashes, written = "", inline] = /^(--?)([^=]+)(?:=(.*))?$/s.exec(word.text) ?? [];
    if (dashes === undefined || (dashes === "-" && /^[/:@.]/.test(written))) {
      operands.push(word);
      continue;
    }
    const { name, isNegated } = dashes === "-" ? readShort(written) : readLong(written, inline);
    const takesNext = inline === undefined && !isNegated && takesWord(name, words[at + 1]);
    const value = takesNext ? words[++at]?.text : (inline ?? String(!isNegated));
    flags.push({ name, value, isNegated, word });
  }
  return { flags, operands };
}

type Name = Pick<WrittenFlag, "name" | "isNegated">;

/** `-k-` is the negation of `-k`. */
function readShort(written: string): Name {
  const name = SHORT_FLAGS.get(written.replace(/-$/, ""));
  return { name: name ?? written, isNegated: name !== undefined && written.endsWith("-") };
}

function readLong(written: string, inline: string | undefined): Name {
  const isNegated = inline === undefined && written.startsWith("no") && kindOfFlag(written) === undefined;
  return { name: isNegated ? written.slice(2) : written, isNegated };
}

function takesWord(name: string, next: Word | undefined): boolean {
  const kind = kindOfFlag(name);
  if (kind !== undefined) return kind === "value" || kind === "list";
  // In a file, a bare word after a flag that we do not know can hardly be anything but its value.
  return Boolean(next?.place) && /^[^-/@:]/.test(next?.text ?? "");
}
