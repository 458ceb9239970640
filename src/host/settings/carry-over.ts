/** Makes settings of ours from a `.buildifier.json`. */
import { dirname } from "node:path";
import type { Checkout } from "../disk/checkout";
import { fromHere } from "../disk/folders";
import { Failure } from "../failure";
import {
  disabledRewritesOf,
  findTablesFile,
  LATER_WARNINGS,
  parseWarnings,
  readBuildifierConfig,
  type BuildifierConfig,
} from "./buildifier-config";
import type { SettingsFile } from "./settings-file";

export interface CarriedOver {
  readonly config: BuildifierConfig;
  /** Its tables are absolute paths. It may name rules that do not exist, and it names no presets. */
  readonly settings: SettingsFile;
  /** Whether buildifier's default warnings run, and not just those that the file lists. */
  readonly runsDefaults: boolean;
  readonly disabledRewrites: readonly string[];
}

export function carryOver(path: string, checkout: Checkout): CarriedOver {
  checkout.admitSettings(path);
  const config = readBuildifierConfig(path);
  const { fromDefaults, added, removed } = warningsIn(config, path);
  const off = fromDefaults ? [...LATER_WARNINGS, ...removed] : [];
  const rules = [
    ...off.map((name) => [name, "off"] as const),
    ...added.map((name) => [name, "warning"] as const),
  ];
  const sortable = Object.fromEntries((config.allowsort ?? []).map((context) => [context, true]));
  const tablesAt = (name: string | undefined): string | undefined =>
    name ? findTablesFile(name, dirname(path), { path, checkout }) : undefined;
  const settings = {
    rules: Object.fromEntries(rules),
    tables: tablesAt(config.tables),
    addTables: tablesAt(config.addTables),
    overrides: config.allowsort?.length
      ? [{ files: "*", addTables: { SortableAllowlist: sortable } }]
      : undefined,
  };
  const disabledRewrites = disabledRewritesOf(config.buildifier_disable ?? []);
  return { config, settings, runsDefaults: fromDefaults, disabledRewrites };
}

function warningsIn(config: BuildifierConfig, path: string): ReturnType<typeof parseWarnings> {
  try {
    return parseWarnings(config);
  } catch (error) {
    throw error instanceof Failure ? new Failure(`${fromHere(path)}: ${error.message}`) : error;
  }
}
