/** All that differs between the versions of Bazel. No other file compares versions. */
import { NEWEST_MAJOR, type BazelVersion } from "./version-names";

const OLDEST = 4;
/** From this version on, Bazel reads MODULE.bazel without being told to. */
const FIRST_WITH_MODULES = 7;

/** A bound is a major version, or the start of a release's numbers, such as `[8, 6]`. It includes all that start so. */
type Bound = number | readonly number[];

interface Span {
  readonly first?: Bound;
  readonly last?: Bound;
}

/** A feature that was also added to an older series has several spans: `[{ first: [8, 6], last: 8 }, { first: [9, 0, 1] }]`. */
type Row = Span | readonly Span[];

const FEATURES = {
  /** `str` puts `@` before a label of the main repository. */
  mainRepositoryPrefix: { first: 6 },
  /** A `config_setting` is not public whatever its `visibility` says. */
  settingVisibility: { first: 7 },
  /** Canonical names of repositories are joined with `~`, and not with `+`. */
  tildeInCanonicalNames: { last: 7 },
  /** A WORKSPACE file is read even beside a MODULE.bazel. */
  workspaceFile: { last: 7 },
  /** The flags `--enable_bzlmod` and `--enable_workspace` have an effect. */
  workspaceSwitches: { last: 8 },
  /** MODULE.bazel is read unless a flag says otherwise. */
  modulesByDefault: { first: FIRST_WITH_MODULES },
  /** Every module sees `@local_config_platform`. */
  localConfigPlatform: { last: 8 },
  /** The canonical name of a repository that `use_repo_rule` declares has the rule's name. */
  ruleNameInCanonicalNames: { first: 9 },
  /** `.bazelrc` can have `try-import-if-bazel-version`. */
  conditionalImports: { first: [8, 7] },
  /** The table of flags tells of these versions, though it was taken from 7.7.1 and 9.0.0 alone. */
  recordedFlags: { first: 7 },
  /** Few flags came and went between the two columns of that table. */
  flagsBetweenRecords: { first: 7, last: [9, 0] },
  /** There is no flag that the table's column for Bazel 7 lacks. */
  flagsWithinBazel7: { first: 7, last: [7, 7] },
  /** The flags are just those of the table's column for Bazel 9. */
  flagsOfBazel9: { first: [9, 0], last: [9, 0] },
  /** The flags that only the column for Bazel 7 has are gone, unless a later release has brought one back. */
  flagsRemovedByBazel9: { first: 9 },
  /** Each struct has the methods `to_json` and `to_proto`. */
  structMethods: { last: 7 },
  /** Proto rules find their compiler as a toolchain. */
  protoToolchains: { first: 9 },
  /** A `glob` that matches nothing is an error. */
  emptyGlobIsError: { first: 8 },
  /** A .bzl file may have type annotations, which Bazel skips or checks. */
  typeSyntax: { first: 8 },
  /** The rules of the languages are built in, or Bazel loads them unasked. */
  unloadedRules: { last: 8 },
  /** A rule's implementation may return a struct in place of a list of providers. */
  structProviders: { last: 7 },
  /** `rule` and `aspect` take `incompatible_use_toolchain_transition`. */
  toolchainTransition: { last: 8 },
  /** These two say which versions have nothing built in but what `rules/natives.json` has of 7, and of 9. */
  withinNativesOf7: { last: 7 },
  withinNativesOf9: { first: 9, last: [9, 0] },
  /** These versions may have built-ins that were gone by 7. */
  olderNatives: { last: 6 },
  /** A package below `javatests` sees the private targets of its counterpart below `java`. */
  javatestsSeeJava: { last: 6 },
  /** An attribute that a rule lacks is an error even if its value is `None`. */
  unknownNoneIsError: { first: 7 },
  /** `rule` and its like cannot be called while a BUILD file runs. */
  definitionsOnlyInBzl: { first: 7 },
  /** The same holds for `aspect`. Bazel 7 allows it, and 8 was not tried. */
  aspectsOnlyInBzl: { first: 9 },
  /** Any rule may have an `initializer` or a `parent`, without a flag. */
  ruleExtension: { first: 8 },
  /** A rule stores a `select` that has only a default branch as the value of that branch. */
  plainUnconditionalSelects: { first: 8 },
  /** A Starlark flag keeps its value for tools, unless its `scope` or a flag says otherwise. */
  settingsReachTools: { last: 9 },
  /** The `scope` of a Starlark flag has an effect. It has none in Bazel 7, and 8 was not tried. */
  settingScopes: { first: 9 },
  noSettingScopes: { last: 7 },
  /** The last of `--extra_toolchains` has priority, and the toolchains of a wildcard go by their names. */
  toolchainOrder: { first: 7 },
  /** A test needs an execution platform that has all the constraints of its target platform. */
  testToolchain: { first: 9 },
  /** A private attribute that a rule inherits is checked for visibility from the rule that declares it. */
  privateAttributeOfParent: [{ first: [8, 6], last: 8 }, { first: [9, 0, 1] }],
} as const satisfies Record<string, Row>;

export type Feature = keyof typeof FEATURES;

/**
 * The versions that may build a workspace. That is the one which it asks for. Where it asks for none, they are all
 * that can read it: those with modules if it has a MODULE.bazel, and otherwise those that read a WORKSPACE.
 *
 * larkit accepts what any of them does. So code asks `mayHave` of a feature that allows something, `surelyHas` of
 * one that forbids something, and `likelyHas` of one that only changes a spelling.
 */
export class BazelVersions {
  /** The major version that is asked for. */
  readonly stated: number | undefined;
  private readonly oldest: Numbers;
  private readonly newest: Numbers;
  private readonly likeliest: Numbers;

  constructor(
    /** The version that is asked for, in full. */
    readonly version: BazelVersion | undefined,
    hasModuleFile: boolean,
  ) {
    const lastMajor = hasModuleFile ? NEWEST_MAJOR : FEATURES.workspaceFile.last;
    this.stated = version?.numbers[0];
    this.oldest = version?.numbers ?? [hasModuleFile ? FIRST_WITH_MODULES : OLDEST, 0, 0];
    this.newest = version?.numbers ?? [lastMajor, Infinity, Infinity];
    this.likeliest = hasModuleFile ? this.newest : this.oldest;
  }

  /** The newest release that the workspace may use, as three numbers. The last of a series has 999. */
  get newestRelease(): string {
    return this.newest.map((number) => Math.min(number, 999)).join(".");
  }

  mayHave(feature: Feature): boolean {
    return spansOf(feature).some((span) => hasBegun(span, this.newest) && !hasEnded(span, this.oldest));
  }

  surelyHas(feature: Feature): boolean {
    return spansOf(feature).some((span) => hasBegun(span, this.oldest) && !hasEnded(span, this.newest));
  }

  likelyHas(feature: Feature): boolean {
    const { likeliest } = this;
    return spansOf(feature).some((span) => hasBegun(span, likeliest) && !hasEnded(span, likeliest));
  }
}

type Numbers = BazelVersion["numbers"];

function spansOf(feature: Feature): readonly Span[] {
  const row: Row = FEATURES[feature];
  return isList(row) ? row : [row];
}

function isList(row: Row): row is readonly Span[] {
  return Array.isArray(row);
}

function hasBegun({ first }: Span, version: Numbers): boolean {
  return first === undefined || compare(version, first) >= 0;
}

function hasEnded({ last }: Span, version: Numbers): boolean {
  return last !== undefined && compare(version, last) > 0;
}

/** Compares as many numbers as the bound has. */
function compare(version: Numbers, bound: Bound): number {
  for (const [index, number] of (typeof bound === "number" ? [bound] : bound).entries()) {
    const difference = (version[index] ?? 0) - number;
    if (difference !== 0) return difference;
  }
  return 0;
}
