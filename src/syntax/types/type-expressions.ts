/** Reads an expression as a type. Text from comments goes through the real grammar, so it can become an annotation. */
import { SourceError } from "../../text/diagnostic";
import { Source } from "../../text/source";
import { dottedName } from "../calls";
import type { Expression, Index } from "../nodes";
import { parseSource } from "../parse";
import { isExpression } from "../statements";
import { ANY, named, NONE, unionOf, type DeclaredType } from "./type-model";

/** Gives undefined for text that is not one expression. */
export function parseExpression(text: string): Expression | undefined {
  try {
    const [first, second] = parseSource(new Source("", text)).root.body;
    return first && !second && isExpression(first) && first.end === text.length ? first : undefined;
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

export function typeOfText(text: string): DeclaredType | undefined {
  const expression = parseExpression(text);
  return expression && typeOfExpression(expression);
}

/** Gives undefined for an expression that is no type, such as a call. */
export function typeOfExpression(node: Expression): DeclaredType | undefined {
  switch (node.kind) {
    case "Identifier":
    case "Dot": {
      const name = nameOf(node);
      if (name === "") return undefined;
      return name === "Any" ? ANY : named(name);
    }
    case "String":
      return typeOfText(node.value);
    case "Paren":
      return typeOfExpression(node.inner);
    case "Index":
      return typeOfGeneric(node);
    case "Binary": {
      const members = node.operators.every((operator) => operator === "|") && typesOf(node.operands);
      return members ? unionOf(members) : undefined;
    }
    case "List": {
      // In Buck's older notation, `[A]` is a list, and `[A, B]` a union.
      const items = typesOf(node.items);
      return items && (items.length > 1 ? unionOf(items) : named("list", ...items));
    }
    case "Tuple": {
      const items = typesOf(node.items);
      return items && { kind: "tuple", items };
    }
    case "Dict": {
      const args = typesOf(node.items.flatMap(({ key, value }) => [key, value]));
      return args?.length === 2 ? named("dict", ...args) : undefined;
    }
    default:
      return undefined;
  }
}

function nameOf(node: Expression): string {
  return node.kind === "Identifier" ? node.name : dottedName(node).replace(/^typing\./, "");
}

function typesOf(nodes: readonly Expression[]): DeclaredType[] | undefined {
  const types = nodes.map(typeOfExpression);
  return types.every((type) => type !== undefined) ? types : undefined;
}

function typeOfGeneric({ object, index }: Index): DeclaredType | undefined {
  const name = nameOf(object);
  const isTuple = name === "tuple" || name === "Tuple";
  const nodes = index.kind === "Tuple" && (isTuple || !index.parenthesized) ? index.items : [index];
  if (name === "") return undefined;
  if (name === "Literal") return ANY;
  if (name === "Annotated") return nodes[0] && typeOfExpression(nodes[0]);
  if (name === "Callable" || name === "callable") return typeOfCallable(nodes);
  const isRepeated = isTuple && nodes.length === 2 && nodes[1]?.kind === "Ellipsis";
  const args = typesOf(isRepeated ? nodes.slice(0, 1) : nodes);
  if (!args) return undefined;
  if (name === "Optional") return args.length === 1 ? unionOf([...args, NONE]) : undefined;
  if (name === "Union") return unionOf(args);
  // `tuple[str]` is more often meant as a tuple of strings than of one string.
  if (isTuple) return args.length === 1 ? named("tuple", ...args) : { kind: "tuple", items: args };
  return named(name, ...args);
}

function typeOfCallable([given, returned, extra]: readonly Expression[]): DeclaredType | undefined {
  const result = returned && !extra ? typeOfExpression(returned) : undefined;
  if (!result) return undefined;
  if (given?.kind === "Ellipsis") return { kind: "callable", parameters: null, result };
  const parameters = given?.kind === "List" ? typesOf(given.items) : undefined;
  return parameters && { kind: "callable", parameters, result };
}
