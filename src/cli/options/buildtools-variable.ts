import { BUILDTOOLS_RELEASES, DEFAULT_BUILDTOOLS, type BuildtoolsRelease } from "../../bazel/buildtools";
import { rejectChoice } from "./arguments";

const VARIABLE = "LARKIT_BUILDTOOLS";

/** The release that the two drop-in front ends stand in for. */
export function releaseFromEnvironment(): BuildtoolsRelease {
  const given = process.env[VARIABLE];
  if (!given) return DEFAULT_BUILDTOOLS;
  return (
    BUILDTOOLS_RELEASES.find((release) => release === given) ??
    rejectChoice(VARIABLE, given, BUILDTOOLS_RELEASES)
  );
}
