/** Times larkit beside the tools that it replaces, on the same files, in one run. Usage: [DIR...] [--runs N] [--only repositories|corpus|edit|hook|eval|query|update|editor|scale] [--bazel WRAPPER] */
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { benchCorpus } from "./bench/corpus";
import { benchEditor } from "./bench/editor";
import { benchEdits } from "./bench/edits";
import { benchEvaluator } from "./bench/evaluator";
import { benchHook } from "./bench/hook";
import { benchQueries } from "./bench/queries";
import { benchRepositories } from "./bench/repositories";
import { benchScale } from "./bench/scale";
import { benchUpdates } from "./bench/updates";

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "7" }, only: { type: "string" }, bazel: { type: "string" } },
});
const runs = Number(values.runs);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "?"}`);
const wants = (part: string): boolean => (values.only ?? part) === part;
if (folders.length === 0) console.log("No folder is given, so formatting and linting are not timed");
if (folders.length > 0 && wants("repositories")) benchRepositories(folders, runs);
if (folders.length > 0 && wants("corpus")) benchCorpus(folders, runs);
if (wants("edit")) benchEdits(runs);
if (wants("hook")) benchHook(runs);
if (wants("eval")) benchEvaluator(runs);
if (wants("query")) benchQueries(values.bazel, runs);
if (wants("update")) benchUpdates(runs);
// This takes a million files, so it runs only when it is asked for.
if (values.only === "scale") benchScale(folders, runs);
// Each DIR must be one workspace here.
if (values.only === "editor") void benchEditor(folders, runs);
