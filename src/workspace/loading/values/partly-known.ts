import { Namespace } from "../../../starlark/values/struct";
import type { Value } from "../../../starlark/values/value";
import type { Unknown } from "./unknown";

/** One of Bazel's modules of which only some members are modelled. */
export class PartlyKnown extends Namespace {
  constructor(
    private readonly rest: Unknown,
    members: ReadonlyMap<string, Value>,
  ) {
    super(rest.name, members);
  }

  override attribute(name: string): Value {
    return super.attribute(name) ?? this.rest.attribute(name);
  }
}
