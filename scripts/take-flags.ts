/** Writes the table of Bazel's flags from what the real Bazels say of them: names, kinds and commands. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { runBazel } from "./compare/bazel";
import { fieldsIn, runsOf } from "./compare/wire-reader";
import { PROJECT_ROOT } from "./reference";
import { inScratchFolder, writeFiles } from "./testing/scratch";

const USAGE = `usage: npx tsx scripts/take-flags.ts WRAPPER
  WRAPPER runs Bazel 9 offline, or Bazel 7 when BAZEL=7 is set`;

/** The fields of `FlagInfo` in Bazel's `bazel_flags.proto`. */
const Field = { name: 1, hasNegation: 2, commands: 4, isRepeated: 6, needsValue: 10, oldName: 11 } as const;

interface Recorded {
  readonly kind: string;
  readonly commands: string;
  /** An old name has the flag's present one here. */
  readonly present: string;
}

/** Gives the kind of each flag under each of its names, and the commands that take it. */
function flagsOf(wrapper: string, major: string): Map<string, Recorded> {
  process.env["BAZEL"] = major;
  const { status, stdout, stderr } = inScratchFolder((root) => {
    writeFiles(root, { "MODULE.bazel": "" });
    return runBazel(wrapper, root, ["help", "flags-as-proto"]);
  });
  if (status !== 0) throw new Error(`Bazel ${major} failed: ${stderr}`);
  const flags = new Map<string, Recorded>();
  for (const fields of runsOf(fieldsIn(Buffer.from(stdout, "base64")), 1).map(fieldsIn)) {
    const texts = (tag: number): string[] => runsOf(fields, tag).map(String);
    const isSet = (wanted: number): boolean => fields.some(([tag, value]) => tag === wanted && value === 1n);
    let kind = "b";
    if (isSet(Field.hasNegation)) kind = "s";
    else if (isSet(Field.needsValue)) kind = isSet(Field.isRepeated) ? "l" : "v";
    const commands = texts(Field.commands).sort().join(" ");
    const [present = ""] = texts(Field.name);
    for (const name of [present, ...texts(Field.oldName)]) flags.set(name, { kind, commands, present });
  }
  return flags;
}

const [wrapper, ...others] = process.argv.slice(2);
if (wrapper === undefined || others.length > 0) {
  console.error(USAGE);
  process.exit(2);
}

const [older, newer] = [flagsOf(wrapper, "7"), flagsOf(wrapper, "9")];
// Bazel 7 does not list old names. Where it has a flag under its present name, it also takes the old one.
for (const [name, { present }] of newer) {
  const flag = older.get(present);
  if (flag && !older.has(name)) older.set(name, flag);
}
const columns = [older, newer];
const names = [...new Set(columns.flatMap((column) => [...column.keys()]))].sort();
const commandSets = [
  ...new Set(columns.flatMap((column) => Array.from(column.values(), ({ commands }) => commands))),
].sort();
const rows = names.map((name) => {
  const cells = columns
    .map((column) => column.get(name))
    .map((flag) => (flag ? `${flag.kind}${commandSets.indexOf(flag.commands)}` : "-"));
  return [name, ...cells].join(" ");
});
writeFileSync(
  join(PROJECT_ROOT, "src/bazel/flags/flag-table.ts"),
  `/** \`scripts/take-flags.ts\` writes this file, and \`known-flags.ts\` reads it. */

export const COMMAND_SETS: readonly string[] = [
${commandSets.map((commands) => `  "${commands}",\n`).join("")}];

/** A row is a name, and a cell each for Bazel 7 and 9: a letter for the kind, and the index of the commands. */
export const FLAG_ROWS = \`
${rows.join("\n")}
\`;
`,
);
console.log(`${names.length} names: ${older.size} in Bazel 7, and ${newer.size} in Bazel 9`);
