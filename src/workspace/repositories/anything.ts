import type { Thread } from "../../starlark/thread";
import { List, Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { StarlarkObject, type Value } from "../../starlark/values/value";

export interface Arguments {
  readonly first: Value | undefined;
  readonly keywords: Dict;
  readonly thread: Thread;
  readonly named: (name: string) => Value | undefined;
}

/** This stands for whatever MODULE.bazel and its like call and larkit does not know. It takes any use. */
export class Anything extends StarlarkObject {
  constructor(
    private readonly onCall?: (args: Arguments) => void,
    /** This hears the arguments of a call to this value, and also of one to what is made from it. */
    private readonly onArguments?: (values: readonly Value[]) => void,
  ) {
    super();
  }

  get type(): string {
    return "unknown";
  }

  override get isUnknown(): boolean {
    return true;
  }

  override elements(): Value[] {
    return [];
  }

  override attribute(): Value {
    return new Anything(undefined, this.onArguments);
  }

  override call(thread: Thread, args: Value[], names: readonly string[]): Value {
    const positional = args.length - names.length;
    const keywords = new Dict([...names], args.slice(positional));
    this.onArguments?.(args);
    this.onCall?.({
      first: positional > 0 ? args[0] : undefined,
      keywords,
      thread,
      named: (name) => keywords.get(name, thread),
    });
    return this.attribute();
  }
}

/** The strings among some values, and in the collections among them, at any depth. */
export function stringsWithin(values: readonly Value[]): string[] {
  const all = new Set(values);
  for (const value of all) {
    if (value instanceof List || value instanceof Tuple) for (const item of value.items) all.add(item);
    else if (value instanceof Dict) for (const [key, item] of value.entries) all.add(key).add(item);
  }
  return [...all].filter((value) => typeof value === "string");
}
