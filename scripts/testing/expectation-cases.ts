/**
 * Runs cases that state expectations, which suits a fault whose mend may be worded in several ways.
 *
 *     === NAME ARGUMENTS     the arguments go to `larkit`, unless the first names one of the two front ends
 *     # text                 says why the expected result is right
 *     ? exit 0 1             the status is one of these
 *     ? has TEXT             standard output or standard error holds the text; `lacks` is the opposite
 *     ? prints LINE          standard output has this very line; `omits` is the opposite
 *     ? file PATH has TEXT   afterwards the file holds the text, or `lacks` it, and may have changed otherwise
 *     --- PATH               a file; `--- PATH -> TARGET` is a symbolic link
 *     --- before/PATH        the file as it is committed to git, before the plain files replace it
 *     --- after/PATH         the file afterwards; no other file may change
 */
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { LARKIT, LARKIT_BUILDIFIER, LARKIT_BUILDOZER } from "../reference";
import { wordsOf, type Case } from "./cases";
import { Sandbox, type Run } from "./sandbox";

const FRONT_ENDS = new Map([
  ["larkit-buildifier", LARKIT_BUILDIFIER],
  ["larkit-buildozer", LARKIT_BUILDOZER],
]);
const BEFORE = "before/";

/** Gives each expectation that does not hold, and then what the program said. It is empty for a case that is right. */
export function unmetExpectations({ rest, notes, files, after }: Case): string[] {
  const sandbox = new Sandbox();
  const entries = Object.entries(files).map(([path, text]) => [path, trimmed(text)] as const);
  const inputs = new Map(entries.filter(([path]) => !path.startsWith(BEFORE)));
  const committed = entries.filter(([path]) => path.startsWith(BEFORE));
  if (committed.length > 0) {
    const earlier = new Map(committed.map(([path, text]) => [path.slice(BEFORE.length), text]));
    lay(sandbox, new Map([...inputs, ...earlier]));
    sandbox.shell("git init -q && git add -Af && git commit -qm before");
    for (const path of earlier.keys()) rmSync(sandbox.path(path));
  }
  lay(sandbox, inputs);

  const words = wordsOf(rest);
  const frontEnd = FRONT_ENDS.get(words[0] ?? "");
  const run = sandbox.run(process.execPath, frontEnd ? [frontEnd, ...words.slice(1)] : [LARKIT, ...words]);
  const read = (path: string): string | null => (existsSync(sandbox.path(path)) ? sandbox.read(path) : null);

  const expectations = notes.filter((line) => line.startsWith("? ")).map((line) => line.slice(2));
  const unmet = expectations.filter((expectation) => !holds(expectation, run, read));
  const expected = new Map(inputs);
  for (const [path, text] of Object.entries(after)) expected.set(path, trimmed(text));
  for (const [path, text] of expected) {
    const isFree = path.includes(" -> ") || expectations.some((each) => each.startsWith(`file ${path} `));
    if (!isFree && read(path) !== text)
      unmet.push(`the contents of ${path}, which are:\n${read(path) ?? ""}`);
  }
  return unmet.length === 0 ? [] : [...unmet, `status ${String(run.status)}\n${run.stdout}${run.stderr}`];
}

function trimmed(text: string): string {
  return text.trim() === "" ? "" : text.replace(/\n*$/, "\n");
}

function lay(sandbox: Sandbox, files: ReadonlyMap<string, string>): void {
  for (const [name, text] of files) {
    const [path = "", target] = name.split(" -> ");
    if (target === undefined) {
      sandbox.write(path, text);
      continue;
    }
    mkdirSync(dirname(sandbox.path(path)), { recursive: true });
    rmSync(sandbox.path(path), { force: true });
    symlinkSync(target, sandbox.path(path));
  }
}

function holds(expectation: string, run: Run, read: (path: string) => string | null): boolean {
  const [verb = "", ...words] = expectation.split(" ");
  const text = words.join(" ");
  switch (verb) {
    case "exit":
      return words.includes(String(run.status));
    case "has":
    case "lacks":
      return (run.stdout + run.stderr).includes(text) === (verb === "has");
    case "prints":
    case "omits":
      return run.stdout.split("\n").includes(text) === (verb === "prints");
    case "file": {
      const [path = "", relation, ...wanted] = words;
      if (relation !== "has" && relation !== "lacks") break;
      return (read(path) ?? "").includes(wanted.join(" ")) === (relation === "has");
    }
  }
  throw new Error(`\`? ${expectation}\` is no expectation`);
}
