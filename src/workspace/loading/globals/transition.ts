/** https://bazel.build/rules/lib/builtins/transition */
import { labelProblem } from "../../../bazel/label-syntax";
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { builtin, type Builtin } from "../../../starlark/values/builtin";
import { StarlarkFunction } from "../../../starlark/values/function";
import { Dict } from "../../../starlark/values/tables";
import { typeOf, type Value } from "../../../starlark/values/value";
import type { Label, PackageId } from "../../graph/labels";
import { evaluationOf } from "../evaluation";
import { Definition } from "../values/definition";
import { Unknown, UNKNOWN_TEXT } from "../values/unknown";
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
    private readonly canChain: boolean,
  ) {
    super(kind === "exec" ? "ExecTransitionFactory" : "transition", args);
  }

  override attribute(name: string): Value | undefined {
    if (name !== "and_then" || !this.canChain) return undefined;
    return builtin("and_then(transition, /)", (thread, second) =>
      transitionOf("chain", new Dict(["first", "second"], [this, second]), thread),
    );
  }
}

/** Bazel 7 and 9.0 lack `and_then`. */
function transitionOf(kind: TransitionKind, args: Dict, thread: Thread): Transition {
  const { home, session } = evaluationOf(thread);
  const { versions } = session.workspace;
  const canChain = !versions.surelyHas("withinNativesOf7") && !versions.surelyHas("withinNativesOf9");
  return new Transition(kind, args, home, canChain);
}

/** Tells whether a value surely is neither a transition nor something that stands for one. */
export function isPlainValue(value: Value): boolean {
  return typeof value !== "object" || value instanceof StarlarkFunction;
}

const TRANSITION = builtin("transition(**kwargs)", (thread, given) => {
  checkParameters(given, ["implementation", "inputs", "outputs"]);
  const implementation = given.get("implementation", thread) ?? fail("missing the argument `implementation`");
  if (typeof implementation !== "object")
    fail(`got ${typeOf(implementation)} for \`implementation\`, want function`);
  for (const name of ["inputs", "outputs"]) checkSettings(name, given, thread);
  return transitionOf("function", given, thread);
});

/** Of these flags, a transition may only name those that turn the resolution of toolchains on. */
const UNSTABLE_FLAG = /^(experimental_|incompatible_(?!enable_\w+_resolution$))/;

function checkSettings(name: string, given: Dict, thread: Thread): void {
  const list = given.get(name, thread) ?? fail(`missing the argument \`${name}\``);
  if (!(list instanceof Unknown) && !["list", "tuple"].includes(typeOf(list)))
    fail(`got ${typeOf(list)} for \`${name}\`, want a list of strings`);
  const seen = new Set<string | Label>();
  for (const item of sequenceItems(list)) {
    if (item instanceof Unknown) continue;
    if (typeof item !== "string")
      fail(`got ${typeOf(item)} in \`${name}\`, want string`, "a `Label` needs `str`");
    if (item.includes(UNKNOWN_TEXT)) continue;
    const key = keyOfSetting(item, name, evaluationOf(thread).home);
    if (seen.has(key)) fail(`\`${item}\` is in \`${name}\` twice`);
    seen.add(key);
  }
}

function keyOfSetting(written: string, list: string, home: PackageId): string | Label {
  if (written.startsWith(NATIVE_OPTION)) {
    if (UNSTABLE_FLAG.test(written.slice(NATIVE_OPTION.length)))
      fail(
        `\`${written}\` is in \`${list}\`, and no transition may name an experimental or incompatible flag`,
        "set it in .bazelrc",
      );
    return written;
  }
  if (labelProblem(written) !== undefined || !/^(@|\/\/)/.test(written))
    fail(
      `\`${written}\` in \`${list}\` is not an absolute label`,
      `a build setting is written \`//package:name\`, and a flag of Bazel's \`${NATIVE_OPTION}NAME\``,
    );
  return home.parse(written);
}

/** Makes a function that gives one of Bazel's own transitions. */
export function builtInTransition(name: string, kind: TransitionKind, first = "implementation"): Builtin {
  return builtin(`${name as "_"}(first?, /, **kwargs)`, (thread, given, named) => {
    if (given !== undefined) named.set(first, given, thread);
    named.set("builtIn", name, thread);
    return transitionOf(kind, named, thread);
  });
}

export const TRANSITION_DEFINERS: readonly Builtin[] = [
  TRANSITION,
  builtInTransition("analysis_test_transition", "opaque"),
  builtInTransition("exec_transition", "opaque"),
];
