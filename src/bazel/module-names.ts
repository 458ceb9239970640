/** The names of modules and repositories: https://bazel.build/external/module#repository_names_and_strict_deps */
import type { BazelVersions } from "./versions";

/** The canonical names of these modules are just their names. */
const WELL_KNOWN = ["bazel_tools", "local_config_platform", "platforms"];

/** Before Bazel 9, the repositories of `use_repo_rule` belong to an extension of this name. */
export const RULES_EXTENSION = "_repo_rules";

export function moduleNameProblem(name: string): string | undefined {
  if (/^[a-z]([a-z0-9._-]*[a-z0-9])?$/.test(name)) return undefined;
  return `\`${name}\` cannot name a module: it must have lower-case letters, digits, \`.\`, \`-\` and \`_\`, start with a letter, and end with a letter or a digit`;
}

export function repositoryNameProblem(name: string): string | undefined {
  if (/^[A-Za-z0-9][\w.-]*$/.test(name)) return undefined;
  return `\`${name}\` cannot name a repository: it must have letters, digits, \`.\`, \`-\` and \`_\`, and start with a letter or a digit`;
}

export function versionProblem(version: string): string | undefined {
  const isValid =
    /^[A-Za-z0-9]+(\.[A-Za-z0-9]+)*(-[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*)?(\+[A-Za-z0-9.-]+)?$/.test(version);
  return isValid || version === ""
    ? undefined
    : `\`${version}\` is not a version, such as \`1.2.3\` or \`1.0-rc1\``;
}

/** Spells canonical names as one version of Bazel does. */
export class CanonicalNames {
  private readonly separator: string;

  constructor(private readonly versions: BazelVersions) {
    this.separator = versions.likelyHas("tildeInCanonicalNames") ? "~" : "+";
  }

  /** The version is empty unless several versions of the module are in use. */
  ofModule(name: string, version: string): string {
    return WELL_KNOWN.includes(name) ? name : name + this.separator + version;
  }

  /** `host` is the canonical name of the repository that holds the extension. */
  ofGenerated(host: string, extension: string, name: string): string {
    const main = this.separator === "~" ? "_main" : "";
    return [host || main, extension, name].join(this.separator);
  }

  /** The name that stands where an extension's would, for a repository that `use_repo_rule` declares. */
  extensionOfRule(rule: string): string {
    return this.versions.likelyHas("ruleNameInCanonicalNames") ? rule : RULES_EXTENSION;
  }
}

export interface NameParts {
  /** This is empty for the main repository. */
  readonly module: string;
  readonly version: string;
  readonly generated?: { readonly extension: string; readonly name: string };
}

/** Reads a canonical name in the spelling of any version. A name from a WORKSPACE file gives undefined. */
export function partsOfCanonical(canonical: string): NameParts | undefined {
  const [first = "", ...rest] = canonical.split(/[+~]/);
  if (rest.length === 0) return WELL_KNOWN.includes(first) ? { module: first, version: "" } : undefined;
  const module = first === "_main" ? "" : first;
  if (rest.length === 1) return { module, version: rest[0] ?? "" };
  const version = rest.length > 2 ? (rest[0] ?? "") : "";
  return { module, version, generated: { extension: rest.at(-2) ?? "", name: rest.at(-1) ?? "" } };
}

/** Orders the versions of a module, or of Bazel, by their numbers. */
export function compareVersions(a: string, b: string): number {
  const [first = [], second = []] = [a, b].map((version) => version.match(/\d+/g)?.map(Number) ?? []);
  for (let at = 0; at < Math.max(first.length, second.length); at++) {
    const difference = (first[at] ?? 0) - (second[at] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
