import { existsSync } from "node:fs";
import { sep } from "node:path";
import type { TableDefinitions } from "../../bazel/tables";
import { fromHere } from "../../host/disk/folders";
import { createFile } from "../../host/disk/write";
import { Failure } from "../../host/failure";
import { BUILDIFIER_CONFIG, findUpwards } from "../../host/settings/buildifier-config";
import { carryOver, type CarriedOver } from "../../host/settings/carry-over";
import { readTablesFile } from "../../host/settings/settings";
import type { SettingsFile } from "../../host/settings/settings-file";
import { RULES } from "../../lint/rules.generated";
import { listOf } from "../../text/spelling";
import { defineCommand, Status } from "../command";
import { printable } from "../terminal";

const SETTINGS = ".starlarkrc.json";
const SCHEMA = "./node_modules/larkit/starlarkrc.schema.json";
const CARRIED_KEYS = ["warnings", "warningsList", "tables", "addTables", "allowsort"];

export default defineCommand({
  operands: "",
  description: `Writes a first ${SETTINGS} in the current folder. If there is a ${BUILDIFIER_CONFIG}, its warnings
and tables are carried over, so that larkit finds what buildifier found.`,
  options: {},
  examples: [["larkit init", "Start, in the root of a workspace"]],
  run(operands, _, terminal, { checkout, settings: lookup }) {
    if (operands.length > 0)
      throw new Failure("`init` takes no path; run it in the folder that is to get the settings");
    const here = checkout.start;
    const existing = lookup.pathIn(here);
    if (existing !== undefined)
      throw new Failure(`${fromHere(existing)} holds settings already; edit it, or delete it first`);

    const origin = findUpwards(BUILDIFIER_CONFIG);
    const note = (text: string): void => terminal.err.write(`${printable(text)}\n`);
    const settings =
      origin === undefined
        ? { presets: ["recommended"], rules: {} }
        : asFile(carryOver(origin, checkout), note);
    const text = JSON.stringify(
      { ...(existsSync(SCHEMA) && { $schema: SCHEMA }), exclude: [], ...settings },
      null,
      2,
    );
    createFile(SETTINGS, `${text}\n`);
    terminal.out.write(
      `wrote ${SETTINGS}${origin === undefined ? "" : `, from ${printable(fromHere(origin))}`}\n`,
    );
    const outer = here.nearest((folder) => folder.isRepositoryRoot || lookup.pathIn(folder) !== undefined);
    const hidden = outer && outer !== here ? lookup.pathIn(outer) : undefined;
    if (hidden !== undefined)
      terminal.note(
        `settings do not merge: below this folder, only \`exclude\` of ${fromHere(hidden)} still holds`,
      );
    return Promise.resolve(Status.Fine);
  },
});

function asFile({ config, settings, runsDefaults }: CarriedOver, note: (text: string) => void): SettingsFile {
  const isRule = (name: string): boolean => RULES.some((rule) => rule.name === name);
  const quoted = (names: readonly string[]): string =>
    listOf(
      names.map((name) => `\`${name}\``),
      "and",
    );
  const unknown = Object.keys(settings.rules ?? {}).filter((name) => !isRule(name));
  const dropped = Object.keys(config).filter((key) => !CARRIED_KEYS.includes(key));
  if (unknown.length > 0) note(`left out ${quoted(unknown)}: there is no such rule`);
  if (dropped.length > 0)
    note(`left out ${quoted(dropped)}: larkit has commands and flags for that, not settings`);

  return {
    presets: runsDefaults ? ["buildifier"] : [],
    ...settings,
    rules: Object.fromEntries(Object.entries(settings.rules ?? {}).filter(([name]) => isRule(name))),
    tables: carryTables(settings.tables),
    addTables: carryTables(settings.addTables),
  };
}

/** Gives the file's path, or its contents where it has keys that buildifier ignores and we would reject. */
function carryTables(path: SettingsFile["tables"]): string | TableDefinitions | undefined {
  if (typeof path !== "string") return path;
  const definitions = readTablesFile(path, { loosely: true });
  try {
    readTablesFile(path);
    return fromHere(path).replaceAll(sep, "/");
  } catch {
    return definitions;
  }
}
