/** Bazel's own flags as a transition reads and writes them. */
import { isTrue } from "../../bazel/flags/flags";
import { flagNames, kindOfFlag } from "../../bazel/flags/known-flags";
import { nameSet } from "../../bazel/name-lists";
import type { BazelVersions } from "../../bazel/versions";
import { fail } from "../../starlark/error";
import { List, Tuple } from "../../starlark/values/sequences";
import type { TextBuilder } from "../../starlark/values/text";
import { StarlarkObject, typeOf, type Value } from "../../starlark/values/value";
import { isSlipFor, listOf } from "../../text/spelling";
import { Unknown, UNKNOWN_TEXT } from "../loading/values/unknown";
import { BOOLEAN } from "./build-settings";
import { COMPILATION_MODES } from "./command-line";
import type { Configuration } from "./configuration";

/** Starlark gets these as they are written. Bazel turns most other flags into labels or objects of its own. */
const TEXTS = nameSet("cpu host_cpu");
const LISTS = nameSet(
  "conlyopt copt cxxopt features host_conlyopt host_copt host_cxxopt host_features host_linkopt javacopt linkopt",
);
const SWITCHES = nameSet("collect_code_coverage force_pic stamp");
/** Each of these is None until it is set. */
const OPTIONAL_TEXTS = nameSet("compiler platform_suffix");
const MODES = nameSet("compilation_mode host_compilation_mode");
const CHOICES: ReadonlyMap<string, readonly string[]> = new Map([
  ...Array.from(MODES, (name) => [name, COMPILATION_MODES] as const),
  ["dynamic_mode", ["off", "default", "fully"]],
  ["strip", ["always", "sometimes", "never"]],
]);

/** A transition gets the mode as this, which `str` turns into its name, and which equals no string. */
class CompilationMode extends StarlarkObject {
  constructor(readonly name: string) {
    super();
  }

  get type(): string {
    return "CompilationMode";
  }

  override repr(out: TextBuilder): void {
    out.add(this.name);
  }

  override equals(other: StarlarkObject): boolean {
    return other instanceof CompilationMode && other.name === this.name;
  }
}

/** Gives undefined where the value, or its form in Starlark, is not known. */
export function nativeInput(name: string, configuration: Configuration): Value | undefined {
  const { label } = configuration.platform;
  if (name === "platforms") return label ? new List([label]) : undefined;
  if (name === "is exec configuration") return configuration.kind === "exec";
  const uses = configuration.usesOf(name);
  if (LISTS.has(name)) return uses && new List([...uses]);
  if (OPTIONAL_TEXTS.has(name) && configuration.kind === "target") return uses && (uses.at(-1) ?? null);
  const value = configuration.flag(name);
  if (value === undefined) return undefined;
  if (SWITCHES.has(name)) return isTrue(value);
  if (MODES.has(name)) return new CompilationMode(value);
  return TEXTS.has(name) ? value : undefined;
}

/** Gives the uses of a flag that a value stands for, if that is known. It fails where Bazel surely would. */
export function nativeOutput(name: string, value: Value): string[] | undefined {
  if (value instanceof Unknown) return undefined;
  if (value instanceof CompilationMode && MODES.has(name)) return [value.name];
  const wanted = typeWantedFor(name, value);
  if (wanted !== undefined) fail(`got ${typeOf(value)} for the flag \`${name}\`, want ${wanted}`);
  if (value === null) return OPTIONAL_TEXTS.has(name) ? [] : undefined;
  if (typeof value === "boolean") return [String(value)];
  if (isSequence(value)) {
    const items: readonly Value[] = value.items;
    const texts = items.filter(isKnownText);
    return texts.length === items.length ? texts : undefined;
  }
  if (!isKnownText(value)) return undefined;
  if (SWITCHES.has(name) && !BOOLEAN.test(value))
    fail(`the flag \`${name}\` is true or false, not \`${value}\``);
  const choices = CHOICES.get(name);
  if (!choices) return kindOfFlag(name) === "list" ? undefined : [value];
  if (!choices.includes(value.toLowerCase()))
    fail(`the flag \`${name}\` is ${listOf(choices, "or")}, not \`${value}\``);
  return [value.toLowerCase()];
}

/** Says what a flag takes, if it surely does not take a value of this type. */
function typeWantedFor(name: string, value: Value): string | undefined {
  const isText = typeof value === "string";
  if (LISTS.has(name)) return isSequence(value) ? undefined : "a list of strings";
  if (name === "platforms" || kindOfFlag(name) === "list")
    return isSequence(value) || isText ? undefined : "a list";
  if (SWITCHES.has(name)) return isText || typeof value === "boolean" ? undefined : "bool";
  const takesText = TEXTS.has(name) || OPTIONAL_TEXTS.has(name) || CHOICES.has(name);
  return !takesText || isText || value === null ? undefined : "string";
}

function isSequence(value: Value): value is List | Tuple {
  return value instanceof List || value instanceof Tuple;
}

function isKnownText(value: Value): value is string {
  return typeof value === "string" && !value.includes(UNKNOWN_TEXT);
}

/**
 * Says why a name is surely no flag of Bazel's, as the end of a sentence, if it is none. The table of flags lacks the
 * internal ones, whose names have spaces, and those that other releases have.
 */
export function whyNoFlag(name: string, versions: BazelVersions): string | undefined {
  if (kindOfFlag(name) !== undefined || name.includes(" ")) return undefined;
  const meant = versions.surelyHas("recordedFlags")
    ? flagNames().find((each) => isSlipFor(name, each))
    : undefined;
  if (meant !== undefined) return `Bazel has no flag \`${name}\`; did you mean \`${meant}\`?`;
  const isTableWhole = versions.surelyHas("flagsOfBazel9") || versions.surelyHas("flagsWithinBazel7");
  return isTableWhole ? `Bazel has no flag \`${name}\`` : undefined;
}
