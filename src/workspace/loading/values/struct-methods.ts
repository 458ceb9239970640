import { encodeJson } from "../../../starlark/library/json";
import { builtin } from "../../../starlark/values/builtin";
import type { Struct } from "../../../starlark/values/struct";
import type { Value } from "../../../starlark/values/value";
import type { Session } from "../evaluation";
import { Unknown } from "./unknown";

/** Gives one of the methods that each struct had until Bazel 8. */
export function structMethod(struct: Struct, name: string, session: Session): Value | undefined {
  if (name === "to_json") return builtin("to_json()", (thread) => encodeJson(struct, thread));
  if (name !== "to_proto") return undefined;
  return builtin("to_proto()", () => new Unknown(session, "proto", name));
}
