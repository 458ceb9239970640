import { docstringLiteralOf } from "../syntax/docstring";
import type { Def, Expression, Lambda } from "../syntax/nodes";
import { parseSource } from "../syntax/parse";
import { declaredTypesOf } from "../syntax/types/declared-types";
import type { Source } from "../text/source";
import { readDocstring } from "./docstring-text";
import type { DocumentedSymbol, Parameter } from "./page";

const STRING_OR_GAP = /("""|'''|"|')(?:\\[^]|[^\\])*?\1|(?:\s|#.*)+/g;

/** Joins the lines of an expression. It drops comments, which would swallow the rest of the line. */
function onOneLine(expression: string): string {
  return expression.replace(STRING_OR_GAP, (match: string, quote: string | undefined) =>
    quote === undefined ? " " : match.replace(/\r?\n/g, "\\n"),
  );
}

/**
 * Gives the types that comments declare, by the offset of each parameter, and of the function for its result. The
 * evaluator keeps no comments, so the file is parsed again if the function has any such.
 */
function typesInComments(node: Def | Lambda, source: Source): Map<number, string | undefined> {
  const all = /#\s*type:/.test(source.slice(node)) ? declaredTypesOf(parseSource(source)).bySubject : [];
  return new Map(
    Array.from(all, ([{ start }, types]) => [start, types.find(({ form }) => form === "comment")?.text]),
  );
}

/** `defaults` has the text of each named parameter's evaluated default. Without it, a default shows as written. */
export function describeFunction(
  name: string,
  node: Def | Lambda,
  source: Source,
  defaults: readonly (string | undefined)[] = [],
): DocumentedSymbol {
  const text = readDocstring((node.kind === "Def" && docstringLiteralOf(node)?.value) || "");
  const written = (expression: Expression | null): string | undefined =>
    expression ? onOneLine(source.slice(expression)) : undefined;
  const commented = typesInComments(node, source);
  const named = node.parameters.filter(({ prefix }) => prefix === "");
  const star = node.parameters.find(({ prefix }) => prefix === "*");
  const slash = node.parameters.find(({ prefix }) => prefix === "/");
  const parameters = node.parameters.flatMap((parameter): Parameter[] => {
    const { prefix, value } = parameter;
    if (!parameter.name) return [];
    const described = text.parameters.get(parameter.name.name);
    return [
      {
        name: prefix + parameter.name.name,
        doc: described?.doc ?? "",
        mandatory: prefix === "" && !value,
        default: defaults[named.indexOf(parameter)] ?? written(value),
        type: written(parameter.type) ?? commented.get(parameter.start) ?? described?.type,
        positionalOnly: (slash && parameter.start < slash.start) || undefined,
        keywordOnly: (prefix === "" && star && star.start < parameter.start) || undefined,
      },
    ];
  });
  const { description, returns, deprecated } = text;
  const returnType = node.kind === "Def" && (written(node.returnType) ?? commented.get(node.start));
  return {
    kind: "function",
    name,
    doc: description,
    parameters,
    ...(returns && { returns }),
    ...(returnType && { returnType }),
    ...(deprecated && { deprecated }),
  };
}
