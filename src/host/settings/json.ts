import { explainStrayCharacter, isConflictMarker } from "../../syntax/parsing/stray-characters";
import { Source } from "../../text/source";
import { fromHere } from "../disk/folders";
import { readSettingsText } from "../disk/read";
import { Failure } from "../failure";
import { loadOnDemand } from "../on-demand";
import { validateAgainst, type Schema } from "./validate";

/** This matches as much of a string as is valid, without its closing quote. */
const START_OF_STRING = /^"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*\\?/;
const FAULTS_IN_STRINGS = [
  "UnexpectedEndOfString",
  "InvalidUnicode",
  "InvalidEscapeCharacter",
  "InvalidCharacter",
];

/** Reads and checks a JSON object. `loosely` reads it as Go does: keys in any case, and unknown ones ignored. */
export function readJsonFile(path: string, schema: Schema, { loosely = false } = {}): object {
  const shown = fromHere(path);
  let value = parseJson(readSettingsText(path, shown), shown);
  if (loosely && typeof value === "object" && !Array.isArray(value)) {
    const keys = new Map(Object.keys(schema.properties ?? {}).map((key) => [key.toLowerCase(), key]));
    const entries = Object.entries(value ?? {}).map(
      ([key, item]: [string, unknown]) => [keys.get(key.toLowerCase()), item] as const,
    );
    value = Object.fromEntries(
      entries.filter((entry): entry is [string, unknown] => entry[0] !== undefined && entry[1] !== null),
    );
  }
  validateAgainst(schema, value, shown);
  return value as object;
}

/** `JSON.parse`, with an error that names the place and the likely cause. */
export function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const offset = firstBadOffset(text);
    const { line, column } = new Source(path, text).position(offset);
    throw new Failure(`${path}:${line}:${column}: not valid JSON: ${explain(text, offset, path)}`);
  }
}

/** The engine does not always say where it failed, so another parser is asked. */
function firstBadOffset(text: string): number {
  const { parse, printParseErrorCode } = loadOnDemand("jsonc-parser") as typeof import("jsonc-parser");
  const errors: import("jsonc-parser").ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true });
  } catch (error) {
    // That parser is recursive, and so gives up on deep nesting.
    if (!(error instanceof RangeError)) throw error;
  }
  const [first] = errors;
  if (!first) return text.length;
  if (!FAULTS_IN_STRINGS.includes(printParseErrorCode(first.error))) return first.offset;
  return first.offset + (START_OF_STRING.exec(text.slice(first.offset))?.[0].length ?? 0);
}

function explain(text: string, offset: number, path: string): string {
  const character = text.charAt(offset);
  const previous = text.slice(0, offset).trimEnd().at(-1) ?? "";
  if (isConflictMarker(text, offset)) return "this is a merge-conflict marker";
  if (character === "") return "the file ends too soon";
  if (character === "/" || character === "#")
    return `JSON has no comments${path.endsWith(".starlarkrc.json") ? "; .starlarkrc.yaml does" : ""}`;
  if ("]}".includes(character) && previous === ",") return `remove the comma before this \`${character}\``;
  if (character === "'") return "strings and keys take double quotes";
  if (previous === "\\") return "write a backslash as `\\\\`, and use `/` in paths";
  if (character === '"' && /["\]}\w]/.test(previous))
    return "a comma or a colon is missing before this string";
  if (/[a-z$]/i.test(character) && "{,:[".includes(previous)) return "strings and keys take double quotes";
  return /[\n\r]/.test(character) ? "this string is not closed" : explainStrayCharacter(character).message;
}
