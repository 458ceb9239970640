/** What the flags and the platform say, as conditions ask for it. Undefined is the answer where that is not known. */
import { FLAG_DEFAULTS } from "../../bazel/flags/flag-names";
import { isTrue } from "../../bazel/flags/flags";
import { kindOfFlag } from "../../bazel/flags/known-flags";
import { stringsIn, type AttributeValue } from "../graph/attribute";
import type { Label } from "../graph/labels";
import type { Rule } from "../graph/package";
import type { LoadedWorkspace } from "../workspace";
import { BOOLEAN, defaultOfSetting } from "./build-settings";
import { Conditions } from "./conditions";
import type { Configurations } from "./configurations";
import type { Platform } from "./platforms";

/**
 * The options that differ from their defaults. A flag of Bazel's goes by its name, and has the list of its uses. A build
 * setting goes by its label. Undefined is a value that is not known.
 */
export type Options = ReadonlyMap<string | Label, AttributeValue | undefined>;

/** Tools are built in an `exec` configuration. After a transition that cannot be run, nothing is known. */
export type ConfigurationKind = "target" | "exec" | "unknown";

/** `Configurations` makes these, and equal ones are one object. */
export class Configuration {
  readonly conditions: Conditions;

  constructor(
    readonly all: Configurations,
    readonly kind: ConfigurationKind,
    readonly options: Options,
    readonly platform: Platform,
    /** Seven hexadecimal digits, as `cquery` shows, which are the same in every run. They are not Bazel's own. */
    readonly name: string,
  ) {
    this.conditions = new Conditions(all.workspace, this);
  }

  /** Two configurations with unknown parts are one object, though they may differ for Bazel. */
  get isKnown(): boolean {
    return this.platform.label !== null && ![...this.options.values()].includes(undefined);
  }

  /** The names and values of `--define`, or undefined if they are not known. */
  get defines(): Map<string, string> | undefined {
    const entryOf = (text: string): [string, string] => [
      text.replace(/=.*/s, ""),
      text.slice(text.indexOf("=") + 1),
    ];
    const uses = this.usesOf("define");
    return uses && new Map(uses.map(entryOf));
  }

  /** Each value of a flag that may be repeated, or else the one that was given, if any was. */
  usesOf(name: string): readonly string[] | undefined {
    if (this.kind === "unknown") return undefined;
    const uses = this.options.get(name);
    if (uses !== undefined) return stringsIn(uses);
    return this.options.has(name) ? undefined : [];
  }

  flag(name: string): string | undefined {
    const uses = this.usesOf(name);
    return uses && (uses.at(-1) ?? defaultOfFlag(name, this.all.workspace));
  }

  /** Tells whether an entry in the `values` of a `config_setting` holds. */
  hasFlag(name: string, wanted: string): boolean | undefined {
    if (name === "define") {
      const { defines } = this;
      return defines && defines.get(wanted.replace(/=.*/s, "")) === wanted.slice(wanted.indexOf("=") + 1);
    }
    // Two spellings may be one label.
    if (name === "platforms") return undefined;
    if (kindOfFlag(name) === "list") return this.usesOf(name)?.includes(wanted);
    const value = this.flag(name);
    if (value === undefined) return undefined;
    if (value === (name === "compilation_mode" ? wanted.toLowerCase() : wanted)) return true;
    if (BOOLEAN.test(value)) return isTrue(value) === isTrue(wanted);
    return value.includes("//") ? undefined : false;
  }

  /** The value of a Starlark build setting. */
  setting(rule: Rule): AttributeValue | undefined {
    if (this.kind === "unknown") return undefined;
    return this.options.has(rule.label) ? this.options.get(rule.label) : defaultOfSetting(rule);
  }
}

export function defaultOfFlag(name: string, { options }: LoadedWorkspace): string | undefined {
  if (name !== "cpu" && name !== "host_cpu") return FLAG_DEFAULTS.get(name);
  const { host = "linux", hostCpu = "x86_64" } = options;
  if (host === "windows") return "x64_windows";
  if (host === "macos") return `darwin_${hostCpu.replace("aarch64", "arm64")}`;
  if (host !== "linux") return undefined;
  return hostCpu === "x86_64" ? "k8" : hostCpu;
}
