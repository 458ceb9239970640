import type { Thread } from "../../../starlark/thread";
import { Namespace } from "../../../starlark/values/struct";
import type { Value } from "../../../starlark/values/value";
import { evaluationOf } from "../evaluation";

/** The global `native`. It has `bazel_version` only for extensions and repository rules. */
export class NativeModule extends Namespace {
  constructor(members: ReadonlyMap<string, Value>) {
    super("native", members);
  }

  override attribute(name: string, thread?: Thread): Value | undefined {
    return name === "bazel_version" && thread ? evaluationOf(thread).bazelVersion?.() : super.attribute(name);
  }
}
