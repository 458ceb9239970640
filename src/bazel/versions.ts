/** All that differs between the major versions of Bazel. No other file compares versions. */

const OLDEST = 4;
const NEWEST = 9;
/** From this version on, Bazel reads MODULE.bazel without being told to. */
const FIRST_WITH_MODULES = 7;

interface Span {
  readonly first?: number;
  readonly last?: number;
}

const FEATURES = {
  /** `str` puts `@` before a label of the main repository. */
  mainRepositoryPrefix: { first: 6 },
  /** A `config_setting` is not public whatever its `visibility` says. */
  settingVisibility: { first: 7 },
  /** Canonical names of repositories are joined with `~`, and not with `+`. */
  tildeInCanonicalNames: { last: 7 },
  /** A WORKSPACE file is read even beside a MODULE.bazel. */
  workspaceFile: { last: 7 },
  /** Each struct has the methods `to_json` and `to_proto`. */
  structMethods: { last: 7 },
  /** A `glob` that matches nothing is an error. */
  emptyGlobIsError: { first: 8 },
} as const satisfies Record<string, Span>;

export type Feature = keyof typeof FEATURES;

/**
 * The versions that may build a workspace. That is the one which it asks for. Where it asks for none, they are all
 * that can read it: those with modules if it has a MODULE.bazel, and otherwise those that read a WORKSPACE.
 *
 * larkit accepts what any of them does. So code asks `mayHave` of a feature that allows something, `surelyHas` of
 * one that forbids something, and `likelyHas` of one that only changes a spelling.
 */
export class BazelVersions {
  private readonly oldest: number;
  private readonly newest: number;
  private readonly likeliest: number;

  constructor(
    /** The major version that the workspace asks for. */
    readonly stated: number | undefined,
    hasModuleFile: boolean,
  ) {
    this.oldest = stated ?? (hasModuleFile ? FIRST_WITH_MODULES : OLDEST);
    this.newest = stated ?? (hasModuleFile ? NEWEST : FEATURES.workspaceFile.last);
    this.likeliest = hasModuleFile ? this.newest : this.oldest;
  }

  mayHave(feature: Feature): boolean {
    const { first = -Infinity, last = Infinity }: Span = FEATURES[feature];
    return first <= this.newest && this.oldest <= last;
  }

  surelyHas(feature: Feature): boolean {
    return has(this.oldest, feature) && has(this.newest, feature);
  }

  likelyHas(feature: Feature): boolean {
    return has(this.likeliest, feature);
  }
}

/** Reads a text such as `7.4.1`, `8.x` or `fork/7.0.0`. A word such as `latest` gives undefined. */
export function majorVersionIn(text: string): number | undefined {
  const major = /^\W*(?:\w+\/)?(\d+)\./.exec(text)?.[1];
  return major === undefined ? undefined : Number(major);
}

function has(version: number, feature: Feature): boolean {
  const { first = -Infinity, last = Infinity }: Span = FEATURES[feature];
  return first <= version && version <= last;
}
