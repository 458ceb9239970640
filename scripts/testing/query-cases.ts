/** Reads the workspaces of `fixtures/query/` with their queries, and the answers that the real Bazels gave. */
import { fieldsIn, messagesIn, messageText, runsOf } from "../compare/wire-reader";
import { parseCases } from "./cases";
import { readFixture } from "./fixtures";

export interface QueryCase {
  readonly name: string;
  readonly files: Readonly<Record<string, string>>;
  /** Each is an expression with flags after it, and the lines that larkit should give for it. */
  readonly queries: ReadonlyMap<string, string>;
}

/** This stands for an answer with errors. Its labels are not compared, since larkit reads on where Bazel stops. */
export const FAILS = "! fails";

/** Each `--- $ QUERY FLAGS...` of a case is a query, and no file. */
export function queryCases(path: string): QueryCase[] {
  return parseCases(readFixture(path)).map(({ name, files }) => {
    const entries = Object.entries(files);
    const queries = entries.filter(([key]) => key.startsWith("$ "));
    return {
      name,
      files: Object.fromEntries(entries.filter(([key]) => !key.startsWith("$ "))),
      queries: new Map(queries.map(([key, lines]) => [key.slice(2), lines])),
    };
  });
}

export interface Question {
  /** This heads the answer in a file of answers. */
  readonly title: string;
  readonly files: QueryCase["files"];
  readonly args: readonly string[];
}

/** These cases are about features that came with Bazel 8. */
const BEYOND_BAZEL_7 = [
  "globs-subpackages-and-repo-file",
  "implicit-dependencies-initializers-and-computed-defaults",
  "symbolic-macros",
  "attributes-that-bazel-fills-in",
  "defaults-of-subrules-and-aspects",
];

/** Bazel gets every query but those about absent and modelled repositories, and those that pin the layout of an output. */
export function questionsForBazel(major: number): Question[] {
  const files = parseCases(readFixture("query/workspace.txt"))[0]?.files ?? {};
  const lines = readFixture("query/queries.txt").match(/^[^#\n].*/gm) ?? [];
  const questions = lines.map((line) => ({ title: line, files, args: argumentsOf(line) }));
  for (const { name, files: own, queries } of ["query/cases/loading.txt", "query/cases/outputs.txt"].flatMap(
    queryCases,
  )) {
    if (major === 7 && BEYOND_BAZEL_7.includes(name)) continue;
    for (const line of queries.keys()) {
      if (/--output=(json|mermaid|build|xml|graph)$/.test(line)) continue;
      const args = [...line.split(/ (?=--)/), "--relative_locations", "--keep_going"];
      questions.push({ title: `${name}: ${line}`, files: { "MODULE.bazel": "", ...own }, args });
    }
  }
  return questions;
}

/** A line is a query, with flags after it. */
export function argumentsOf(line: string): string[] {
  return [...line.split(/ (?=--)/), "--noimplicit_deps", "--keep_going"];
}

export function answersPath(major: number): string {
  return `query/answers-${major}.txt`;
}

export function recordedAnswers(major: number): Map<string, string[]> {
  const sections = readFixture(answersPath(major)).split(/^=== /m).slice(1);
  return new Map(
    sections.map((text) => {
      const [title = "", ...lines] = text.trimEnd().split("\n");
      return [title, lines];
    }),
  );
}

/** Puts an output in a form that does not depend on its order: sorted lines, without those about other repositories. */
export function comparable(output: Buffer, args: readonly string[]): string[] {
  const isMain = (line: string): boolean => !/(^| )@(?!@?\/\/)/.test(line);
  const keepsAll = args.includes("--consistent_labels");
  return linesOf(output, args)
    .filter((line) => line !== "" && (keepsAll || isMain(line)))
    .sort();
}

function linesOf(output: Buffer, args: readonly string[]): string[] {
  // larkit cannot know the hash that Bazel takes of a rule's implementation.
  const show = (message: Buffer): string =>
    messageText(message).replace(/ 4:\{1:"\$rule_implementation_hash"[^}]*\}/, "");
  if (args.includes("--output=proto")) return runsOf(fieldsIn(output), 1).map(show);
  if (args.includes("--output=streamed_proto")) return messagesIn(output).map(show);
  if (!args.includes("--output=graph")) return String(output).split("\n");
  // An edge's conditions have a line of their own, and the labels in one string come in no fixed order.
  const sortLabels = (_: string, labels: string): string => `"${labels.split("\\n").sort().join("\\n")}"`;
  return String(output)
    .replaceAll("\n  [label=", " [label=")
    .replace(/"((?:[^"\\]|\\.)*)"/g, sortLabels)
    .split("\n");
}
