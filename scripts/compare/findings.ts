/** Compares lint findings, by file, line and category, through the two tools' JSON reports. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathOfLabel } from "../../src/bazel/labels";
import { Folders } from "../../src/host/disk/folders";
import { LARKIT_BUILDIFIER } from "../reference";
import type { Buildifier } from "./buildifier";
import { UNEXPLAINED } from "./formatting";

export interface Finding {
  readonly path: string;
  readonly line: number;
  readonly category: string;
}

export interface FindingDifference extends Finding {
  readonly only: "larkit" | "buildifier";
  readonly verdict: string;
}

interface Report {
  readonly files: readonly {
    filename: string;
    valid: boolean;
    warnings: { start: { line: number }; category: string }[];
  }[];
}

const FILES_PER_RUN = 5000;
const BY_GUESSED_TYPE = [
  "depset-items",
  "depset-iteration",
  "depset-union",
  "dict-concatenation",
  "dict-method-named-arg",
  "string-iteration",
];

function findingsOf(
  tool: "larkit" | "buildifier",
  paths: readonly string[],
  buildifier: Buildifier,
): Map<string, Finding[]> {
  const [program = "", ...launcher] =
    tool === "larkit" ? [process.execPath, LARKIT_BUILDIFIER] : [buildifier.path];
  const flags = ["-config=off", "-mode=check", "-format=json", "-lint=warn", "-warnings=all"];
  const findings = new Map<string, Finding[]>();
  for (let first = 0; first < paths.length; first += FILES_PER_RUN) {
    const run = spawnSync(program, [...launcher, ...flags, ...paths.slice(first, first + FILES_PER_RUN)], {
      encoding: "utf8",
      env: { ...process.env, LARKIT_BUILDTOOLS: buildifier.release },
      maxBuffer: 1 << 30,
    });
    if (run.status !== 0) throw new Error(`${tool} failed: ${run.error?.message ?? run.stderr}`);
    for (const { filename: path, valid, warnings } of (JSON.parse(run.stdout) as Report).files) {
      if (valid)
        findings.set(
          path,
          warnings.map(({ start: { line }, category }) => ({ path, line, category })),
        );
    }
  }
  return findings;
}

/** Files that buildifier cannot parse are left out. */
export function compareFindings(
  paths: readonly string[],
  buildifier: Buildifier,
): {
  agreed: number;
  differences: FindingDifference[];
} {
  const ours = findingsOf("larkit", paths, buildifier);
  const differences: FindingDifference[] = [];
  let agreed = 0;
  for (const [path, theirs] of findingsOf("buildifier", paths, buildifier)) {
    const unmatched = [...(ours.get(path) ?? [])];
    for (const finding of theirs) {
      const index = unmatched.findIndex(
        ({ line, category }) => line === finding.line && category === finding.category,
      );
      if (index < 0)
        differences.push({ ...finding, only: "buildifier", verdict: explainFalseAlarm(finding) });
      else agreed += unmatched.splice(index, 1).length;
    }
    for (const finding of unmatched) differences.push({ ...finding, only: "larkit", verdict: UNEXPLAINED });
  }
  return { agreed, differences };
}

/** The false alarms of buildifier that docs/buildifier.md lists, each recognised from the text alone. */
function explainFalseAlarm({ path, line, category }: Finding): string {
  const text = readFileSync(path, "utf8");
  const lines = text.split("\n");
  const marked = lines[line - 1] ?? "";
  const functionStart = lines.slice(0, line).findLastIndex((each) => each.startsWith("def "));
  const above = lines.slice(Math.max(0, functionStart), line - 1).join("\n");
  const namedIn = (pattern: (name: string) => string, within = text): boolean =>
    (marked.match(/\w+/g) ?? []).some((name) => new RegExp(pattern(name)).test(within));
  if (category === "unreachable" && /^\s*#/.test(marked)) return "buildifier calls a comment unreachable";
  if (category === "bzl-visibility" && declaresVisibility(path, marked))
    return "the loaded file declares visibility()";
  if (category.startsWith("native-") && /= *"\w+"/.test(marked))
    return "buildifier takes a loaded symbol's name for a use";
  const isAssignedACall = (name: string): string => `\\n +${name} = [\\w.]+\\(`;
  if (BY_GUESSED_TYPE.includes(category) && namedIn(isAssignedACall, above))
    return "the variable has taken a call's result since it had that type";
  if (category === "uninitialized" && namedIn((name) => `\\n +${name}: [^=\\n]+ = `, above))
    return "the variable is set by an annotated assignment";
  if (category !== "unused-variable" && category !== "load") return UNEXPLAINED;
  if (namedIn((name) => `def \\w+\\([^)]*\\b${name} *= *${name}\\b`))
    return "the name is used as a parameter's default";
  if (namedIn((name) => `for ${name} in ${name}\\b`))
    return "the name is used as a comprehension's first iterable";
  const isAnnotation = (name: string): string => `(def \\w+\\([^)]*:|->)[^=:\\n]*\\b${name}\\b`;
  return namedIn(isAnnotation) ? "the name is used in an annotation" : UNEXPLAINED;
}

function declaresVisibility(loader: string, line: string): boolean {
  const root = new Folders().at(dirname(resolve(loader))).workspaceRoot();
  const loaded = pathOfLabel(/"([^"]*)"/.exec(line)?.[1] ?? "", "");
  const path = root && loaded && join(root.path, loaded.path);
  return path !== null && existsSync(path) && /^visibility\(/m.test(readFileSync(path, "utf8"));
}
