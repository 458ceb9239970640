/** Times formatting and linting on the files of some folders. */
import { statSync } from "node:fs";
import { LATER_WARNINGS } from "../../src/host/settings/buildifier-config";
import { PRESETS, WIDE_VISIBILITY } from "../../src/lint/settings";
import { starlarkFilesIn } from "../corpus";
import { LARKIT, nativeBinary } from "../reference";
import { race, type Contender } from "./measure";

/** These flags choose the default warnings of the buildifier that is timed. */
export const SAME_WARNINGS = ["--preset=buildifier", `--ignore=${LATER_WARNINGS.join()}`];

export function benchCorpus(folders: readonly string[], runs: number): void {
  const files = starlarkFilesIn(folders);
  const megabytes = files.reduce((sum, path) => sum + statSync(path).size, 0) / 1e6;
  console.log(`${files.length} files, ${megabytes.toFixed(1)} MB`);

  // Both tools get the list of files, because buildifier's own search knows fewer file names.
  race(
    "Format check",
    {
      name: "larkit fmt --check",
      command: [process.execPath, LARKIT, "fmt", "--check", ...files],
      statuses: [0, 1],
    },
    {
      name: "buildifier -mode=check",
      command: [nativeBinary("buildifier"), "-mode=check", ...files],
      statuses: [0, 1, 4],
    },
    runs,
  );

  const peer = {
    name: "buildifier -lint=warn",
    command: [nativeBinary("buildifier"), "-mode=check", "-lint=warn", ...files],
    statuses: [0, 1, 4],
  };
  const lint = (...flags: string[]): Contender => ({
    name: "larkit lint",
    command: [process.execPath, LARKIT, "lint", ...flags, ...files],
    statuses: [0, 1],
  });
  race("Lint, with buildifier's default warnings", lint(...SAME_WARNINGS), peer, runs);
  race(
    "Lint, with every rule that needs no graph",
    lint(`--preset=${PRESETS.join()}`, `--ignore=${WIDE_VISIBILITY}`),
    peer,
    runs,
  );
}
