/** Joins the descriptions of one symbol, so that the result accepts what any release does. */
import { isDeepStrictEqual } from "node:util";
import type {
  AttributeDescription,
  Description,
  RuleDescription,
} from "../../src/workspace/models/descriptions";
import { isRule } from "../../src/workspace/models/model";
import { withoutEmpty } from "./describe-rule";

const UNKNOWN: Description = { is: "unknown" };

/** The newer one decides what kind of thing it is. A constant that has changed is unknown. */
export function merged(newer: Description, older: Description, olderVersion: string): Description {
  if (isDeepStrictEqual(newer, older)) return newer;
  if (typeof newer !== "object" || newer === null) return isKind(older, "unknown") ? newer : UNKNOWN;
  if (isRule(newer)) return isRule(older) ? mergedRules(newer, older, olderVersion) : newer;
  if ((newer.is === "dict" || newer.is === "struct") && isKind(older, newer.is))
    return { is: newer.is, fields: joined(newer.fields, older.fields, (a, b) => merged(a, b, olderVersion)) };
  if (newer.is === "attribute" && isKind(older, "attribute"))
    return { is: "attribute", ...mergedAttributes(newer, older) };
  // A list of toolchains or of endings grows, and one that is unknown would make its users' files guess.
  return newer;
}

/** Describes a symbol by what it is under each of several versions of Bazel, the oldest first. */
export function byBazel(steps: readonly (readonly [version: string, Description])[]): Description {
  const last = steps.at(-1)?.[1] ?? UNKNOWN;
  if (isKind(last, "struct")) {
    const stepsOf = (name: string): [string, Description][] =>
      steps.map(([version, each]) => [version, (isKind(each, "struct") ? each.fields[name] : null) ?? null]);
    return {
      is: "struct",
      fields: Object.fromEntries(Object.keys(last.fields).map((name) => [name, byBazel(stepsOf(name))])),
    };
  }
  const changes = steps.filter(([, each], at) => at === 0 || !isDeepStrictEqual(each, steps[at - 1]?.[1]));
  return changes.length > 1 ? { is: "by-bazel", steps: changes } : last;
}

type OfKind<Kind> = Extract<Description, object> & { is: Kind };

function isKind<Kind extends string>(description: Description, kind: Kind): description is OfKind<Kind> {
  return typeof description === "object" && description?.is === kind;
}

function joined<Item>(
  newer: Readonly<Record<string, Item>>,
  older: Readonly<Record<string, Item>>,
  join: (newer: Item, older: Item) => Item,
): Record<string, Item> {
  const all = new Map(Object.entries(older));
  for (const [key, item] of Object.entries(newer))
    all.set(key, all.has(key) ? join(item, all.get(key) as Item) : item);
  return Object.fromEntries(all);
}

function union<Item>(a: readonly Item[] = [], b: readonly Item[] = []): Item[] {
  return [...new Set([...a, ...b])].sort();
}

function mergedRules(newer: RuleDescription, older: RuleDescription, olderVersion: string): RuleDescription {
  const attributes = joined(newer.attributes, older.attributes, mergedAttributes);
  for (const [name, attribute] of Object.entries(attributes)) {
    const isInBoth = Object.hasOwn(newer.attributes, name) && Object.hasOwn(older.attributes, name);
    const isLoose = [newer, older].some(({ accepts }) => accepts?.includes(name));
    if (!isInBoth)
      attributes[name] = withoutEmpty<AttributeDescription>({ ...attribute, mandatory: undefined });
    if (isLoose)
      attributes[name] = mergedAttributes(attribute, { type: attribute.type, files: true, tolerant: true });
  }
  // What is a label in some releases and a string in others, or was, cannot be checked as either.
  const isLabel = ({ attributes: all }: RuleDescription, name: string): boolean | undefined =>
    Object.hasOwn(all, name) ? all[name]?.type.includes("label") : undefined;
  const mixed = Object.keys(attributes).filter(
    (name) =>
      isLabel(older, name) !== undefined &&
      (isLabel(newer, name) === true
        ? !isLabel(older, name)
        : isLabel(older, name) && newer.accepts?.includes(name)),
  );
  const checked = Object.fromEntries(Object.entries(attributes).filter(([name]) => !mixed.includes(name)));
  const former = (older.outputs ?? []).filter((each) => !newer.outputs?.includes(each));
  return withoutEmpty({
    ...newer,
    is: older.is === "macro" ? "macro" : newer.is,
    derivedUntil: newer.derivedUntil ?? (older.derives && !newer.derives ? olderVersion : undefined),
    transition: newer.transition ?? older.transition,
    positional: newer.positional ?? older.positional,
    presets:
      newer.presets ??
      ((older.presets?.["visibility"] && {
        visibility: older.presets["visibility"],
      }) as RuleDescription["presets"]),
    mayDeclare: union(
      union(newer.mayDeclare, older.mayDeclare),
      former.map((each) => each.replace(/%\{(?!name)\w+\}/g, "*")),
    ),
    accepts: union(union(newer.accepts, older.accepts), mixed).filter(
      (name) => !Object.hasOwn(checked, name),
    ),
    attributes: checked,
  });
}

function mergedAttributes(newer: AttributeDescription, older: AttributeDescription): AttributeDescription {
  const isTolerant = newer.tolerant ?? older.tolerant ?? newer.type !== older.type;
  const takesAny = newer.files === true || older.files === true || isTolerant;
  const endings = (files: AttributeDescription["files"]): readonly string[] =>
    files === true ? [] : (files ?? []);
  const files = takesAny ? true : union(endings(newer.files), endings(older.files));
  return withoutEmpty<AttributeDescription>({
    type: newer.type,
    mandatory: newer.mandatory && older.mandatory,
    default: newer.default,
    values: newer.values && older.values && !isTolerant ? union(newer.values, older.values) : undefined,
    files: newer.type.includes("label") || newer.type === "any" ? files : undefined,
    single: isTolerant ? undefined : newer.single && older.single,
    cfg: newer.cfg ?? older.cfg,
    tolerant: isTolerant || undefined,
  });
}
