/** https://bazel.build/rules/lib/builtins/transition */
import { labelProblem } from "../../../bazel/label-syntax";
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { builtin, type Builtin } from "../../../starlark/values/builtin";
import { Dict } from "../../../starlark/values/tables";
import { typeOf, type Value } from "../../../starlark/values/value";
import type { PackageId } from "../../graph/labels";
import { evaluationOf } from "../evaluation";
import { Definition } from "../values/definition";
import { Unknown } from "../values/unknown";
import { checkParameters, sequenceItems } from "./attr";

export const NATIVE_OPTION = "//command_line_option:";

/** A `function` has an implementation, and a `chain` has a `first` and a `second`. What an `opaque` one does is not modelled. */
export type TransitionKind = "function" | "chain" | "exec" | "target" | "opaque";

export class Transition extends Definition {
  constructor(
    readonly kind: TransitionKind,
    args: Dict,
    /** The labels of its inputs and outputs are read as in this package. */
    readonly home: PackageId,
  ) {
    super(kind === "exec" ? "ExecTransitionFactory" : "transition", args);
  }

  override attribute(name: string): Value | undefined {
    if (name !== "and_then") return undefined;
    return builtin(
      "and_then(transition, /)",
      (_, second) => new Transition("chain", new Dict(["first", "second"], [this, second]), this.home),
    );
  }
}

const TRANSITION = builtin("transition(**kwargs)", (thread, given) => {
  checkParameters(given, ["implementation", "inputs", "outputs"]);
  const { home } = evaluationOf(thread);
  if (given.get("implementation", thread) === undefined) fail("missing the argument `implementation`");
  for (const name of ["inputs", "outputs"]) checkSettings(name, given, thread);
  return new Transition("function", given, home);
});

function checkSettings(name: string, given: Dict, thread: Thread): void {
  const list = given.get(name, thread) ?? fail(`missing the argument \`${name}\``);
  if (!(list instanceof Unknown) && !["list", "tuple"].includes(typeOf(list)))
    fail(`got ${typeOf(list)} for \`${name}\`, want a list of strings`);
  const seen = new Set<string>();
  for (const item of sequenceItems(list)) {
    if (item instanceof Unknown) continue;
    if (typeof item !== "string")
      fail(`got ${typeOf(item)} in \`${name}\`, want string`, "a `Label` needs `str`");
    if (!item.startsWith(NATIVE_OPTION) && labelProblem(item) !== undefined)
      fail(
        `\`${item}\` in \`${name}\` is not a label`,
        `a flag of Bazel's is written \`${NATIVE_OPTION}NAME\``,
      );
    if (seen.has(item)) fail(`\`${item}\` is in \`${name}\` twice`);
    seen.add(item);
  }
}

/** Makes a function that gives one of Bazel's own transitions. */
export function builtInTransition(name: string, kind: TransitionKind, first = "implementation"): Builtin {
  return builtin(`${name as "_"}(first?, /, **kwargs)`, (thread, given, named) => {
    if (given !== undefined) named.set(first, given, thread);
    named.set("builtIn", name, thread);
    return new Transition(kind, named, evaluationOf(thread).home);
  });
}

export const TRANSITION_DEFINERS: readonly Builtin[] = [
  TRANSITION,
  builtInTransition("analysis_test_transition", "opaque"),
  builtInTransition("exec_transition", "opaque"),
];
