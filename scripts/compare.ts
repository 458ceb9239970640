/** Runs larkit beside the native buildifier and buildozer. Fails on any difference that the manual does not list. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { decode, encode } from "../src";
import { reportChanges } from "./compare/affected";
import { agreementOn, recordVerdicts } from "./compare/agreement";
import { buildifierAt, installedBuildifier, type Sample } from "./compare/buildifier";
import { queryAgreementOn } from "./compare/configured-queries";
import { compareEdits, FRONT_ENDS_DIFFER, type Trial } from "./compare/edits";
import { compareFindings } from "./compare/findings";
import { checkFixes } from "./compare/fixes";
import { BOTH_REJECT, compareFormatting, SAME, UNEXPLAINED, type Comparison } from "./compare/formatting";
import { Judge } from "./compare/judge";
import { checkMinimality } from "./compare/minimal-edits";
import { plantFaults } from "./compare/planted-faults";
import { plantWrongLiterals } from "./compare/planted-types";
import { compareQueries } from "./compare/queries";
import { Random } from "./compare/random";
import { randomProgram } from "./compare/random-program";
import { dampFixes, movesBesideBazel, seededRenames, type Tally } from "./compare/refactorings";
import { scramble } from "./compare/scramble";
import { runFormatSuite } from "./compare/suite";
import { fixtureTrials, generatedTrials, MAJORS, type Trial as JudgedTrial } from "./compare/trials";
import { checkRoundTrips } from "./compare/type-conversions";
import { compareVerdicts } from "./compare/verdicts";
import { oldWorkspacesIn, workspacesIn } from "./compare/workspaces";
import { starlarkFilesIn } from "./corpus";

const USAGE = `usage: npm run compare -- [DIR...] [OPTIONS]
  --buildifier FILE  compare format and findings with this buildifier, and follow its release (the installed one)
  --seed N       seed of the scrambled copies and the generated programs (1)
  --copies N     scrambled copies of each file (1)
  --edits N      command sequences for each formatted BUILD and MODULE.bazel file (1)
  --only PART    compare just format, lint, edit, query, verify, faults, mistakes, types, renames, moves or damp
  --faults N     faults to plant for \`verify\` in the workspaces among DIR and its folders, or mistakes in each (200)
  --renames N    targets to rename in each workspace (50)
  --literals N   wrong literals to plant in calls of annotated functions (500)
  --bazel FILE   also compare queries, verdicts and moves with this offline wrapper of Bazel 4.2, on the fixtures and on each
                 DIR, or folder in it, that has a WORKSPACE and no MODULE.bazel
  --only cases, --only workspaces
                 compare verdicts with Bazel 7 and 9, which --bazel then wraps, on fixtures/verify/ or on generated workspaces
  --only affected
                 check \`affected\` against the actions of Bazel 9, which --bazel then wraps, on each DIR or else on a fixture
  --changes N    changes to make in each of those workspaces (100)
  --bazel-flag=FLAG
                 give Bazel this flag there, such as an --override_module
  --cache DIR    keep the answers of Bazel 7 and 9 there; once it has them all, --bazel can be left out
  --servers N    servers of Bazel that work at once (1)
  --major N      ask only Bazel 7 or only Bazel 9, about all the workspaces
  --named TEXT   take only the cases whose names start so, such as transitions/
  --workspaces N workspaces to generate for Bazel 9; Bazel 7 gets a fifth as many (1000)
  --reasons      print Bazel's first error for each case of \`verify\` that fails
  --record       save Bazel's answers for the fixtures
  --generated N  also compare this many generated programs
  --suite DIR    also run a folder of buildifier's formatter test data
  --keep DIR     save the input and both outputs of every difference there`;

const { values, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    buildifier: { type: "string" },
    seed: { type: "string", default: "1" },
    copies: { type: "string", default: "1" },
    edits: { type: "string", default: "1" },
    only: { type: "string" },
    generated: { type: "string" },
    suite: { type: "string" },
    faults: { type: "string", default: "200" },
    literals: { type: "string", default: "500" },
    renames: { type: "string", default: "50" },
    reasons: { type: "boolean" },
    keep: { type: "string" },
    bazel: { type: "string" },
    changes: { type: "string", default: "100" },
    "bazel-flag": { type: "string", multiple: true, default: [] },
    cache: { type: "string" },
    workspaces: { type: "string", default: "1000" },
    servers: { type: "string", default: "1" },
    major: { type: "string" },
    named: { type: "string", default: "" },
    record: { type: "boolean" },
  },
});
const wants = (part: string): boolean => folders.length > 0 && (values.only ?? part) === part;
const seed = Number(values.seed) * 1_000_003;
const buildifier = values.buildifier === undefined ? installedBuildifier() : buildifierAt(values.buildifier);

function detail(lines: readonly string[]): void {
  for (const line of lines) console.log(`          ${line}`);
}

function report(title: string, samples: readonly Sample[]): Comparison[] {
  const comparisons = compareFormatting(samples, buildifier);
  summarize(title, "files", comparisons);
  return comparisons;
}

function summarize(title: string, unit: string, comparisons: readonly Comparison[]): void {
  const counts = new Map<string, number>([[SAME, 0]]);
  for (const { verdict } of comparisons) counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
  const unexplained = comparisons.filter(
    ({ verdict }) => verdict === UNEXPLAINED || verdict === FRONT_ENDS_DIFFER,
  );
  const share = Math.floor(10_000 * (1 - unexplained.length / comparisons.length)) / 100;
  console.log(
    `${title}: ${comparisons.length} ${unit}, ${share}% the same, the documented differences aside`,
  );
  for (const [verdict, count] of counts) console.log(`${String(count).padStart(8)}  ${verdict}`);
  detail(unexplained.slice(0, 20).map(({ path }) => path));
  if (unexplained.length > 0 || comparisons.length === 0) process.exitCode = 1;
  if (values.keep !== undefined)
    comparisons.forEach((comparison, index) => keep(`${title}-${index}`, comparison));
}

function keep(name: string, { path, text, verdict, ours, theirs, edits }: Comparison & Partial<Trial>): void {
  if (verdict === SAME) return;
  const folder = join(values.keep ?? "", ...[verdict, name].map((part) => part.replace(/\W+/g, "-")));
  mkdirSync(folder, { recursive: true });
  const files = { [basename(path)]: text, "larkit.out": ours, "reference.out": theirs };
  if (edits)
    writeFileSync(
      join(folder, "commands"),
      edits.map(({ command, selector }) => `${command}|:${selector}\n`).join(""),
    );
  for (const [file, contents] of Object.entries(files)) writeFileSync(join(folder, file), encode(contents));
}

if (
  folders.length === 0 &&
  (values.suite ?? values.generated ?? values.bazel ?? values.cache) === undefined
) {
  console.error(USAGE);
  process.exit(2);
}

if (values.buildifier !== undefined) console.log(`Beside buildifier ${buildifier.release}`);

if (values.suite !== undefined) {
  const { checks, documented, failed } = runFormatSuite(values.suite, buildifier);
  console.log(`Suite: ${checks - documented.length - failed.length} of ${checks} checks pass`);
  for (const name of documented) console.log(`  differs as documented: ${name}`);
  for (const name of failed) console.log(`  failed: ${name}`);
  if (failed.length > 0 || checks === 0) process.exitCode = 1;
}

if (wants("format")) {
  const files = starlarkFilesIn(folders).map((path) => ({ path, text: decode(readFileSync(path)) }));
  const valid = report("As they are", files).filter(
    ({ verdict }) => verdict !== BOTH_REJECT && verdict !== UNEXPLAINED,
  );
  const copies = Array.from({ length: Number(values.copies) }, () => valid).flat();
  if (copies.length > 0)
    report(
      "Scrambled",
      copies.map(({ path, text }, index) => ({ path, text: scramble(text, seed + index) })),
    );
}

if (wants("lint")) {
  const { agreed, differences } = compareFindings(starlarkFilesIn(folders), buildifier);
  const total = agreed + differences.length;
  console.log(
    `Findings: ${agreed} of ${total} agree, ${total === 0 ? 100 : Math.floor((10_000 * agreed) / total) / 100}%`,
  );
  const unexplained = differences.filter(({ verdict }) => verdict === UNEXPLAINED);
  const explained = differences.filter(({ verdict }) => verdict !== UNEXPLAINED);
  for (const { verdict, only, category, path, line } of [...unexplained, ...explained].slice(0, 50)) {
    detail([`${verdict}: only ${only} reports ${category} at ${path}:${line}`]);
  }
  const fixes = checkFixes(folders);
  console.log(`Fixes: ${fixes.summaries.join("; ")}; ${fixes.faults.length} faults`);
  detail(fixes.faults.slice(0, 20));
  if (fixes.faults.length > 0 || unexplained.length > 0) process.exitCode = 1;
}

if (wants("edit")) {
  const files = starlarkFilesIn(folders)
    .filter((path) => /^(BUILD|BUILD\.bazel|MODULE\.bazel)$/.test(basename(path)))
    .map((path) => ({ path, text: decode(readFileSync(path)) }));
  const formatted = compareFormatting(files).filter(
    ({ text, ours, theirs }) => text === ours && text === theirs,
  );
  const samples = Array.from({ length: Number(values.edits) }, () => formatted).flat();
  const { comparisons, printed } = compareEdits(samples, seed);
  summarize("Edits", "sequences", comparisons);
  console.log(`Printed records: ${printed.same} of ${printed.same + printed.missed.length} the same`);
  detail(printed.missed.slice(0, 20).map((record) => record.slice(0, 200)));
  const { checked, faults } = checkMinimality(samples, seed);
  console.log(`Edits of scrambled files: ${checked} checked, ${faults.length} changed more than they should`);
  detail(faults.slice(0, 20));
  if (faults.length > 0) process.exitCode = 1;
}

if (values.generated !== undefined) {
  const names = ["BUILD", "BUILD", "defs.bzl", "MODULE.bazel", "WORKSPACE"];
  const programs = Array.from({ length: Number(values.generated) }, (_, index) => {
    const text = randomProgram(seed + index);
    return {
      path: `${seed + index}/${names[index % names.length] ?? ""}`,
      text: index % 2 ? scramble(text, index) : text,
    };
  });
  report("Generated", programs);
}

if (values.bazel !== undefined && (values.only ?? "query") === "query") {
  for (const { name, asked, differences } of compareQueries(
    values.bazel,
    folders,
    seed,
    values.record === true,
  )) {
    console.log(`Queries on ${name}: ${asked - differences.length} of ${asked} answers are Bazel's`);
    detail(differences);
    if (differences.length > 0) process.exitCode = 1;
  }
}

if (values.bazel !== undefined && (values.only ?? "verify") === "verify") {
  const { asked, skipped, differences } = compareVerdicts(values.bazel, values.reasons === true);
  console.log(
    `Verdicts: ${asked - differences.length} of ${asked} are Bazel's; ${skipped} more need what Bazel 4.2 lacks`,
  );
  detail(differences);
  if (differences.length > 0) process.exitCode = 1;
}

/** `share` of the verdicts may be missed errors. None may be a false error. */
function judgeAll(title: string, trials: readonly JudgedTrial[], judge: Judge, share: number): void {
  const { failing, crashes, explained, falseErrors, misses } = agreementOn(trials, judge, values.keep);
  const judged = trials.length - crashes.length;
  const same = judged - explained.length - falseErrors.length - misses.length;
  console.log(
    `${title}: ${same} of ${judged} verdicts are Bazel's, which fails ${failing}; ${falseErrors.length} false errors, ${misses.length} missed, ${explained.length} explained`,
  );
  detail([...falseErrors, ...misses, ...explained, ...crashes]);
  if (falseErrors.length > 0 || misses.length > share * trials.length || same === 0) process.exitCode = 1;
}

function judgeQueries(title: string, trials: readonly JudgedTrial[], judge: Judge): void {
  const { workspaces, asked, unanswered, otherLabels, otherCounts } = queryAgreementOn(
    trials,
    judge,
    values.keep,
  );
  const same = asked - otherLabels.length;
  console.log(
    `${title}: ${same} of ${asked} on ${workspaces} workspaces have the labels of cquery, and ${same - otherCounts.length} also its number of configurations for each`,
  );
  detail([...otherLabels, ...otherCounts, ...unanswered]);
  if (otherLabels.length > 0 || asked === 0) process.exitCode = 1;
}

async function judgeVerdicts(areCases: boolean, cache: string): Promise<void> {
  const judge = new Judge({ wrapper: values.bazel, cache, servers: Number(values.servers) });
  for (const major of MAJORS.filter((each) => (values.major ?? String(each)) === String(each))) {
    const count = Math.ceil(Number(values.workspaces) / (major === 9 || values.major ? 1 : 5));
    const all = areCases ? fixtureTrials(major) : generatedTrials(major, Number(values.seed), count);
    const trials = all.filter(({ name }) => name.startsWith(values.named));
    await judge.hear(major, trials);
    judgeAll(`${areCases ? "Cases" : "Workspaces"} for Bazel ${major}`, trials, judge, areCases ? 0 : 0.02);
    if (!areCases && major === 9) judgeQueries("Configured queries", trials, judge);
    if (values.record) recordVerdicts(trials, judge);
  }
}

if (values.only === "cases" || values.only === "workspaces") {
  if (values.cache === undefined) {
    console.error(`--only ${values.only} needs --cache, and --bazel for the answers that it lacks`);
    process.exit(2);
  }
  void judgeVerdicts(values.only === "cases", values.cache);
}

if (values.only === "affected") {
  if (values.bazel === undefined) {
    console.error("--only affected needs --bazel");
    process.exit(2);
  }
  const judging = { wrapper: values.bazel, flags: values["bazel-flag"], count: Number(values.changes) };
  for (const root of folders.length > 0 ? workspacesIn(folders) : [undefined])
    if (!reportChanges(root, { ...judging, random: new Random(seed) })) process.exitCode = 1;
}

if (wants("faults")) {
  const faults = plantFaults(folders, Number(values.faults), seed);
  const missed = faults.filter(({ isFound }) => !isFound);
  console.log(
    `Planted faults: ${faults.length - missed.length} of ${faults.length} are reported at the right line`,
  );
  detail(missed.map(({ description }) => description));
  if (missed.length > 0.05 * faults.length) process.exitCode = 1;
}

if (wants("mistakes")) {
  for (const root of workspacesIn(folders)) {
    const mistakes = plantFaults([root], Number(values.faults), seed, true);
    const missed = mistakes.filter(({ isFound }) => !isFound);
    const inAll = mistakes.filter(({ isFoundInAllBranches }) => isFoundInAllBranches).length;
    console.log(
      `Mistakes in ${basename(root)}: ${mistakes.length - missed.length} of ${mistakes.length} are errors, and ${inAll} with --all-branches`,
    );
    detail(missed.map(({ description }) => description));
    if (missed.length > 0.05 * mistakes.length) process.exitCode = 1;
  }
}

if (wants("types")) {
  const literals = plantWrongLiterals(folders, Number(values.literals), seed);
  const missed = literals.filter(({ isFound }) => !isFound);
  console.log(`Planted literals: ${literals.length - missed.length} of ${literals.length} are reported`);
  detail(missed.slice(0, 50).map(({ description }) => description));
  const { converted, identical, skipped, faults } = checkRoundTrips(folders);
  console.log(
    `Types to comments and back: ${converted} files, ${identical} the same to the byte; ${skipped.length} skips, ${faults.length} faults`,
  );
  detail([...faults, ...skipped].slice(0, 20));
  if (missed.length > 0.1 * literals.length || faults.length > 0) process.exitCode = 1;
}

function tell(title: string, { done, refusals, faults }: Tally): void {
  console.log(`${title}: ${done} made, ${refusals.length} refused, ${faults.length} faults`);
  detail([...faults, ...refusals]);
  if (faults.length > 0 || done === 0) process.exitCode = 1;
}

if (wants("renames"))
  for (const root of workspacesIn(folders))
    tell(`Renames in ${basename(root)}`, seededRenames(root, Number(values.renames), new Random(seed)));

if (values.bazel !== undefined && wants("moves"))
  for (const root of oldWorkspacesIn(folders))
    tell(`Moves in ${basename(root)}`, movesBesideBazel(values.bazel, root, 10, new Random(seed)));

if (wants("damp")) {
  for (const folder of folders) {
    const { before, after, changed } = dampFixes(resolve(folder));
    console.log(`Proved fixes in ${basename(folder)}: ${before - after} of ${before} findings are gone`);
    for (const root of changed) detail([`the graph changed, or is empty: ${root}`]);
    if (changed.length > 0 || after > 0.2 * before) process.exitCode = 1;
  }
}
