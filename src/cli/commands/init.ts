import { existsSync } from "node:fs";
import { sep } from "node:path";
import type { TableDefinitions } from "../../bazel/tables";
import {
  BUILDIFIER_CONFIG,
  findUpwards,
  LATER_WARNINGS,
  parseWarnings,
  readBuildifierConfig,
  type BuildifierConfig,
} from "../../host/buildifier-config";
import { Failure } from "../../host/failure";
import { Folders, fromHere } from "../../host/folders";
import { settingsPathIn } from "../../host/settings/lookup";
import { readTablesFile } from "../../host/settings/settings";
import type { SettingsFile } from "../../host/settings/settings-file";
import { RULES } from "../../lint/rules.generated";
import { listOf } from "../../text/spelling";
import { createFile } from "../../host/write";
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
  run(operands, _, terminal) {
    if (operands.length > 0)
      throw new Failure("`init` takes no path; run it in the folder that is to get the settings");
    const here = new Folders().at(process.cwd());
    const existing = settingsPathIn(here);
    if (existing !== undefined)
      throw new Failure(`${fromHere(existing)} holds settings already; edit it, or delete it first`);

    const origin = findUpwards(BUILDIFIER_CONFIG);
    const note = (text: string): void => terminal.err.write(`${printable(text)}\n`);
    const settings =
      origin === undefined
        ? { presets: ["recommended"], rules: {} }
        : carryOver(readBuildifierConfig(origin), note);
    const text = JSON.stringify(
      { ...(existsSync(SCHEMA) && { $schema: SCHEMA }), exclude: [], ...settings },
      null,
      2,
    );
    createFile(SETTINGS, `${text}\n`);
    terminal.out.write(
      `wrote ${SETTINGS}${origin === undefined ? "" : `, from ${printable(fromHere(origin))}`}\n`,
    );
    const outer = here.nearest((folder) => folder.isRepositoryRoot || settingsPathIn(folder) !== undefined);
    const hidden = outer && outer !== here ? settingsPathIn(outer) : undefined;
    if (hidden !== undefined)
      terminal.note(
        `settings do not merge: below this folder, only \`exclude\` of ${fromHere(hidden)} still holds`,
      );
    return Promise.resolve(Status.Fine);
  },
});

function carryOver(config: BuildifierConfig, note: (text: string) => void): SettingsFile {
  const { fromDefaults, added, removed } = parseWarnings(config);
  const isRule = (name: string): boolean => RULES.some((rule) => rule.name === name);
  const quoted = (names: readonly string[]): string =>
    listOf(
      names.map((name) => `\`${name}\``),
      "and",
    );
  const unknown = [...added, ...removed].filter((name) => !isRule(name));
  const dropped = Object.keys(config).filter((key) => !CARRIED_KEYS.includes(key));
  if (unknown.length > 0) note(`left out ${quoted(unknown)}: there is no such rule`);
  if (dropped.length > 0)
    note(`left out ${quoted(dropped)}: larkit has commands and flags for that, not settings`);

  const off = fromDefaults ? [...LATER_WARNINGS, ...removed] : [];
  const rules = [
    ...off.map((name) => [name, "off"] as const),
    ...added.map((name) => [name, "warning"] as const),
  ];
  const sortable = config.allowsort?.length
    ? Object.fromEntries(config.allowsort.map((context) => [context, true]))
    : undefined;
  return {
    presets: fromDefaults ? ["buildifier"] : [],
    rules: Object.fromEntries(rules.filter(([name]) => isRule(name))),
    tables: carryTables(config.tables),
    addTables: carryTables(config.addTables),
    overrides: sortable && [{ files: "*", addTables: { SortableAllowlist: sortable } }],
  };
}

/** The file's path; or its contents, where it has keys that buildifier ignores and we would reject. */
function carryTables(name: string | undefined): string | TableDefinitions | undefined {
  if (!name) return undefined;
  const path = findUpwards(name) ?? name;
  const definitions = readTablesFile(path, { loosely: true });
  try {
    readTablesFile(path);
    return fromHere(path).replaceAll(sep, "/");
  } catch {
    return definitions;
  }
}
