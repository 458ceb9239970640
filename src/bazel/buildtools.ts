/**
 * The releases of buildifier and buildozer that larkit can stand in for, and all that differs between them.
 * Code asks `follows` about one change, and never compares releases itself.
 */

export type BuildtoolsRelease = "8.2.1" | "8.5.1";

/** The oldest release comes first. */
export const BUILDTOOLS_RELEASES: readonly BuildtoolsRelease[] = ["8.2.1", "8.5.1"];

export const DEFAULT_BUILDTOOLS: BuildtoolsRelease = "8.2.1";

/** Each change of behaviour, with the first of our releases that has it. */
const CHANGES = {
  // buildifier
  /** A file such as `zlib.BUILD.bazel` is a BUILD file, and not plain Starlark. */
  buildBazelSuffix: "8.5.1",
  /** `-r` takes `*MODULE.bazel`, in place of `MODULE.*.bazel` and `MODULE.oss`. */
  searchByModuleSuffix: "8.5.1",
  /** `positional-args` is about calls, at any depth, of what is known to be a rule or a macro. It marks the call. */
  positionalArgsOfKnownRules: "8.5.1",
  /** What `macro()` makes counts as a rule, so a function that calls it is a macro. */
  symbolicMacrosAreRules: "8.5.1",
  /** `canonical-repository` reports every `@@`, also where it starts no label. */
  everyDoubleAtIsCanonical: "8.5.1",
  /** It parses `x: int = 1`, but its warnings do not take that for an assignment to `x`. */
  overlooksAnnotatedVariables: "8.5.1",
  // A row that starts with `warning:` adds a warning, which is on by default.
  "warning:allowed-symbol-load-locations": "8.5.1",
  "warning:canonical-repository": "8.5.1",
  "warning:external-path": "8.5.1",

  // buildozer
  /** `comment` puts the comment above an attribute that spans several lines. */
  commentAboveLongAttribute: "8.5.1",
  /** To `dict_replace_if_equal`, the key `*` means every key. */
  dictKeyWildcard: "8.5.1",
  /** With `-stdout`, a file that would change is reported as fixed. */
  fixedWithStdout: "8.5.1",
  /** The fix `removeTestOnly` knows `1` and `0`, but not `True` and `False`. */
  testOnlyAsNumber: "8.5.1",
} as const satisfies Record<string, BuildtoolsRelease>;

export type BuildtoolsChange = keyof typeof CHANGES;

/** Whether a release has a change. With none given, the default release is meant. */
export function follows(release: BuildtoolsRelease | undefined, change: BuildtoolsChange): boolean {
  return (
    BUILDTOOLS_RELEASES.indexOf(release ?? DEFAULT_BUILDTOOLS) >= BUILDTOOLS_RELEASES.indexOf(CHANGES[change])
  );
}

/** The warnings that only releases after this one have. */
export function warningsAfter(release: BuildtoolsRelease | undefined): string[] {
  const prefix = "warning:";
  return (Object.keys(CHANGES) as BuildtoolsChange[])
    .filter((change) => change.startsWith(prefix) && !follows(release, change))
    .map((change) => change.slice(prefix.length));
}
