import { plural } from "../../text/spelling";
import { printable } from "../terminal";
import type { FromRoot } from "./repository-paths";
import { fullMessage, type Report } from "./summary";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Gives one failed test per finding. A clean run has one that passes, since CI systems reject a report with none. */
export function renderJunit({ diagnostics, summary: { failed } }: Report, fromRoot: FromRoot): string {
  const cases = diagnostics.map((diagnostic) => {
    const { rule, severity, path, line, column, message } = diagnostic;
    const place = `${path}:${line}:${column}`;
    return `    <testcase classname="${xml(path)}" name="${xml(`${rule} at ${line}:${column}`)}" file="${xml(fromRoot(path))}" line="${line}">
      <failure type="${severity}" message="${xml(message)}">${xml(`${place}: ${fullMessage(diagnostic)} [${rule}]`)}</failure>
    </testcase>`;
  });
  if (failed)
    cases.push(`    <testcase classname="larkit" name="every file is checked">
      <error message="${plural(failed, "file")} failed; the log says why"/>
    </testcase>`);
  const counts = `name="larkit" tests="${Math.max(1, cases.length)}" failures="${diagnostics.length}" errors="${failed ? 1 : 0}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<testsuites ${counts}>
  <testsuite ${counts}>
${cases.join("\n") || '    <testcase classname="larkit" name="no findings"/>'}
  </testsuite>
</testsuites>
`;
}

function xml(text: string): string {
  return printable(text)
    .replace(/[\uFFFE\uFFFF]/g, "\uFFFD")
    .replace(/[&<>"]/g, (character) => ENTITIES[character] ?? "");
}
