/** Command lines as Go programs read them, for the drop-in front ends. */
import { Failure } from "../host/failure";
import { didYouMean } from "../text/spelling";
import { table } from "./help";

export interface GoFlag {
  /** A `list` is a string flag that may be repeated. */
  readonly type: "boolean" | "string" | "list";
  readonly help: string;
}

export type GoFlags = Readonly<Record<string, GoFlag>>;

export type GoValues<Declared extends GoFlags> = {
  readonly [Name in keyof Declared]?: {
    boolean: boolean;
    string: string;
    list: readonly string[];
  }[Declared[Name]["type"]];
};

const BOOLEANS = new Map([
  ..."1 t T true TRUE True".split(" ").map((word) => [word, true] as const),
  ..."0 f F false FALSE False".split(" ").map((word) => [word, false] as const),
]);

/** One dash or two, and `=` or a space before a value. The flags end at the first argument that is none. */
export function parseGoFlags<const Declared extends GoFlags>(
  args: readonly string[],
  declared: Declared,
): { values: GoValues<Declared>; operands: readonly string[] } {
  const known = new Map(Object.entries<GoFlag>(declared));
  const values: Record<string, boolean | string | string[]> = {};
  const rest = [...args];
  while (/^-./s.test(rest[0] ?? "")) {
    const arg = rest.shift() ?? "";
    if (arg === "--") break;
    const [, name = "", inline] = /^--?([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const flag = known.get(name);
    if (!flag)
      throw new Failure(
        `unknown flag \`-${name}\`${didYouMean(
          name,
          [...known.keys()].map((each) => `-${each}`),
        )}`,
      );
    const value = flag.type === "boolean" ? BOOLEANS.get(inline ?? "true") : (inline ?? rest.shift());
    if (value === undefined)
      throw new Failure(`\`-${name}\` ${flag.type === "boolean" ? "takes true or false" : "needs a value"}`);
    values[name] = flag.type === "list" ? [values[name] ?? [], value].flat().map(String) : value;
  }
  return { values: values as GoValues<Declared>, operands: rest };
}

export function describeGoFlags(declared: GoFlags): string {
  return table(
    Object.entries(declared).map(([name, { type, help }]) => [
      `-${name}${type === "boolean" ? "" : "=..."}`,
      help,
    ]),
  );
}
