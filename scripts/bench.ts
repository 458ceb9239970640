/** Times larkit beside the tools that it replaces, on the same files, in one run. */
import { statSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { LATER_WARNINGS } from "../src/host/buildifier-config";
import { race } from "./bench/measure";
import { starlarkFilesIn } from "./corpus";
import { LARKIT, nativeBinary } from "./reference";

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "7" } },
});
if (folders.length === 0) {
  console.error("usage: npm run bench -- DIR... [--runs N]");
  process.exit(2);
}

const runs = Number(values.runs);
const files = starlarkFilesIn(folders);
const megabytes = files.reduce((sum, path) => sum + statSync(path).size, 0) / 1e6;
console.log(
  `${files.length} files, ${megabytes.toFixed(1)} MB; Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "?"}\n`,
);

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

race(
  "Lint, with buildifier's default warnings",
  {
    name: "larkit lint",
    command: [
      process.execPath,
      LARKIT,
      "lint",
      "--preset=buildifier",
      `--ignore=${LATER_WARNINGS.join()}`,
      ...files,
    ],
    statuses: [0, 1],
  },
  {
    name: "buildifier -lint=warn",
    command: [nativeBinary("buildifier"), "-mode=check", "-lint=warn", ...files],
    statuses: [0, 1, 4],
  },
  runs,
);
