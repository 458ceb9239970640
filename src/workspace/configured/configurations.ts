import type { Flags } from "../../bazel/flags/flags";
import { kindOfEntry } from "../../files/file-tree";
import { DEFAULT_RUN_LIMITS } from "../../starlark/limits";
import { remember } from "../../text/remember";
import { isList, type AttributeValue } from "../graph/attribute";
import { Label } from "../graph/labels";
import type { Rule } from "../graph/package";
import type { LoadedWorkspace } from "../workspace";
import { defaultOfSetting } from "./build-settings";
import { optionsOfCommand, optionsOfPlatform, platformNamedBy } from "./command-line";
import { Configuration, defaultOfFlag, type ConfigurationKind, type Options } from "./configuration";
import { optionsOfTools } from "./exec-transition";
import { actualRule, Platforms, type Platform } from "./platforms";
import { Toolchains } from "./toolchains/toolchains";
import { Transitions } from "./transitions";

/** Gives the value of the `FeatureFlagInfo` that a flag's implementation returns, null if it returns none, or undefined. */
export type FeatureFlags = (flag: Rule, configuration: Configuration) => string | null | undefined;

/** All the configurations of one build. Equal ones are one object, so a transition and its reverse lead back. */
export class Configurations {
  readonly platforms: Platforms;
  /** This is the platform of `--host_platform`. */
  readonly host: Platform;
  /** This is the configuration of the command's own flags. */
  readonly top: Configuration;
  readonly unknown: Configuration;
  readonly transitions = new Transitions(this);
  readonly toolchains: Toolchains;
  /** Only `verify` runs implementations, and sets this. */
  featureFlags: FeatureFlags | undefined;
  private readonly known = new Map<string, Configuration>();
  private readonly forTools = new Map<Configuration, Map<Platform, Configuration>>();
  private readonly platformOptions = new Map<Platform, Options>();

  /** Throws a `FlagError` for a wrong flag, or a `SourceError` if that is in a file. */
  constructor(
    readonly workspace: LoadedWorkspace,
    readonly flags: Flags = workspace.flags,
  ) {
    const platforms = new Platforms(workspace);
    const options = optionsOfCommand(workspace, flags);
    const [host, target] = ["host_platform", "platforms"].map((name) =>
      platformNamedBy(workspace, flags.last(name)),
    );
    this.platforms = platforms;
    this.host = host ? platforms.at(host) : platforms.machine;
    this.unknown = new Configuration(this, "unknown", new Map(), platforms.unknown, "unknown");
    const unnamed = options.has("cpu") && this.hasMappings ? platforms.unknown : this.host;
    this.top = this.intern("target", options, target ? platforms.at(target) : unnamed);
    this.toolchains = new Toolchains(this);
  }

  /** Whether a file may turn flags such as `--cpu` into a platform. It is not read. */
  get hasMappings(): boolean {
    return (
      kindOfEntry(this.workspace.files, "platform_mappings") === "file" ||
      this.flags.last("platform_mappings") !== undefined
    );
  }

  /** Gives the configuration with some options changed. */
  derive(base: Configuration, changes: Options, platform = base.platform): Configuration {
    if (base.kind === "unknown" || (changes.size === 0 && platform === base.platform)) return base;
    return this.intern(base.kind, new Map([...base.options, ...changes]), platform);
  }

  /** Gives the configuration of the tools that run on a platform. */
  exec(base: Configuration, platform: Platform): Configuration {
    if (base.kind === "unknown") return base;
    const byPlatform = remember(this.forTools, base, () => new Map<Platform, Configuration>());
    return remember(byPlatform, platform, () => this.intern("exec", optionsOfTools(base), platform));
  }

  /** A platform's flags win over all others, also after a transition. */
  private intern(kind: ConfigurationKind, given: Options, platform: Platform): Configuration {
    const { workspace } = this;
    const own = remember(this.platformOptions, platform, () => optionsOfPlatform(workspace, platform));
    const options = new Map([...given, ...own]);
    for (const [key, value] of options)
      if (key === "platforms" || this.isDefault(key, value)) options.delete(key);
    const entries = Array.from(options, ([key, value]) => `${spell(key)}=${spell(value)}`).sort();
    const text = [kind, platform.label?.text, ...entries].join("\n");
    workspace.budget.spend(text.length);
    return remember(this.known, text, () => {
      const { configurations: most = DEFAULT_RUN_LIMITS.configurations } = workspace.budget.limits;
      if (this.known.size >= most)
        workspace.budget.exceed("configurations", `transitions lead to more than ${most} configurations`);
      return new Configuration(this, kind, options, platform, nameOf(text));
    });
  }

  private isDefault(key: string | Label, value: AttributeValue | undefined): boolean {
    if (value === undefined) return false;
    if (typeof key === "string")
      return (
        isList(value) &&
        (value.length === 0 || spell(value) === spell([defaultOfFlag(key, this.workspace) ?? null]))
      );
    const rule = actualRule(this.workspace, key);
    return rule !== undefined && spell(value) === spell(defaultOfSetting(rule));
  }
}

function spell(value: AttributeValue | undefined): string {
  if (value instanceof Label) return value.text;
  if (isList(value)) return `[${value.map(spell).join()}]`;
  return value === undefined || (typeof value === "object" && value !== null) ? "?" : JSON.stringify(value);
}

/** This is the FNV-1a hash. */
function nameOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 4).toString(16).padStart(7, "0");
}
