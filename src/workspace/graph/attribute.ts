/** An attribute's schema, and the values that targets hold. Those are plain data, made once by `convert.ts`. */
import type { AttributeType } from "../../bazel/rules/rule-schemas";
import { StarlarkObject, type Value } from "../../starlark/values/value";
import type { Provider } from "../loading/values/provider";
import type { Unknown } from "../loading/values/unknown";
import { Label } from "./labels";

export interface Attribute {
  readonly type: AttributeType;
  readonly isMandatory: boolean;
  readonly isConfigurable: boolean;
  readonly default: AttributeValue;
  /** A function of other attributes, which takes the place of `default`. */
  readonly computed?: Value | undefined;
  readonly allowedValues?: readonly AttributeValue[] | undefined;
  readonly mustBeFilled?: boolean;
  /** Whether its labels are edges of the graph. */
  readonly isDependency: boolean;
  /** The endings of the source files that it takes, or `true` if it takes any. */
  readonly files: true | readonly string[];
  readonly isSingleFile?: boolean;
  readonly isExecutable?: boolean;
  /** A dependency must have all the providers of one of these lists. */
  readonly providers?: readonly (readonly (Provider | Unknown | string)[])[];
  /** The configuration of its dependencies. */
  readonly configuration: "target" | "exec" | "transition";
  /** Its `cfg`, where that is more than a word. A model says only that there is one. */
  readonly transition?: Value | undefined;
  readonly hasAspects?: boolean;
  /** An aspect that is not known is an `Unknown` here. A model says only that there are some. */
  readonly aspects?: readonly Value[];
  /** The kinds of rule that it takes, whatever they provide. */
  readonly allowedRules?: readonly string[] | undefined;
  /** The names in its `flags`, such as `SKIP_ANALYSIS_TIME_FILETYPE_CHECK`. */
  readonly flags?: readonly string[];
  /** Whether a macro looks at the value first, so that one of another type is no mistake. */
  readonly isTolerant?: boolean;
}

export type AttributeValue =
  | null
  | boolean
  | number
  | string
  | Label
  | Unknown
  | Selection
  | readonly AttributeValue[]
  | ReadonlyMap<AttributeValue, AttributeValue>;

/** One `select`. A branch that is null has the attribute's default. */
export class Choice {
  constructor(
    readonly branches: readonly (readonly [condition: Label | Unknown, value: AttributeValue])[],
    readonly noMatchError: string,
  ) {}
}

/** A sum of which some part is a `select`, or unknown. */
export class Selection {
  constructor(readonly parts: readonly (Choice | AttributeValue)[]) {}
}

export function isList(value: Choice | AttributeValue | undefined): value is readonly AttributeValue[] {
  return Array.isArray(value);
}

export function isMap(
  value: Choice | AttributeValue | undefined,
): value is ReadonlyMap<AttributeValue, AttributeValue> {
  return value instanceof Map;
}

/** Visits the labels of every branch. All conditions but the default go to `onCondition`. */
export function forEachLabel(
  value: Choice | AttributeValue,
  onLabel: (label: Label) => void,
  onCondition: (label: Label) => void = onLabel,
): void {
  if (typeof value !== "object" || value === null) return;
  if (value instanceof Label) onLabel(value);
  else if (isList(value)) for (const item of value) forEachLabel(item, onLabel, onCondition);
  else if (value instanceof Selection)
    for (const part of value.parts) forEachLabel(part, onLabel, onCondition);
  else if (value instanceof Choice) {
    for (const [condition, branch] of value.branches) {
      if (condition instanceof Label && !condition.isDefaultCondition) onCondition(condition);
      forEachLabel(branch, onLabel, onCondition);
    }
  } else if (isMap(value)) for (const entry of value) forEachLabel(entry, onLabel, onCondition);
}

/** Gives the labels of every branch, without the conditions. */
export function labelsIn(value: AttributeValue): Label[] {
  const labels: Label[] = [];
  forEachLabel(
    value,
    (label) => labels.push(label),
    () => undefined,
  );
  return labels;
}

export function stringsIn(value: AttributeValue): string[] {
  return isList(value) ? value.filter((item) => typeof item === "string") : [];
}

export function emptyValueOf(type: AttributeType): AttributeValue {
  if (type.endsWith("_list")) return [];
  if (type.endsWith("_dict")) return new Map();
  if (type === "string") return "";
  if (type === "bool") return false;
  return type === "int" || type === "tristate" ? 0 : null;
}

/** Adds two resolved values. The result is undefined if one is unknown, or if their type has no sum. */
export function sumOf(first: AttributeValue, second: AttributeValue): AttributeValue | undefined {
  if (isList(first) && isList(second)) return [...first, ...second];
  if (isMap(first) && isMap(second)) return new Map([...first, ...second]);
  if (typeof first === "string" && typeof second === "string") return first + second;
  return typeof first === "number" && typeof second === "number" ? first + second : undefined;
}

/** Past this many combinations of branches, each further branch is tried alone. */
const MOST_COMBINATIONS = 256;

export function possibleValues(value: AttributeValue): AttributeValue[] {
  if (!(value instanceof Selection)) return [value];
  const options = value.parts
    .filter((part) => !(part instanceof StarlarkObject && part.isUnknown))
    .map((part) => (part instanceof Choice ? part.branches.map(([, branch]) => branch) : [part]));
  return options.reduce(
    (sums, added) =>
      sums.length * added.length > MOST_COMBINATIONS
        ? [...sums, ...added]
        : sums.flatMap((sum) => added.map((each) => sumOf(sum, each) ?? each ?? sum)),
    [null],
  );
}

/** What a collection or a `select` holds directly. */
export function partsOf(value: Choice | AttributeValue): readonly (Choice | AttributeValue)[] {
  if (isList(value)) return value;
  if (isMap(value)) return [...value].flat();
  if (value instanceof Selection) return value.parts;
  return value instanceof Choice ? value.branches.flat() : [];
}

/** A copy in which each string, label and other plain value has gone through `change`, and each list through `arrange`. */
export function mapValue(
  value: AttributeValue,
  change: (plain: AttributeValue) => AttributeValue,
  arrange = (items: AttributeValue[]) => items,
): AttributeValue {
  const inner = (part: AttributeValue): AttributeValue => mapValue(part, change, arrange);
  if (isList(value)) return arrange(value.map(inner));
  if (isMap(value)) return new Map(Array.from(value, ([key, item]) => [inner(key), inner(item)]));
  if (!(value instanceof Selection)) return change(value);
  return new Selection(
    value.parts.map((part) =>
      part instanceof Choice
        ? new Choice(
            part.branches.map(([key, branch]) => [key, inner(branch)]),
            part.noMatchError,
          )
        : inner(part),
    ),
  );
}
