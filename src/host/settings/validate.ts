/** Checks parsed settings against the generated JSON Schema, and words the first mismatch. */
import generated from "../../../starlarkrc.schema.json";
import { didYouMean, listOf } from "../../text/spelling";
import { Failure } from "../failure";

/** The part of JSON Schema that the generator writes. */
export interface Schema {
  readonly $ref?: string;
  readonly description?: string;
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Schema | boolean;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

const ROOT: Schema = generated;

const MOST_KEYS_TO_LIST = 30;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "a string",
  boolean: "true or false",
  integer: "a whole number",
  array: "a list",
  object: "an object",
};

/** `rules` also takes the names that the settings themselves declare, in the form of a rule without options. */
export function validateSettings(value: unknown, path: string): void {
  const { overrides } = Object(value) as { overrides?: unknown };
  const layers = [value, ...(Array.isArray(overrides) ? (overrides as unknown[]) : [])];
  const names = layers.flatMap((layer) =>
    Object.keys(Object((Object(layer) as { customRules?: unknown }).customRules) as object),
  );
  check(value, ROOT, { path, customRules: names }, "");
}

interface Origin {
  readonly path: string;
  readonly customRules?: readonly string[];
}

export const TABLES_SCHEMA: Schema = dereference({ $ref: "#/definitions/TableDefinitions" });

export function validateAgainst(schema: Schema, value: unknown, path: string): void {
  check(value, schema, { path }, "");
}

function check(value: unknown, declared: Schema, origin: Origin, key: string): void {
  const { path } = origin;
  const choices = (dereference(declared).anyOf ?? [declared]).map(dereference);
  const schema = choices.find(({ type }) => type === typeOf(value));
  if (!schema || (schema.enum && !schema.enum.includes(value as string))) {
    const wanted = choices.flatMap(
      (choice) => choice.enum?.map((word) => `"${word}"`) ?? TYPE_NAMES[choice.type ?? ""] ?? [],
    );
    const hint = typeof value === "string" ? didYouMean(value, schema?.enum ?? []) : "";
    throw new Failure(
      `${path}: ${key ? `\`${key}\`` : "its top level"} must be ${listOf(wanted, "or")}, not ${show(value)}${hint}`,
    );
  }
  if (Array.isArray(value))
    value.forEach((item, index) => check(item, schema.items ?? {}, origin, `${key}[${index}]`));
  else if (schema.type === "object") checkObject(value as object, schema, origin, key);
}

function checkObject(object: object, schema: Schema, origin: Origin, key: string): void {
  const { path, customRules = [] } = origin;
  const known = new Map(Object.entries(schema.properties ?? {}));
  for (const name of /(^|\.)rules$/.test(key) ? customRules : [])
    known.set(name, known.get(name) ?? { $ref: "#/definitions/RuleWithoutOptions" });
  const keyOf = (name: string): string => (key ? `${key}.${name}` : name);
  for (const [name, value] of Object.entries(object)) {
    const property = known.get(name) ?? schema.additionalProperties;
    if (typeof property !== "object") {
      const hint = didYouMean(name, known.keys()) || describeKeys([...known.keys()]);
      throw new Failure(`${path}: unknown key \`${keyOf(name)}\`${hint}`);
    }
    check(value, property, origin, keyOf(name));
  }
  const missing = schema.required?.find((name) => !(name in object));
  if (missing !== undefined) throw new Failure(`${path}: \`${keyOf(missing)}\` is missing`);
}

function describeKeys(keys: readonly string[]): string {
  if (keys.length > MOST_KEYS_TO_LIST) return "; `larkit explain` lists the rules";
  return keys.length > 0 ? `; the keys here are ${listOf(keys, "and")}` : "; there are none to set here";
}

function dereference(schema: Schema): Schema {
  return ROOT.definitions?.[schema.$ref?.split("/").at(-1) ?? ""] ?? schema;
}

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return "array";
  if (value === null) return "null";
  return Number.isInteger(value) ? "integer" : typeof value;
}

function show(value: unknown): string {
  return typeof value === "object" && value !== null
    ? (TYPE_NAMES[typeOf(value)] ?? "")
    : JSON.stringify(value);
}
