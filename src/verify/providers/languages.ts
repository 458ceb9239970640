/** What the modules and the providers of the languages are while an implementation runs. */
import type { Builtin } from "../../starlark/values/builtin";
import { isSlipFor } from "../../text/spelling";
import type { Languages } from "../../workspace/loading/values/late-bound";
import { BUILD_FUNCTIONS } from "./cc/building";
import { CC_INFO_CONSTRUCTOR, CONTEXT_FUNCTIONS } from "./cc/contexts";
import { FIND_CC_TOOLCHAIN, TOOLCHAIN_FUNCTIONS } from "./cc/toolchain";
import { JAVA_FUNCTIONS, JAVA_INFO_CONSTRUCTOR } from "./java";
import { PY_INFO_CONSTRUCTOR } from "./python";

const named = (prefix: string, functions: readonly Builtin[]): [string, Builtin][] =>
  functions.map((each) => [prefix + each.name, each]);

const FUNCTIONS = new Map([
  ...named("", [CC_INFO_CONSTRUCTOR, JAVA_INFO_CONSTRUCTOR, PY_INFO_CONSTRUCTOR, FIND_CC_TOOLCHAIN]),
  ...named("cc_common.", [...CONTEXT_FUNCTIONS, ...TOOLCHAIN_FUNCTIONS, ...BUILD_FUNCTIONS]),
  ...named("java_common.", JAVA_FUNCTIONS),
]);

function membersOf(module: string): string[] {
  return [...FUNCTIONS.keys()].flatMap((name) =>
    name.startsWith(`${module}.`) ? name.slice(module.length + 1) : [],
  );
}

export const LANGUAGES: Languages = {
  find: (name) => FUNCTIONS.get(name),
  membersOf,
  // Each release has members of its own, so only a slip of the pen is surely none.
  lacks: (module, member) => membersOf(module).some((each) => isSlipFor(member, each)),
};
