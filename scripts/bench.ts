/** Times larkit beside the tools that it replaces, on the same files, in one run. Usage: [DIR...] [--runs N] */
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchCorpus } from "./bench/corpus";
import { benchEdits } from "./bench/edits";

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "7" } },
});
const runs = Number(values.runs);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "?"}`);
if (folders.length > 0) benchCorpus(folders, runs);
else console.log("No folder is given, so formatting and linting are not timed");
benchEdits(runs);
