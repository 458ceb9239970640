/** What `print` and `print_comment` give. It is plain data, which each front end writes in its own way. */

export type JsonValue =
  null | boolean | number | string | readonly JsonValue[] | { [key: string]: JsonValue };

/** A value as buildozer shows it. */
export type Shown =
  | { readonly text: string; readonly isString?: true }
  | { readonly number: number }
  | { readonly list: readonly string[] }
  | { readonly missing: "attribute" | "item" };

export interface PrintedField {
  readonly name: string;
  readonly shown: Shown;
  /** The value is null if it is missing, and `{expression}` if it is not a literal. */
  readonly value: JsonValue;
}

export interface PrintedRecord {
  /** The label is null for a call with no name. */
  readonly label: string | null;
  readonly fields: readonly PrintedField[];
}

export function valuesOf(fields: readonly PrintedField[]): Record<string, JsonValue> {
  return Object.fromEntries(fields.map(({ name, value }) => [name, value]));
}
