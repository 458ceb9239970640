/** Verifies several builds, and says of each finding in which of them it occurs. */
import { SourceError, type Diagnostic } from "../text/diagnostic";
import { remember } from "../text/remember";
import { listOf } from "../text/spelling";
import { sumOfCoverage } from "../verify/coverage";
import { inOrder, type VerifyOptions } from "../verify/verify";
import type { Build } from "./builds";
import type { Opened } from "./load-workspace";
import { patternsToVerify } from "./patterns-to-verify";
import { verifyTargets, type Verified } from "./verify";

/** A target counts once for each build. */
export function verifyBuilds(opened: Opened, builds: readonly Build[], options: VerifyOptions): Verified {
  const results: Verified[] = [];
  const findings = new Map<string, { diagnostic: Diagnostic; names: string[] }>();
  for (const { name, open } of builds) {
    let diagnostics: readonly Diagnostic[];
    try {
      const { workspace, flags } = open();
      const result = verifyTargets({ ...opened, workspace }, patternsToVerify(opened, flags), {
        ...options,
        flags,
      });
      results.push(result);
      ({ diagnostics } = result);
    } catch (error) {
      // A wrong line of one config stops no other.
      if (!(error instanceof SourceError)) throw error;
      diagnostics = [error.diagnostic];
    }
    for (const diagnostic of diagnostics) {
      const { path, line, column, severity, message } = diagnostic;
      const key = [path, line, column, severity, message].join("\0");
      remember(findings, key, () => ({ diagnostic, names: [] })).names.push(name);
    }
  }
  const where = (names: readonly string[]): string =>
    names.length === builds.length && names.length > 2
      ? `in all ${names.length} configurations`
      : `with ${listOf(names, "and")}`;
  return {
    diagnostics: inOrder(
      Array.from(findings.values(), ({ diagnostic, names }) => ({
        ...diagnostic,
        message: `${diagnostic.message} (${where(names)})`,
      })),
    ),
    coverage: sumOfCoverage(results.map(({ coverage }) => coverage)),
    gaps: new Map(results.flatMap(({ gaps }) => [...gaps])),
    files: Math.max(0, ...results.map(({ files }) => files)),
    isRenewed: (entry, file) =>
      results.length === builds.length && results.every(({ isRenewed }) => isRenewed(entry, file)),
  };
}
