/** Command lines as Go programs read them, for the drop-in front ends. */
import { Failure } from "../../host/failure";
import { didYouMean } from "../../text/spelling";
import type { Options } from "../command";
import { table } from "../help";

interface GoFlag {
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

/** A flag has one dash or two, and `=` or a space before its value. The flags end at the first argument that is none. */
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

/**
 * Lets one of our commands take a Go program's spellings: `-root_dir=x` for `--root-dir=x`, and `-a_b=false` for
 * `--no-a-b`. The `ignored` flags take a value and have no effect.
 */
export function respellGoFlags(
  args: readonly string[],
  declared: Options,
  ignored: readonly string[],
): string[] {
  const flags: string[] = [];
  const operands: string[] = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined && arg !== "--"; arg = rest.shift()) {
    const [, written, inline] = /^--?([a-z][\w-]*)(?:=(.*))?$/is.exec(arg) ?? [];
    const name = written?.replaceAll("_", "-") ?? "";
    const [long, option] =
      Object.entries(declared).find(([key, { short }]) =>
        [key, key.replace(/^no-/, ""), short].includes(name),
      ) ?? [];
    const isOn = BOOLEANS.get(inline ?? "true");
    if (written === undefined) (/^-[^:]/.test(arg) ? flags : operands).push(arg);
    else if (ignored.includes(name)) rest.splice(0, Number(inline === undefined));
    else if (!option || !long || (!option.value && isOn === undefined)) flags.push(arg);
    else if (option.value)
      flags.push(...(inline === undefined ? [`--${long}`, ...rest.splice(0, 1)] : [`--${long}=${inline}`]));
    else if (isOn !== (long === `no-${name}`)) flags.push(`--${long}`);
  }
  return [...flags, "--", ...operands, ...rest];
}

export function describeGoFlags(declared: GoFlags): string {
  return table(
    Object.entries(declared).map(([name, { type, help }]) => [
      `-${name}${type === "boolean" ? "" : "=..."}`,
      help,
    ]),
  );
}
