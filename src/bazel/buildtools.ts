/**
 * The releases of buildifier and buildozer that larkit can stand in for, and all that differs between them.
 * Code asks `follows` about one change, and never compares releases itself.
 */

export type BuildtoolsRelease = "8.2.1" | "8.5.1";

/** Oldest first. */
export const BUILDTOOLS_RELEASES: readonly BuildtoolsRelease[] = ["8.2.1", "8.5.1"];

export const DEFAULT_BUILDTOOLS: BuildtoolsRelease = "8.2.1";

/** Each change of behaviour, with the first of our releases that has it. */
const CHANGES = {
  // buildozer
  /** `comment` puts the comment above an attribute that spans several lines. */
  commentAboveLongAttribute: "8.5.1",
  /** To `dict_replace_if_equal`, the key `*` means every key. */
  dictKeyWildcard: "8.5.1",
  /** With `-stdout`, a file that would change is reported as fixed. */
  fixedWithStdout: "8.5.1",
} as const satisfies Record<string, BuildtoolsRelease>;

export type BuildtoolsChange = keyof typeof CHANGES;

/** Whether a release has a change. With none given, the default release is meant. */
export function follows(release: BuildtoolsRelease | undefined, change: BuildtoolsChange): boolean {
  return (
    BUILDTOOLS_RELEASES.indexOf(release ?? DEFAULT_BUILDTOOLS) >= BUILDTOOLS_RELEASES.indexOf(CHANGES[change])
  );
}
