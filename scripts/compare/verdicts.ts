/** Confirms with the real Bazel that each case of `fixtures/verify/` fails or passes as it says. */
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fixtureNames } from "../testing/fixtures";
import { inScratchFolder, writeFiles } from "../testing/scratch";
import { verifyCases } from "../testing/verify-cases";
import { runBazel } from "./bazel";

export function compareVerdicts(
  wrapper: string,
  showsReasons: boolean,
): { asked: number; skipped: number; differences: string[] } {
  const all = fixtureNames("verify").flatMap(verifyCases);
  const cases = all.filter(({ isBeyondReference }) => !isBeyondReference);
  // One folder serves all, since Bazel sets up its tools once for each.
  const differences = inScratchFolder((root) =>
    cases.flatMap(({ name, rule, fails, args, files }) => {
      for (const entry of readdirSync(root)) rmSync(join(root, entry), { recursive: true });
      writeFiles(root, { WORKSPACE: "", ...files });
      const { status, stderr } = runBazel(wrapper, root, ["check", "//...", ...args]);
      const reason = stderr.split("\n").find((line) => /^ERROR/.test(line)) ?? "";
      if (showsReasons && fails) console.log(`${rule}/${name}: ${reason.replaceAll(root, "")}`);
      return (status !== 0) === fails
        ? []
        : `${rule}/${name}: Bazel ${fails ? "passes it" : `fails it: ${reason}`}`;
    }),
  );
  return { asked: cases.length, skipped: all.length - cases.length, differences };
}
