/** The types of literals, and of what the language's own constants, functions and methods give. */
import type { Expression } from "../../syntax/nodes";
import { named, NONE, type DeclaredType } from "../../syntax/types/type-model";

export const BOOL = named("bool");
export const STR = named("str");
export const INT = named("int");
export const FLOAT = named("float");
const BYTES = named("bytes");
export const LIST = named("list");
const DICT = named("dict");
const TUPLE = named("tuple");

export const CONSTANTS: ReadonlyMap<string, DeclaredType> = new Map([
  ["None", NONE],
  ["True", BOOL],
  ["False", BOOL],
]);

/** Each of these functions gives the type of its own name. */
const CONSTRUCTORS = "Label bool cmd_args depset dict float int list range set str struct tuple".split(" ");

export const FUNCTION_RESULTS: ReadonlyMap<string, DeclaredType> = new Map([
  ...CONSTRUCTORS.map((name) => [name, named(name)] as const),
  ...giving(BOOL, "all any hasattr"),
  ...giving(INT, "len"),
  ...giving(STR, "repr"),
  ...giving(LIST, "sorted glob"),
]);

export const STRING_METHOD_RESULTS: ReadonlyMap<string, DeclaredType> = new Map([
  ...giving(STR, "format join lower lstrip removeprefix removesuffix replace rstrip strip upper"),
  ...giving(BOOL, "endswith startswith"),
  ...giving(INT, "count find"),
  ...giving(LIST, "split"),
]);

function giving(type: DeclaredType, names: string): [string, DeclaredType][] {
  return names.split(" ").map((name) => [name, type]);
}

/** The type of a literal leaves out the types of its items, since a container can change. */
export function typeOfLiteral(node: Expression): DeclaredType | undefined {
  switch (node.kind) {
    case "String":
    case "FString":
      return STR;
    case "Bytes":
      return BYTES;
    case "Number":
      return /^(?!0x).*[.e]/i.test(node.text) ? FLOAT : INT;
    case "List":
      return LIST;
    case "Dict":
      return DICT;
    case "Tuple":
      return TUPLE;
    case "Comprehension":
      return node.element.kind === "Entry" ? DICT : LIST;
    default:
      return undefined;
  }
}
