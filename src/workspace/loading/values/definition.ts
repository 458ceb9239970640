import { Dict } from "../../../starlark/values/tables";
import type { TextBuilder } from "../../../starlark/values/text";
import { StarlarkObject, type Value } from "../../../starlark/values/value";
import type { Label } from "../../graph/labels";

/** What a .bzl file defines with `rule`, `provider`, `aspect`, `attr.string` and the like. */
export class Definition extends StarlarkObject {
  /** The name is that of the first global that holds it. */
  name = "";
  file: Label | null = null;
  private readonly given: ReadonlyMap<Value, Value>;

  constructor(
    readonly type: string,
    /** The arguments that made it, by name. Two definitions with equal ones mean the same. */
    readonly args: Dict = new Dict(),
  ) {
    super();
    this.given = new Map(args.entries);
  }

  /** Gives undefined for an argument that is missing or `None`. */
  argument(name: string): Value | undefined {
    return this.given.get(name) ?? undefined;
  }

  exportAs(name: string, file: Label): void {
    if (this.name !== "") return;
    this.name = name;
    this.file = file;
  }

  override repr(out: TextBuilder): void {
    out.add(`<${[this.type, this.name].join(" ").trim()}>`);
  }

  override freeze(): Value[] {
    return [this.args];
  }
}
