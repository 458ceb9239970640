/** Checks the arguments of a tag or of a repository rule, and gives them as an implementation sees them. */
import { Struct } from "../../../starlark/values/struct";
import type { Dict } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import { didYouMean } from "../../../text/spelling";
import { Selection, type AttributeValue } from "../../graph/attribute";
import type { PackageId } from "../../graph/labels";
import { convert, toStarlark } from "../../loading/convert";
import { declaredAttributes } from "../../loading/globals/definitions";
import type { Definition } from "../../loading/values/definition";
import { reject, type Site } from "../../problem";
import { Impure, type PureRun } from "./running";

export interface Given {
  readonly attributes: Dict;
  readonly home: PackageId;
  readonly site: Site;
  /** These may be given although the definition does not declare them. */
  readonly common?: readonly string[];
  readonly adjust?: (value: AttributeValue) => AttributeValue;
}

export function attributeValues(definition: Definition, given: Given, run: PureRun): Map<string, Value> {
  const { attributes, home, site, common = [], adjust } = given;
  const { attributes: declared, isOpen } = declaredAttributes(definition.argument("attrs") ?? null, run);
  if (isOpen) throw new Impure();
  for (const name of attributes.keys as string[]) {
    if (declared.has(name) || common.includes(name)) continue;
    const message = `there is no attribute \`${name}\`${didYouMean(name, declared.keys())}`;
    run.at(site, () => reject("unknown-attribute", message, { attribute: name, onName: true }));
  }
  const values = new Map<string, Value>();
  for (const [name, { type, isMandatory, allowedValues, default: usual }] of declared) {
    const written = attributes.get(name, run) ?? null;
    const read = (): AttributeValue => {
      if (written === null)
        return isMandatory ? reject("missing-attribute", `the attribute \`${name}\` is missing`) : usual;
      const value = convert(written, type, home, run);
      // No `select` can be given here, so this is a sum with an unknown.
      if (value instanceof Selection) throw new Impure();
      if (allowedValues && typeof value !== "object" && !allowedValues.includes(value))
        reject("attribute-value", `\`${name}\` cannot be ${JSON.stringify(value)}`);
      return adjust?.(value) ?? value;
    };
    values.set(name, toStarlark(run.at(site, read, name), run));
  }
  return values;
}

/** Some versions of Bazel give it fields beyond the declared ones, and so a name that is not here is no mistake. */
export class OpenStruct extends Struct {
  constructor(
    fields: ReadonlyMap<string, Value>,
    private readonly impure: readonly string[],
  ) {
    super(fields);
  }

  override attribute(name: string): Value | undefined {
    if (this.impure.includes(name) && !this.fields.has(name)) throw new Impure();
    return super.attribute(name);
  }
}
