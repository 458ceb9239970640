/** Reads the `symbols.json` of a team's model, which may have been written by hand. */
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import type { Source } from "../../text/source";
import { didYouMean } from "../../text/spelling";
import type { Symbols } from "./descriptions";
import { isRecord, isText, isTexts, readJsonObject, rejectData } from "./manifest";

/** Says what is wrong with a value, where `path` leads to it. */
type Shape = (value: unknown, path: string) => string | undefined;
/** A field whose name ends in `?` may be left out. */
type Fields = Readonly<Record<string, Shape>>;

const TYPES: readonly AttributeType[] = [
  "any",
  "bool",
  "int",
  "int_list",
  "label",
  "label_keyed_string_dict",
  "label_list",
  "label_list_dict",
  "output",
  "output_list",
  "string",
  "string_dict",
  "string_keyed_label_dict",
  "string_list",
  "string_list_dict",
  "tristate",
];

const isConstant = (value: unknown): boolean => ["boolean", "number", "string"].includes(typeof value);

const TEXT = plain("a string", (value) => typeof value === "string");
const TEXTS = listOf(TEXT);
const BOOL = plain("true or false", (value) => typeof value === "boolean");
const CONSTANT = plain("a bool, a number or a string", isConstant);

const ATTRIBUTE: Fields = {
  type: oneOf(TYPES),
  "mandatory?": BOOL,
  "default?": CONSTANT,
  "values?": listOf(CONSTANT),
  "files?": plain("true or a list of endings", (value) => value === true || isTexts(value)),
  "single?": BOOL,
  "cfg?": oneOf(["exec", "transition"]),
  "tolerant?": BOOL,
};

const RULE: Fields = {
  kind: TEXT,
  attributes: recordOf(objectOf(ATTRIBUTE)),
  "test?": BOOL,
  "executable?": BOOL,
  "transition?": BOOL,
  "open?": BOOL,
  "derives?": BOOL,
  "derivedUntil?": TEXT,
  "setting?": recordOf(CONSTANT),
  "positional?": TEXTS,
  "presets?": recordOf((value, path) => (Array.isArray(value) ? TEXTS : CONSTANT)(value, path)),
  "outputs?": TEXTS,
  "mayDeclare?": TEXTS,
  "accepts?": TEXTS,
};

/** These are the fields of a description, by its `is`. */
const KINDS: ReadonlyMap<string, Fields> = new Map(
  Object.entries<Fields>({
    unknown: {},
    function: {},
    label: { label: TEXT },
    list: { items: listOf(description) },
    tuple: { items: listOf(description) },
    dict: { fields: recordOf(description) },
    struct: { fields: recordOf(description) },
    provider: { name: TEXT },
    "built-in": { name: TEXT },
    loaded: { file: TEXT, name: TEXT },
    "by-bazel": { steps: listOf(step) },
    attribute: ATTRIBUTE,
    rule: RULE,
    macro: RULE,
  }),
);

const SYMBOLS = objectOf({
  "versions?": TEXTS,
  "files?": recordOf(recordOf(TEXT)),
  "symbols?": recordOf(description),
});

/** Throws a `SourceError` that gives the path of the first field which is wrong. */
export function readSymbols(source: Source): Partial<Symbols> {
  const data = readJsonObject(source);
  const problem = SYMBOLS(data, "");
  return problem === undefined ? data : rejectData(source, problem);
}

function description(value: unknown, path: string): string | undefined {
  if (value === null || isConstant(value)) return undefined;
  if (!isRecord(value)) return `\`${path}\` must be a constant or an object`;
  const { is, ...rest } = value;
  const fields = isText(is) ? KINDS.get(is) : undefined;
  return fields ? objectOf(fields)(rest, path) : oneOf([...KINDS.keys()])(is, `${path}.is`);
}

function step(value: unknown, path: string): string | undefined {
  return Array.isArray(value) && value.length === 2 && isText(value[0])
    ? description(value[1], `${path}[1]`)
    : `\`${path}\` must be a list of a version and a value`;
}

function plain(wanted: string, fits: (value: unknown) => boolean): Shape {
  return (value, path) => (fits(value) ? undefined : `\`${path}\` must be ${wanted}`);
}

function oneOf(words: readonly string[]): Shape {
  return plain(`one of ${words.join(", ")}`, (value) => isText(value) && words.includes(value));
}

function listOf(item: Shape): Shape {
  return (value, path) =>
    Array.isArray(value)
      ? value.map((each, at) => item(each, `${path}[${at}]`)).find(isText)
      : `\`${path}\` must be a list`;
}

function recordOf(item: Shape): Shape {
  return (value, path) =>
    isRecord(value)
      ? Object.entries(value)
          .map(([key, each]) => item(each, `${path}.${key}`))
          .find(isText)
      : `\`${path}\` must be an object`;
}

function objectOf(fields: Fields): Shape {
  const names = Object.keys(fields).map((key) => key.replace("?", ""));
  return (value, path) => {
    if (!isRecord(value)) return `\`${path}\` must be an object`;
    const pathOf = (name: string): string => (path === "" ? name : `${path}.${name}`);
    const stray = Object.keys(value).find((name) => !names.includes(name));
    if (stray !== undefined) return `there is no field \`${pathOf(stray)}\`${didYouMean(stray, names)}`;
    return Object.entries(fields)
      .map(([key, shape]) => {
        const name = key.replace("?", "");
        return name === key || name in value ? shape(value[name], pathOf(name)) : undefined;
      })
      .find(isText);
  };
}
