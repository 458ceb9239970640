/** The messages of Bazel's `build.proto` that a query gives. A `Message` has the form of their JSON. */
import { integerField, messageField, textField } from "../../text/wire-format";

type Scalar = string | number | boolean;

export interface Message {
  readonly [field: string]: Scalar | Message | readonly (Scalar | Message)[] | undefined;
}

/** A field is its number, with the schema of a message or the numbers of an enum's names. */
type Field = number | { readonly tag: number; readonly message: Schema } | EnumField;

interface EnumField {
  readonly tag: number;
  readonly names: Readonly<Record<string, number>>;
}

export type Schema = Readonly<Record<string, Field>>;

const ATTRIBUTE_TYPES = {
  INTEGER: 1,
  STRING: 2,
  LABEL: 3,
  OUTPUT: 4,
  STRING_LIST: 5,
  LABEL_LIST: 6,
  OUTPUT_LIST: 7,
  LICENSE: 9,
  STRING_DICT: 10,
  LABEL_LIST_DICT: 12,
  STRING_LIST_DICT: 13,
  BOOLEAN: 14,
  TRISTATE: 15,
  INTEGER_LIST: 16,
  LABEL_DICT_UNARY: 19,
  SELECTOR_LIST: 20,
  LABEL_KEYED_STRING_DICT: 21,
};
const TRISTATES = { NO: 0, YES: 1, AUTO: 2 };
const ENTRY: Schema = { key: 1, value: 2 };
const LICENSE: Schema = { licenseType: 1 };

// Each schema lists its fields by their numbers, which is the order in which they are written.
const SELECTOR_ENTRY: Schema = {
  label: 1,
  intValue: 2,
  stringValue: 3,
  booleanValue: 4,
  tristateValue: { tag: 5, names: TRISTATES },
  stringListValue: 6,
  stringDictValue: { tag: 8, message: ENTRY },
  stringListDictValue: { tag: 11, message: ENTRY },
  intListValue: 13,
  labelDictUnaryValue: { tag: 15, message: ENTRY },
  isDefaultValue: 16,
  labelKeyedStringDictValue: { tag: 17, message: ENTRY },
};
const SELECTOR: Schema = {
  entries: { tag: 1, message: SELECTOR_ENTRY },
  hasDefaultValue: 2,
  noMatchError: 3,
};
const SELECTOR_LIST: Schema = {
  type: { tag: 1, names: ATTRIBUTE_TYPES },
  elements: { tag: 2, message: SELECTOR },
};
const ATTRIBUTE: Schema = {
  name: 1,
  type: { tag: 2, names: ATTRIBUTE_TYPES },
  intValue: 3,
  stringValue: 5,
  stringListValue: 6,
  license: { tag: 7, message: LICENSE },
  stringDictValue: { tag: 8, message: ENTRY },
  stringListDictValue: { tag: 11, message: ENTRY },
  explicitlySpecified: 13,
  booleanValue: 14,
  tristateValue: { tag: 15, names: TRISTATES },
  intListValue: 17,
  labelDictUnaryValue: { tag: 19, message: ENTRY },
  nodep: 20,
  selectorList: { tag: 21, message: SELECTOR_LIST },
  labelKeyedStringDictValue: { tag: 22, message: ENTRY },
};
const RULE: Schema = {
  name: 1,
  ruleClass: 2,
  location: 3,
  attribute: { tag: 4, message: ATTRIBUTE },
  ruleInput: 5,
  ruleOutput: 6,
  defaultSetting: 7,
  instantiationStack: 13,
  definitionStack: 14,
};
const SOURCE_FILE: Schema = {
  name: 1,
  location: 2,
  subinclude: 3,
  packageGroup: 4,
  visibilityLabel: 5,
  feature: 6,
  packageContainsErrors: 9,
};

export const TARGET: Schema = {
  type: { tag: 1, names: { RULE: 1, SOURCE_FILE: 2, GENERATED_FILE: 3, PACKAGE_GROUP: 4 } },
  rule: { tag: 2, message: RULE },
  sourceFile: { tag: 3, message: SOURCE_FILE },
  generatedFile: { tag: 4, message: { name: 1, generatingRule: 2, location: 3 } },
  packageGroup: { tag: 5, message: { name: 1, containedPackage: 2, includedPackageGroup: 3 } },
};

export function fieldsOf(message: Message, schema: Schema): Uint8Array[] {
  const fields: Uint8Array[] = [];
  for (const [name, field] of Object.entries(schema)) {
    const value = message[name];
    if (value === undefined) continue;
    for (const item of isRepeated(value) ? value : [value]) fields.push(encodeField(field, item));
  }
  return fields;
}

function isRepeated(value: Message[string]): value is readonly (Scalar | Message)[] {
  return Array.isArray(value);
}

function encodeField(field: Field, value: Scalar | Message): Uint8Array {
  if (typeof field === "number")
    return typeof value === "string" ? textField(field, value) : integerField(field, Number(value));
  if ("message" in field && typeof value === "object")
    return messageField(field.tag, fieldsOf(value, field.message));
  const number = "names" in field && typeof value === "string" ? field.names[value] : undefined;
  if (number === undefined) throw new Error(`the field ${field.tag} cannot hold ${JSON.stringify(value)}`);
  return integerField(field.tag, number);
}

/** Protocol buffers leave out an empty list. */
export function jsonOf(message: Message): string {
  return JSON.stringify(message, (_, value: unknown) =>
    Array.isArray(value) && value.length === 0 ? undefined : value,
  );
}
