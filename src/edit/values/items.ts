/** Reads the words of a command as the items of a list. Words that together form a call stay together. */
import { calledName, dottedName } from "../../syntax/calls";
import type { Expression, StringLiteral } from "../../syntax/nodes";
import type { TargetContext, Words } from "../command";
import { EditError } from "../error";
import type { Attribute } from "./attribute";
import { givesList } from "./code";
import { partsOf } from "./lists";
import { parseCode, requireCode, stringOf, type Code, type ValueType } from "./words";

const OPENS_CODE = /^([\p{L}_][\p{L}\p{N}_.]*\(|\[["']|\[\]$)/u;
const CLOSES_CODE = /[)\]]$/;

const FILE_ENDING = /\)\.\w+$/;

const LIST_FUNCTIONS = ["glob", "select"];

/** The functions of common rule sets that give one label. */
const LABEL_FUNCTIONS = ["requirement", "artifact", "Label"];

/** One word, or the words of one call or list. */
interface Phrase {
  /** Each word as a string. */
  readonly pieces: readonly StringLiteral[];
  readonly code?: Code;
  /** The words from this one on, if they start as a call or a list and are no expression. */
  readonly broken?: Broken;
}

interface Broken {
  readonly text: string;
  /** Whether its brackets reach beyond its first word. */
  readonly isCut: boolean;
}

export class Items {
  private readonly phrases: readonly Phrase[];

  /** The items start at `words.args[first]`. */
  constructor(
    words: Words,
    first: number,
    private readonly type?: ValueType,
  ) {
    const whole = type === "expr" ? parseCode(words.from(first)) : undefined;
    if (whole) this.phrases = [{ pieces: [], code: whole }];
    else this.phrases = phrasesOf(words, first, type === "expr");
  }

  /** The values to look for. A call may stand in the list as code or as a string. */
  sought({ options }: TargetContext): Expression[] {
    return this.phrases.flatMap(({ pieces, code }): readonly Expression[] => {
      if (code && this.type === "expr") return [code.value];
      if (!code || options.asBuildozer) return pieces;
      const listed = code.value.kind === "List" ? code.value.items : [code.value];
      return [stringOf(code.text), ...pieces, ...listed];
    });
  }

  /** The values to write into the attribute. */
  written(context: TargetContext, attribute: Attribute, shortens = true): Expression[] {
    const spells = shortens && this.type !== "expr";
    const items: Expression[] = [];
    for (const { pieces, code, broken } of this.phrases) {
      if (
        broken &&
        this.type !== "string" &&
        (broken.isCut || startsAsKnownCall(broken.text, context, attribute))
      )
        context.refuse(brokenMessage(broken.text, attribute.name));
      for (const item of code ? this.resolve(context, attribute, code, pieces) : pieces)
        items.push(spells && item.kind === "String" ? attribute.spell(item) : item);
    }
    return items;
  }

  /** Refuses code with spaces in it, for a command that takes its words one by one. */
  refuseCuts(context: TargetContext): void {
    for (const { pieces, code, broken } of this.phrases) {
      const cut = broken?.isCut ? broken : pieces.length > 1 && code;
      if (cut) context.refuse(cutMessage(cut, "use `set ATTR:expr`"));
    }
  }

  private resolve(
    context: TargetContext,
    attribute: Attribute,
    code: Code,
    pieces: readonly StringLiteral[],
  ): readonly Expression[] {
    const { names, subject } = context;
    const { value, parsed } = code;
    const asCode = (): readonly Expression[] => {
      names.noteWritten(code);
      return value.kind === "List" && (this.type !== "expr" || attribute.isFlatList) ? value.items : [value];
    };
    if (this.type === "expr") return asCode();
    if (this.type === "string") return [stringOf(code.text)];
    const advice = `write \`${attribute.name}:expr\` for code`;
    const isCut = pieces.length > 1;
    const mayBeText =
      !isCut && attribute.holdsLabels === false && !LIST_FUNCTIONS.includes(calledName(parsed));
    if (!context.options.asBuildozer && !mayBeText && names.firstUnknown(code, subject) === undefined) {
      if (givesList(parsed) || givesItem(parsed, attribute)) return asCode();
      if (isCallOfDefined(parsed, context))
        throw new EditError(
          `\`${code.text}\` may give one item or a list; write \`${attribute.name}:expr\` for an item, ` +
            "or give the whole value to `set`",
        );
    }
    if (isCut) context.refuse(cutMessage(code, `${advice}, or \`\\ \` for each space of a text`));
    else if (!mayBeText && /["']/.test(code.text))
      context.warn(`\`${code.text}\` is written as a string; ${advice}`);
    else if (startsAsKnownCall(code.text, context, attribute))
      context.refuse(
        `\`${code.text}\` would be written as a string; check that the shell left its quotes, or ${advice}`,
      );
    return pieces;
  }
}

export function isCallOfDefined(node: Expression, { names, subject }: TargetContext): boolean {
  const [root = ""] = node.kind === "Call" ? dottedName(node.callee).split(".") : [];
  return root !== "" && names.isDefined(root, subject);
}

/** Whether the call is of a function that is known for one label, or that the list already uses so. */
export function givesItem(node: Expression, { value }: Attribute): boolean {
  const name = calledName(node);
  if (name === "") return false;
  if (LABEL_FUNCTIONS.includes(name)) return true;
  return (value ? partsOf(value) : []).some(
    ({ part }) => part.kind === "List" && part.items.some((item) => calledName(item) === name),
  );
}

/** In an attribute of plain text, only Bazel's own functions count. */
function startsAsKnownCall(
  text: string,
  { names, subject }: TargetContext,
  { holdsLabels }: Attribute,
): boolean {
  const [, name] = /^(\w+)\(/.exec(text) ?? [];
  if (name === undefined || FILE_ENDING.test(text)) return false;
  if (LIST_FUNCTIONS.includes(name)) return true;
  return holdsLabels !== false && (LABEL_FUNCTIONS.includes(name) || names.isDefined(name, subject));
}

export function brokenMessage(text: string, attribute: string): string {
  return (
    `\`${text}\` starts as code, but is no expression; check its brackets, and that the shell left its quotes, ` +
    `or write \`${attribute}:string\` for text`
  );
}

function cutMessage({ text }: Code | Broken, advice: string): string {
  return `\`${text}\` is code, and its spaces cut it into strings; ${advice}`;
}

function phrasesOf(words: Words, first: number, areCode: boolean): Phrase[] {
  const { args } = words;
  const phrases: Phrase[] = [];
  for (let start = first; start < args.length;) {
    const word = args[start] ?? "";
    const opensCode =
      OPENS_CODE.test(word) || (args[start + 1] === "+" && OPENS_CODE.test(args[start + 2] ?? ""));
    const found = opensCode ? codeFrom(words, start) : undefined;
    const end = found?.end ?? start + 1;
    const code = found?.code ?? (areCode ? requireCode(word) : undefined);
    const pieces = args.slice(start, end).map(stringOf);
    const broken = !code && (opensCode || word.startsWith("[")) ? brokenFrom(words, start) : undefined;
    phrases.push({ pieces, ...(code && { code }), ...(broken && { broken }) });
    start = end;
  }
  return phrases;
}

/** The shortest run of words from `start` that is one expression, with all the terms that `+` joins on. */
function codeFrom({ args, from }: Words, start: number): { code: Code; end: number } | undefined {
  for (let end = start + 1; end <= args.length; end++) {
    if (args[end] === "+") continue;
    const mayEnd = CLOSES_CODE.test(args[end - 1] ?? "") || args[end - 2] === "+";
    const code = mayEnd ? parseCode(from(start, end)) : undefined;
    if (code) return { code, end };
    // A word that closes all its brackets is complete, as the file name `image(1).png` is.
    if (end === start + 1 && isBalanced(args[start] ?? "")) return undefined;
  }
  return undefined;
}

/** A lone bracket may be a part of a file's name, so it takes a closing one, or a quote, to show a cut. */
function brokenFrom({ args, from }: Words, start: number): Broken {
  const word = args[start] ?? "";
  if (isBalanced(word)) return { text: word, isCut: false };
  const last = args.findLastIndex((each, index) => index > start && /[)\]]/.test(each) && !isBalanced(each));
  return last < 0
    ? { text: word, isCut: /[([]["']/.test(word) }
    : { text: from(start, last + 1), isCut: true };
}

function isBalanced(word: string): boolean {
  return word.split(/[([]/).length === word.split(/[)\]]/).length;
}
