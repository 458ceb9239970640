import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Folder, Folders } from "../folders";
import { loadSettingsFile } from "./load";
import { Settings } from "./settings";

const SETTINGS_NAMES = [".starlarkrc.json", ".starlarkrc.yaml", ".starlarkrc.yml"];

/** Finds the settings for a folder: the nearest settings file, looking up as far as the git repository's root. */
export class SettingsLookup {
  private readonly found = new Map<Folder, Settings>();
  private readonly forced: Settings | undefined;

  constructor(folders: Folders, forcedPath: string | undefined) {
    if (forcedPath === undefined) return;
    const path = resolve(forcedPath);
    this.forced = new Settings(loadSettingsFile(path) ?? {}, folders.at(dirname(path)));
  }

  settingsIn(folder: Folder): Settings {
    let settings = this.forced ?? this.found.get(folder);
    if (settings) return settings;
    const outer = folder.parent && !folder.isRepositoryRoot ? this.settingsIn(folder.parent) : null;
    // Vendored code may bring a settings file of its own, even a broken one.
    const isExcluded = folder.parent !== null && outer?.excludes(folder.parent, `${folder.name}/`) === true;
    const path = isExcluded ? undefined : settingsPathIn(folder);
    const file = path === undefined ? undefined : loadSettingsFile(path);
    settings = outer && !file ? outer : new Settings(file ?? {}, folder, outer);
    this.found.set(folder, settings);
    return settings;
  }
}

export function settingsPathIn(folder: Folder): string | undefined {
  const name = SETTINGS_NAMES.find((candidate) => folder.has(candidate));
  if (name !== undefined) return folder.child(name);
  const manifest = folder.child("package.json");
  return folder.has("package.json") && mentionsSettings(manifest) ? manifest : undefined;
}

/** A package.json that is broken or unreadable is not our business, unless it is meant to hold our settings. */
function mentionsSettings(manifest: string): boolean {
  try {
    // Without its NUL bytes, UTF-16 matches too, and reading it then names the encoding.
    return /"starlark"\s*:\s*\{/.test(readFileSync(manifest, "latin1").replaceAll("\0", ""));
  } catch {
    return false;
  }
}
