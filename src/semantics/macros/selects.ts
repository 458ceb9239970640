/** Which arguments of a macro may be a `select()`. */
import { attributeType } from "../../bazel/rules/attribute-types";
import { NOT_CONFIGURABLE } from "../../bazel/rules/rule-schemas";
import { dottedName, findKeyword, isName } from "../../syntax/calls";
import { docstringLiteralOf } from "../../syntax/docstring";
import type { Call, Def, Expression, Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import type { Analysis } from "../analysis";
import { enclosingFunction } from "../names/origins";
import { argumentsIn } from "./macro-arguments";
import { enclosingLegacyMacro, symbolicMacroOf, targetCallsOf } from "./macros";

const TYPE_TEST = /^type$|(^|[._])is_(list|dict|string|tuple|select)\w*$/;
const DISCLAIMER =
  /\b(non-?|un|not )configurable|\b(no|not|cannot|never|\w+n't)\b[^.]{0,40}\b(selects?|configurable)\b/i;

export interface PossibleSelect {
  readonly name: string;
  /** A symbolic macro gets even a plain value wrapped in a `select()`. */
  readonly isSymbolic: boolean;
}

export function possibleSelectIn(
  analysis: Analysis,
  value: Expression,
  ancestors: readonly Node[],
  attributes: readonly string[],
): PossibleSelect | undefined {
  const def = enclosingFunction(ancestors);
  if (!def) return undefined;
  const declaration = symbolicMacroOf(analysis, def);
  if (!declaration && !enclosingLegacyMacro(analysis, ancestors)) return undefined;
  const given = argumentsIn(analysis, value, true).filter(({ parameter }) =>
    def.parameters.includes(parameter),
  );
  if (given.length === 0) return undefined;
  const names = analysis.once(`selects at ${def.start}`, () => {
    const found = declaration
      ? configurableAttributes(declaration)
      : configurableArguments(analysis, def, attributes);
    const exempt = exemptArguments(analysis, def);
    return new Set(found.filter((name) => !exempt.has(name)));
  });
  const name = given.find((each) => names.has(each.name))?.name;
  return name === undefined ? undefined : { name, isSymbolic: declaration !== undefined };
}

function configurableAttributes(declaration: Call): string[] {
  const attrs = findKeyword(declaration, "attrs")?.value;
  return (attrs?.kind === "Dict" ? attrs.items : []).flatMap(({ key, value }) => {
    if (key.kind !== "String" || value.kind !== "Call" || !/^attr\.(?!output)/.test(dottedName(value.callee)))
      return [];
    const flag = findKeyword(value, "configurable");
    const isConfigurable = flag
      ? isName(flag.value, "True")
      : value.args.every(({ kind }) => kind !== "Unpack");
    return isConfigurable ? [key.value] : [];
  });
}

function configurableArguments(analysis: Analysis, def: Def, attributes: readonly string[]): string[] {
  const keywords = targetCallsOf(analysis, def).flatMap(({ args }) =>
    args.filter((arg) => arg.kind === "Keyword"),
  );
  const passedAs = (isWanted: (attribute: string) => boolean): string[] =>
    keywords
      .filter(({ name }) => isWanted(name.name))
      .flatMap(({ value }) => argumentsIn(analysis, value, true).map(({ name }) => name));
  const isFixed = (name: string): boolean =>
    !attributes.includes(name) && (NOT_CONFIGURABLE.has(name) || /^outs?$/.test(name));
  const fixed = passedAs(isFixed);
  const paragraphs = (docstringLiteralOf(def)?.value ?? "").split(/\n\s*(?=\w+(?: \(.*\))?:)/);
  const disclaimers = paragraphs.filter((text) => DISCLAIMER.test(text));
  const disclaimed = new Set(
    disclaimers.flatMap((text) => /^\w+(?=( \(.*\))?:)/.exec(text)?.[0] ?? text.split(/\W+/)),
  );
  return [...attributes, ...passedAs((name) => attributes.includes(name))].filter(
    (name) => !disclaimed.has(name) && !isFixed(name) && !fixed.includes(name),
  );
}

/**
 * A macro that asks for an argument's type has thought of a `select()`. And a dict that is named like a list
 * attribute is not that attribute.
 */
function exemptArguments(analysis: Analysis, def: Def): Set<string> {
  const names = new Set<string>();
  const visit = (node: Node): void => {
    const tested = node.kind === "Call" && TYPE_TEST.test(dottedName(node.callee)) ? node.args[0] : undefined;
    if (tested && tested.kind !== "Keyword" && tested.kind !== "Unpack")
      for (const { name } of argumentsIn(analysis, tested, true)) names.add(name);
    if (node.kind === "Dot" && ["items", "keys", "values"].includes(node.name))
      for (const { name } of argumentsIn(analysis, node.object, false))
        if (attributeType(name, analysis.settings.tables) === "list") names.add(name);
    forEachChild(node, visit);
  };
  visit(def);
  return names;
}
