/**
 * The strings that an expression can give. What the file does not show is a gap: one character from Unicode's
 * private range, so that the text around it can still be read.
 */
import { calledName, dottedName, findKeyword, firstArgument, isPositional } from "../../syntax/calls";
import type { Binary, Call, Expression, Identifier } from "../../syntax/nodes";
import type { Site } from "../../syntax/scopes";
import type { Analysis } from "../analysis";
import { itemsAddedTo, sitesReaching } from "../names/origins";

export const Gap = {
  Anything: "\uE000",
  /** A file's path, or an attribute of the target. */
  Datum: "\uE001",
  /** The parameter `name`. */
  Name: "\uE002",
  /** A field `setup`, which by Kleaf's convention holds whole lines that set `PATH`. */
  Setup: "\uE003",
} as const;

const GAPS = /[\uE000-\uE003]+/g;
const UNKNOWN = [Gap.Anything];
const PATH_FIELDS = ["path", "short_path", "dirname", "basename"];
const MOST_TEXTS = 16;
const MOST_LENGTH = 100_000;
const MOST_DEPTH = 300;

type Texts = readonly string[];

export function hasGap(text: string): boolean {
  return text.search(GAPS) >= 0;
}

/** Makes a text with gaps fit for a message. */
export function showGaps(text: string): string {
  return text.replace(GAPS, "...");
}

/** Gives at least one text. Of many combinations of branches, it gives a few in which each branch occurs. */
export function textsOf(analysis: Analysis, node: Expression): Texts {
  return node.kind === "String"
    ? [node.value]
    : analysis.once("texts", () => new Reader(analysis)).read(node);
}

/** Whether a value is sure to be `None` or the empty string. */
export function isBlank(analysis: Analysis, node: Expression): boolean {
  return dottedName(node) === "None" || textsOf(analysis, node).every((text) => text === "");
}

function either(choices: readonly Texts[]): Texts {
  return choices.length === 0 ? UNKNOWN : [...new Set(choices.flat())].slice(0, MOST_TEXTS);
}

function concatenate(parts: readonly Texts[]): Texts {
  const count = parts.reduce((most, { length }) => Math.max(most, length), 1);
  return Array.from({ length: count }, (_, index) => {
    const pieces = parts.map((part) => part[index] ?? part[0] ?? "");
    return pieces.reduce((sum, { length }) => sum + length, 0) > MOST_LENGTH ? Gap.Anything : pieces.join("");
  });
}

/** `fields` must capture each whole field, and nothing else. */
function fill(
  templates: Texts,
  fields: RegExp,
  valueOf: (field: string, next: () => number) => Texts,
): Texts {
  return either(
    templates.map((template) => {
      let position = 0;
      const next = (): number => position++;
      return concatenate(
        template.split(fields).map((part, index) => (index % 2 ? valueOf(part, next) : [part])),
      );
    }),
  );
}

class Reader {
  private readonly bySite = new Map<Site, Texts>();
  private depth = 0;

  constructor(private readonly analysis: Analysis) {}

  read(node: Expression | undefined): Texts {
    if (!node || this.depth > MOST_DEPTH) return UNKNOWN;
    this.depth++;
    const texts = this.evaluate(node);
    this.depth--;
    return texts;
  }

  private evaluate(node: Expression): Texts {
    switch (node.kind) {
      case "String":
        return [node.value];
      case "Paren":
        return this.read(node.inner);
      case "Conditional":
        return either([this.read(node.whenTrue), this.read(node.whenFalse)]);
      case "Identifier":
        return either(sitesReaching(this.analysis, node).map((site) => this.ofSite(site)));
      case "Binary":
        return this.ofBinary(node);
      case "Call":
        return this.ofCall(node);
      case "Dot":
        if (dottedName(node.object) === "ctx.attr" || PATH_FIELDS.includes(node.name)) return [Gap.Datum];
        return node.name === "setup" ? [Gap.Setup] : UNKNOWN;
      default:
        return UNKNOWN;
    }
  }

  private ofSite(site: Site): Texts {
    const { by, name } = site;
    if (by.kind === "Parameter") return by.name?.name === "name" ? [Gap.Name] : UNKNOWN;
    if (by.kind !== "Assignment" || by.target !== name) return UNKNOWN;
    let texts = this.bySite.get(site);
    if (texts) return texts;
    this.bySite.set(site, UNKNOWN);
    if (by.operator === "=") texts = this.read(by.value);
    else if (by.operator === "+=") texts = concatenate([this.read(by.target), this.read(by.value)]);
    else texts = by.operator === "%=" ? this.interpolate(this.read(by.target), by.value) : UNKNOWN;
    this.bySite.set(site, texts);
    return texts;
  }

  private ofBinary({ operands, operators }: Binary): Texts {
    if (operators.every((each) => each === "+")) return concatenate(operands.map((each) => this.read(each)));
    if (operators.every((each) => each === "or")) return either(operands.map((each) => this.read(each)));
    const [template, values] = operands;
    const isFormat = values && operators.length === 1 && operators[0] === "%";
    return isFormat ? this.interpolate(this.read(template), values) : UNKNOWN;
  }

  private interpolate(templates: Texts, given: Expression): Texts {
    const values = given.kind === "Paren" ? given.inner : given;
    const items = values.kind === "Tuple" ? values.items : [values];
    const entries = values.kind === "Dict" ? values.items : [];
    return fill(templates, /(%(?:\(\w+\))?[a-zA-Z%])/, (field, next) => {
      if (field === "%%") return ["%"];
      if (field.length === 2) return this.read(items[next()]);
      return this.read(
        entries.find(({ key }) => key.kind === "String" && key.value === field.slice(2, -2))?.value,
      );
    });
  }

  private ofCall(call: Call): Texts {
    const { callee } = call;
    const positional = call.args.filter(isPositional);
    const [first, second] = positional;
    if (calledName(call) === "select" && first?.kind === "Dict")
      return either(first.items.map(({ value }) => this.read(value)));
    if (callee.kind !== "Dot") return UNKNOWN;
    switch (callee.name) {
      case "format":
        return fill(this.read(callee.object), /(\{\{|\}\}|\{[^{}]*\})/, (field, next) => {
          if (field === "{{" || field === "}}") return [field.charAt(0)];
          const key = field.slice(1, -1).replace(/![rs]$/, "");
          if (key === "") return this.read(positional[next()]);
          return this.read(/^\d+$/.test(key) ? positional[Number(key)] : findKeyword(call, key)?.value);
        });
      case "join": {
        const separator = this.read(callee.object);
        const items = first ? this.itemsOf(first, new Set()) : [];
        return concatenate(items.flatMap((item, index) => (index > 0 ? [separator, item] : [item])));
      }
      case "replace": {
        if (first?.kind !== "String" || first.value === "") return UNKNOWN;
        const replacement = this.read(second);
        const replaceIn = (text: string): Texts =>
          concatenate(
            text.split(first.value).flatMap((part, index) => (index ? [replacement, [part]] : [[part]])),
          );
        return either(this.read(callee.object).map(replaceIn));
      }
      case "strip":
        return first ? UNKNOWN : this.read(callee.object).map((text) => text.trim());
      case "expand_location":
        return this.read(firstArgument(call, "input"));
      default:
        return UNKNOWN;
    }
  }

  /** The items of a list. An unknown stretch of it counts as one. */
  private itemsOf(node: Expression, seen: Set<Site>): Texts[] {
    if (node.kind === "List" || node.kind === "Tuple") return node.items.map((item) => this.read(item));
    if (node.kind === "Paren") return this.itemsOf(node.inner, seen);
    if (node.kind === "Comprehension" && node.element.kind !== "Entry") return [this.read(node.element)];
    if (node.kind === "Binary" && node.operators.every((each) => each === "+"))
      return node.operands.flatMap((each) => this.itemsOf(each, seen));
    return node.kind === "Identifier" ? this.itemsOfVariable(node, seen) : [UNKNOWN];
  }

  private itemsOfVariable(use: Identifier, seen: Set<Site>): Texts[] {
    const [site] = sitesReaching(this.analysis, use);
    if (site?.by.kind !== "Assignment" || seen.has(site) || seen.size > MOST_DEPTH) return [UNKNOWN];
    const { target, operator, value, end } = site.by;
    if (target !== site.name) return [UNKNOWN];
    seen.add(site);
    const added = itemsAddedTo(this.analysis, use).filter(({ start }) => start > end);
    return [...(operator === "+=" ? [target] : []), value, ...added].flatMap((each) =>
      this.itemsOf(each, seen),
    );
  }
}
