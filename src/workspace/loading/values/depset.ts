/** https://bazel.build/rules/lib/builtins/depset */
import { fail } from "../../../starlark/error";
import { copyOfElements, elementsOf } from "../../../starlark/iteration";
import type { Thread } from "../../../starlark/thread";
import { BoundMethod, builtin, methodsOf } from "../../../starlark/values/builtin";
import { List } from "../../../starlark/values/sequences";
import { Table, ValueSet } from "../../../starlark/values/tables";
import type { TextBuilder } from "../../../starlark/values/text";
import { isObject, StarlarkObject, typeOf, type Value } from "../../../starlark/values/value";
import { listOf } from "../../../text/spelling";
import { Unknown } from "./unknown";

const ORDERS = ["default", "postorder", "preorder", "topological"];

const TO_LIST = methodsOf<Depset>()(
  "to_list()",
  (thread, self) => self.unknown ?? new List(self.toList(thread)),
);

export class Depset extends StarlarkObject {
  readonly isEmpty: boolean;
  /** The type of its elements, or undefined if none is known. */
  readonly elementType: string | undefined;
  /** The unknown that stands for some of its elements, if there is one. */
  readonly unknown: Unknown | undefined;

  constructor(
    readonly direct: readonly Value[],
    readonly transitive: readonly Depset[] = [],
    readonly order = "default",
    unknown?: Unknown,
  ) {
    super();
    this.unknown = unknown ?? transitive.find((each) => each.unknown)?.unknown;
    const sample = direct.find((item) => !(item instanceof Unknown));
    this.elementType =
      sample === undefined ? transitive.find(({ elementType }) => elementType)?.elementType : typeOf(sample);
    this.isEmpty = direct.length === 0 && transitive.every(({ isEmpty }) => isEmpty);
  }

  get type(): string {
    return "depset";
  }

  override truth(): boolean {
    return !this.isEmpty || (this.unknown?.truth() ?? false);
  }

  override repr(out: TextBuilder): void {
    this.unknown?.truth();
    out.list("depset([", this.walk(), "])", (item) => out.value(item));
  }

  override attribute(name: string): Value | undefined {
    return name === "to_list" ? new BoundMethod(TO_LIST, this) : undefined;
  }

  override attributeNames(): string[] {
    return ["to_list"];
  }

  /** The elements that are known. */
  toList(thread: Thread): Value[] {
    const all = this.walk(thread);
    const seen = new Set<Value>();
    const structured = new ValueSet();
    const items = all.filter((item) => {
      if (typeof item === "string") thread.keepText(item);
      if (!isObject(item) || !item.equals) {
        if (seen.has(item)) return false;
        seen.add(item);
        return true;
      }
      const { size } = structured;
      structured.set(item, null, thread);
      return structured.size > size;
    });
    return this.order === "topological" ? items.reverse() : items;
  }

  /** Lists the elements with their repeats. It does not recurse, as a chain of depsets is as long as a chain of dependencies. */
  walk(thread?: Thread): Value[] {
    const items: Value[] = [];
    const seen = new Set<Depset>();
    const turn = <T>(parts: readonly T[]): readonly T[] =>
      this.order === "topological" ? parts.toReversed() : parts;
    const waiting: (Depset | readonly Value[])[] = [this];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      if (!(next instanceof Depset)) {
        thread?.allocate(items.length + next.length, 4 * next.length);
        for (const item of next) items.push(item);
      } else if (!seen.has(next)) {
        seen.add(next);
        if (this.order !== "preorder") waiting.push(turn(next.direct));
        for (const child of turn(next.transitive).toReversed()) waiting.push(child);
        if (this.order === "preorder") waiting.push(next.direct);
      }
    }
    return items;
  }
}

export const DEPSET = builtin(
  "depset(direct?, order?: string, *, transitive?)",
  (thread, direct = null, order = "default", transitive = null) => {
    if (!ORDERS.includes(order)) fail(`got the order \`${order}\`, want ${listOf(ORDERS, "or")}`);
    const items = direct === null || direct instanceof Unknown ? [] : copyOfElements(direct, thread);
    const children =
      transitive === null || transitive instanceof Unknown ? [] : elementsOf(transitive, thread);
    for (const item of items)
      if ((item instanceof List || item instanceof Table) && !item.isFrozen)
        fail(`a depset cannot hold a mutable ${item.type}`);
    for (const child of children) {
      if (child instanceof Unknown) continue;
      if (!(child instanceof Depset)) fail(`got ${typeOf(child)} in \`transitive\`, want depset`);
      if (!child.isEmpty && ![order, child.order].includes("default") && child.order !== order)
        fail(`a depset in \`${order}\` order cannot hold one in \`${child.order}\` order`);
    }
    const types = new Set([
      ...items.map((item) => (item instanceof Unknown ? undefined : typeOf(item))),
      ...children.map((child) => (child instanceof Depset ? child.elementType : undefined)),
    ]);
    const [first, second] = [...types].filter((type) => type !== undefined);
    if (second !== undefined) fail(`a depset cannot hold both ${first ?? ""} and ${second}`);
    const unknown = [direct, transitive, ...children].find((each) => each instanceof Unknown);
    return new Depset(
      items,
      children.filter((child) => child instanceof Depset),
      order,
      unknown,
    );
  },
);
