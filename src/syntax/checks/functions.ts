/** Checks functions, their parameters, and the arguments of calls. */
import { wordAt } from "../../text/source";
import type * as N from "../nodes";
import { withoutParentheses } from "../parentheses";
import type { SyntaxDialect } from "./dialect";
import type { CheckContext } from "./static-error";

type ArgumentForm = "positional" | "keyword" | "*" | "**";

const FORM_NAMES: Readonly<Record<ArgumentForm, string>> = {
  positional: "a positional argument",
  keyword: "a keyword argument",
  "*": "`*args`",
  "**": "`**kwargs`",
};

/** For each form of argument, the forms that it may follow. */
const MAY_FOLLOW: Readonly<Record<ArgumentForm, readonly ArgumentForm[]>> = {
  positional: ["positional"],
  keyword: ["keyword", "positional"],
  "*": ["keyword", "positional"],
  "**": ["keyword", "positional", "*"],
};

export function isInFunction({ ancestors }: CheckContext): boolean {
  return ancestors.some(({ kind }) => kind === "Def");
}

export function checkFunction(node: N.Def | N.Lambda, context: CheckContext): void {
  const { functions, fileName, insteadOfFunction } = context.dialect;
  if (functions) return checkParameters(node.parameters, context);
  // The function around this one has been reported.
  if (isInFunction(context)) return;
  context.report({
    kind: "forbidden",
    node,
    span: node.kind === "Def" ? { start: node.start, end: node.name.end } : wordAt(node, "lambda"),
    message: `${fileName} cannot define a function`,
    hint: insteadOfFunction,
  });
}

function checkParameters(parameters: readonly N.Parameter[], context: CheckContext): void {
  const { positionalOnlyMarker, languageName } = context.dialect;
  let hasDefault = false;
  let hasStar = false;
  let hasKwargs = false;
  for (const [index, node] of parameters.entries()) {
    const { prefix, name, value } = node;
    if (prefix === "/" && !positionalOnlyMarker) {
      const message = `${languageName} has no \`/\` among parameters`;
      context.report({ kind: "forbidden", node, message, hint: "remove it" });
    } else if (hasKwargs) {
      const message = "no parameter can follow `**kwargs`";
      context.report({ kind: "misplaced", node, message, hint: "move it up" });
    } else if (prefix === "*" && hasStar) {
      context.report({ kind: "misplaced", node, message: "only one parameter can have a `*`" });
    } else if (prefix === "/" && hasStar) {
      context.report({ kind: "misplaced", node, message: "`/` cannot follow a `*`" });
    } else if (prefix === "*" && !name && parameters[index + 1]?.prefix !== "") {
      context.report({ kind: "misplaced", node, message: "a named parameter must follow a bare `*`" });
    } else if (prefix === "" && !value && hasDefault && !hasStar) {
      const message = "a required parameter cannot follow an optional one";
      context.report({ kind: "misplaced", node, message, hint: "move it up, or give it a default" });
    }
    hasDefault ||= value !== null;
    hasStar ||= prefix === "*";
    hasKwargs ||= prefix === "**";
  }
}

export function checkArguments({ args }: N.Call, context: CheckContext): void {
  const { dialect } = context;
  let previous: ArgumentForm = "positional";
  for (const node of args) {
    const form = formOf(node);
    const isInOrder: boolean = MAY_FOLLOW[form].includes(previous);
    if (node.kind === "Unpack" && !mayUnpack(node, dialect)) {
      const message = `${dialect.fileName} cannot unpack arguments with \`${node.operator}\``;
      context.report({ kind: "unpacked-argument", node, message, hint: "write them out" });
    } else if (!isInOrder) {
      const message = `${FORM_NAMES[form]} cannot follow ${FORM_NAMES[previous]}`;
      const hint = form === previous ? "merge the two" : "move it up";
      context.report({ kind: "misplaced", node, message, hint });
    }
    if (isInOrder) previous = form;
  }
}

function formOf(argument: N.Argument): ArgumentForm {
  if (argument.kind === "Keyword") return "keyword";
  return argument.kind === "Unpack" ? argument.operator : "positional";
}

function mayUnpack({ operator, value }: N.Unpack, { unpacking }: SyntaxDialect): boolean {
  if (unpacking === "dict literal") return operator === "**" && withoutParentheses(value).kind === "Dict";
  return unpacking === "any";
}

/** Reports each keyword that a call repeats, and each parameter that a function repeats. */
export function checkRepeatedNames(owner: N.Call | N.Def | N.Lambda, context: CheckContext): void {
  const items = owner.kind === "Call" ? owner.args : owner.parameters;
  if (!mayRepeatAName(items)) return;
  const offsets = new Map<string, number>();
  for (const item of items) {
    if ((item.kind !== "Keyword" && item.kind !== "Parameter") || !item.name) continue;
    const node = item.name;
    const first = offsets.get(node.name);
    if (first === undefined) {
      offsets.set(node.name, item.start);
      continue;
    }
    const line = context.source.line(first);
    if (item.kind === "Keyword") {
      const message = `\`${node.name}\` is already given on line ${line}`;
      context.report({ kind: "repeated-name", node, message, hint: "merge the two, or remove one" });
    } else {
      const message = `\`${node.name}\` is already a parameter, on line ${line}`;
      context.report({ kind: "repeated-name", node, message, hint: "rename or remove one" });
    }
  }
}

const MOST_COMPARED_IN_PAIRS = 12;

/** Nearly every call is short and has no repeat, and comparing its names in pairs needs no memory. */
function mayRepeatAName(items: readonly (N.Argument | N.Parameter)[]): boolean {
  if (items.length > MOST_COMPARED_IN_PAIRS) return true;
  for (let at = 1; at < items.length; at++) {
    const name = nameOf(items[at]);
    if (name === undefined) continue;
    for (let before = 0; before < at; before++) if (nameOf(items[before]) === name) return true;
  }
  return false;
}

function nameOf(item: N.Argument | N.Parameter | undefined): string | undefined {
  return item?.kind === "Keyword" || item?.kind === "Parameter" ? item.name?.name : undefined;
}
