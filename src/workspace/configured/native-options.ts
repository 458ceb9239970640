/** Bazel's own flags as a transition reads and writes them. */
import { isTrue } from "../../bazel/flags/flags";
import { flagNames, kindOfFlag } from "../../bazel/flags/known-flags";
import { nameSet } from "../../bazel/name-lists";
import type { BazelVersions } from "../../bazel/versions";
import { fail } from "../../starlark/error";
import { List, Tuple } from "../../starlark/values/sequences";
import { typeOf, type Value } from "../../starlark/values/value";
import { isSlipFor, listOf } from "../../text/spelling";
import { COMPILATION_MODES } from "./command-line";
import type { Configuration } from "./configuration";

/** Starlark gets these as they are written. Bazel turns most other flags into labels or objects of its own. */
const TEXTS = nameSet("compilation_mode cpu host_compilation_mode host_cpu strip");
const LISTS = nameSet(
  "conlyopt copt cxxopt features host_conlyopt host_copt host_cxxopt host_features host_linkopt javacopt linkopt",
);
const SWITCHES = nameSet("collect_code_coverage force_pic stamp");

/** Gives undefined where the value, or its form in Starlark, is not known. */
export function nativeInput(name: string, configuration: Configuration): Value | undefined {
  const { label } = configuration.platform;
  if (name === "platforms") return label ? new List([label]) : undefined;
  if (name === "is exec configuration") return configuration.kind === "exec";
  const uses = configuration.usesOf(name);
  if (LISTS.has(name)) return uses && new List([...uses]);
  const value = configuration.flag(name);
  if (value === undefined) return undefined;
  if (SWITCHES.has(name)) return isTrue(value);
  return TEXTS.has(name) ? value : undefined;
}

/** Gives the uses of a flag that a value stands for, if that is known. It fails where Bazel surely would. */
export function nativeOutput(name: string, value: Value): string[] | undefined {
  const items = value instanceof List || value instanceof Tuple ? value.items : undefined;
  if (TEXTS.has(name) && (items || typeof value === "boolean"))
    fail(`got ${typeOf(value)} for the flag \`${name}\`, want string`);
  if (typeof value === "boolean") return [String(value)];
  if (items) return items.every((item) => typeof item === "string") ? [...items] : undefined;
  if (typeof value !== "string") return undefined;
  if (!name.endsWith("compilation_mode")) return kindOfFlag(name) === "list" ? undefined : [value];
  if (!COMPILATION_MODES.includes(value.toLowerCase()))
    fail(`the compilation mode is ${listOf(COMPILATION_MODES, "or")}, not \`${value}\``);
  return [value.toLowerCase()];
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
  return versions.surelyHas("flagsOfBazel9") ? `Bazel has no flag \`${name}\`` : undefined;
}
