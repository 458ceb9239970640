/** How the targets of two workspaces differ in their evaluated form. Where and how they were written does not count. */
import { Budget } from "../../starlark/budget";
import { Thread } from "../../starlark/thread";
import { StarlarkFunction } from "../../starlark/values/function";
import { List, Tuple } from "../../starlark/values/sequences";
import { Struct } from "../../starlark/values/struct";
import { Table } from "../../starlark/values/tables";
import { repr } from "../../starlark/values/text";
import { isObject, type StarlarkObject, type Value } from "../../starlark/values/value";
import type { Def, Lambda, Node } from "../../syntax/nodes";
import { remember } from "../../text/remember";
import { AttributeDefinition } from "../loading/globals/attr";
import { Definition } from "../loading/values/definition";
import { Depset } from "../loading/values/depset";
import { Unknown, UNKNOWN_TEXT } from "../loading/values/unknown";
import { reach } from "./algorithms";
import { partsOf, type AttributeValue, type Choice } from "./attribute";
import { Label } from "./labels";
import { kindOf, valueOf, type Rule, type Target } from "./package";
import { starlarkText } from "./value-text";

export interface Difference {
  /** An attribute's name, or `kind` or `definition`. */
  readonly part: string;
  readonly before: string;
  readonly after: string;
}

export interface TargetChange {
  readonly label: string;
  readonly before: Target | undefined;
  readonly after: Target | undefined;
  /** The list is empty for a target that was added or removed. */
  readonly differences: readonly Difference[];
}

/** What a change is meant to do, so that only the rest shows as a difference. */
export interface Intent {
  /** The label that an old one is to have become. */
  readonly label?: (label: Label) => string;
  /** Gives one spelling for each value that is to count as the same. */
  readonly normal?: (value: AttributeValue, target: Target, isOld: boolean) => AttributeValue;
  /** Whether to leave out the code of rules, and what unknown values were made from. */
  readonly ignoresCode?: boolean;
}

export class Comparison {
  private readonly sameDefinitions = new Map<Definition, Map<Definition, boolean>>();
  private readonly shapes = new Map<Def | Lambda, string>();
  private readonly thread = new Thread({ budget: new Budget({ limits: { steps: Infinity } }) });

  private readonly renamed: (label: Label) => string;

  constructor(private readonly intent: Intent = {}) {
    this.renamed = intent.label ?? (({ text }) => text);
  }

  changes(before: Iterable<Target>, after: Iterable<Target>): TargetChange[] {
    const old = new Map(Array.from(before, (target) => [this.renamed(target.label), target]));
    const changes: TargetChange[] = [];
    for (const target of after) {
      const label = target.label.text;
      const earlier = old.get(label);
      const differences = earlier ? this.differences(earlier, target) : [];
      if (!earlier || differences.length > 0)
        changes.push({ label, before: earlier, after: target, differences });
      old.delete(label);
    }
    return [
      ...changes,
      ...Array.from(old, ([label, target]) => ({ label, before: target, after: undefined, differences: [] })),
    ];
  }

  differences(before: Target, after: Target): Difference[] {
    const kinds =
      kindOf(before) === kindOf(after)
        ? []
        : [{ part: "kind", before: kindOf(before), after: kindOf(after) }];
    if (before.kind !== after.kind) return kinds;
    const found = this.differingParts(before, after);
    if (this.intent.ignoresCode || kinds.length > 0) return [...kinds, ...found];
    if (before.kind !== "rule" || after.kind !== "rule") return found;
    // The definition of an unknown rule is its call, which differs also where an attribute does.
    const isExplained = found.length > 0 && after.ruleClass.traits.origin === "unknown";
    if (!isExplained && !this.isSameDefinition(before.ruleClass, after.ruleClass))
      found.push({
        part: "definition",
        before: before.ruleClass.file?.text ?? "",
        after: after.ruleClass.file?.text ?? "",
      });
    return found;
  }

  private differingParts(before: Target, after: Target): Difference[] {
    const { normal = (value) => value, ignoresCode = false } = this.intent;
    const oldParts = comparedParts(before, after);
    const found: Difference[] = [];
    for (const [part, value] of comparedParts(after, before)) {
      const old = oldParts.get(part) ?? null;
      const oldText = starlarkText(normal(old, before, true), this.renamed);
      const text = starlarkText(normal(value, after, false));
      const textDecides = ignoresCode || !text.includes(UNKNOWN_TEXT);
      const isSame = oldText === text && (textDecides || this.isAlike(unknownsIn(old), unknownsIn(value)));
      if (!isSame) found.push({ part, before: oldText, after: text });
    }
    return found;
  }

  /** Whether all that the two can reach is alike: arguments, functions, and the globals that those read. */
  private isSameDefinition(before: Definition, after: Definition): boolean {
    if (before.args.size === 0 && after.args.size === 0) return true;
    const known = remember(this.sameDefinitions, before, () => new Map<Definition, boolean>());
    return remember(known, after, () => this.isAlike(before, after));
  }

  private isAlike(first: Value, second: Value): boolean {
    const paired = new Map<StarlarkObject, Set<StarlarkObject>>();
    const waiting: [Value | undefined, Value | undefined][] = [[first, second]];
    for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
      const [a, b] = pair;
      if (a === b) continue;
      if (!isObject(a) || !isObject(b) || a.constructor !== b.constructor) return false;
      const partners = paired.get(a) ?? new Set();
      if (partners.has(b)) continue;
      paired.set(a, partners.add(b));
      const ours = this.contentsOf(a, this.renamed);
      const theirs = this.contentsOf(b, ({ text }) => text);
      if (ours.length !== theirs.length) return false;
      ours.forEach((part, at) => waiting.push([part, theirs[at]]));
    }
    return true;
  }

  private contentsOf(
    value: StarlarkObject,
    showLabel: (label: Label) => string,
  ): readonly (Value | undefined)[] {
    if (value instanceof Unknown) return [value.origin, value.name, ...value.inputs];
    if (value instanceof AttributeDefinition)
      return [
        starlarkText(value.schema.default, showLabel),
        ...withoutDocs(value, "default"),
        value.schema.computed,
      ];
    if (value instanceof Definition) return [value.type, value.name, ...withoutDocs(value)];
    if (value instanceof StarlarkFunction) {
      const { node, globals } = value.unit;
      return [this.shapeOf(node), ...value.freeze(), ...Array.from(globals.values(), (cell) => cell.value)];
    }
    if (value instanceof Label) return [showLabel(value)];
    if (value instanceof Table) return [...value.keys, ...value.values];
    if (value instanceof Struct) return value.sortedFields.flat();
    if (value instanceof Depset)
      return [value.order, value.direct.length, ...value.direct, ...value.transitive];
    return value instanceof List || value instanceof Tuple ? value.items : [repr(value, this.thread)];
  }

  /** A function's code without its layout, comments and docstring. */
  private shapeOf(node: Def | Lambda): string {
    return remember(this.shapes, node, () => {
      const code = node.kind === "Def" ? node.body.filter(({ kind }) => kind !== "String") : node.result;
      return JSON.stringify([node.parameters, code], withoutLayout);
    });
  }
}

/** Gives the same text for statements that differ only in layout, comments and docstrings. */
export function shapeOfCode(body: readonly Node[]): string {
  return JSON.stringify({ body }, withoutLayout);
}

/** A replacer for `JSON.stringify` that drops comments, positions and the spelling of strings. */
function withoutLayout(this: { kind?: string }, key: string, value: unknown): unknown {
  if (Array.isArray(value))
    return (value as { kind?: string }[]).filter(
      ({ kind }) => kind !== "CommentBlock" && !(key === "body" && kind === "String"),
    );
  const isLayout =
    key === "comments" ||
    typeof value === "number" ||
    typeof value === "boolean" ||
    (key === "text" && this.kind === "String");
  return isLayout ? undefined : value;
}

function unknownsIn(value: AttributeValue): Tuple {
  const all = [...reach<Choice | AttributeValue>([value], partsOf)];
  return new Tuple(all.filter((part) => part instanceof Unknown));
}

function withoutDocs({ args }: Definition, ...others: string[]): Value[] {
  return args.entries.filter(([name]) => !["doc", ...others].includes(name as string)).flat();
}

/** `other` says which further attributes to list, so that both sides have the same. */
function comparedParts(target: Target, other: Target): Map<string, AttributeValue> {
  switch (target.kind) {
    case "rule": {
      const names = [target, other as Rule].flatMap(({ attributes, implied, owner }) => [
        ...attributes.keys(),
        ...(implied?.keys() ?? []),
        ...owner.defaults.keys(),
      ]);
      const parts = new Map(names.map((name) => [name, valueOf(target, name)]));
      parts.delete("name");
      return parts.set("the package's features", target.owner.defaults.get("features") ?? []);
    }
    case "generated":
      return new Map([["generating rule", target.rule.label]]);
    case "group":
      return new Map<string, AttributeValue>([
        ["packages", target.packages],
        ["includes", target.includes],
      ]);
    case "source":
      return new Map([["visibility", target.visibility ?? target.owner.defaults.get("visibility") ?? []]]);
    case "unseen":
      return new Map();
  }
}
