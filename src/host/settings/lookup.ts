import { dirname, resolve } from "node:path";
import { remember } from "../../text/remember";
import type { Checkout } from "../disk/checkout";
import { liesIn, type Folder } from "../disk/folders";
import { readLoosely } from "../disk/read";
import { BUILDIFIER_CONFIG } from "./buildifier-config";
import { carryOver } from "./carry-over";
import { loadSettingsFile } from "./load";
import { Settings } from "./settings";

const SETTINGS_NAMES = [".starlarkrc.json", ".starlarkrc.yaml", ".starlarkrc.yml"];

/** Finds the settings for a folder: the nearest settings file, looking up as far as the git repository's root. */
export class SettingsLookup {
  /** The settings that were made of buildifier's, by the path of its file. */
  readonly borrowed = new Map<string, Settings>();
  private readonly found = new Map<Folder, Settings>();
  private readonly homes = new Map<Folder, Folder | null>();
  private readonly forced: Settings | undefined;

  constructor(
    private readonly checkout: Checkout,
    forcedPath: string | undefined,
  ) {
    if (forcedPath === undefined) return;
    const path = resolve(forcedPath);
    checkout.demandIfLinked(path, "read");
    checkout.allow(path);
    const home = checkout.folders.at(dirname(path));
    this.forced = new Settings(loadSettingsFile(path, checkout) ?? {}, { home, path, checkout });
  }

  /** Where there are no settings of ours, buildifier's stand in. */
  settingsIn(folder: Folder): Settings {
    const own = this.ownSettingsIn(folder);
    if (own.path !== null) return own;
    // buildifier looks from the current folder, so one that vendored code brings has no say.
    const { root, start } = this.checkout;
    const home =
      (liesIn(root.path, folder.path) && this.homeOfBuildifier(start)) || this.homeOfBuildifier(folder);
    if (!home) return own;
    const path = home.child(BUILDIFIER_CONFIG);
    return remember(this.borrowed, path, () => {
      const borrowed = carryOver(path, this.checkout);
      return new Settings(borrowed.settings, { home, path, checkout: this.checkout, borrowed });
    });
  }

  ownSettingsIn(folder: Folder): Settings {
    return this.forced ?? remember(this.found, folder, () => this.find(folder));
  }

  private homeOfBuildifier(folder: Folder): Folder | null {
    return remember(this.homes, folder, () => {
      if (folder.hasFile(BUILDIFIER_CONFIG)) return folder;
      return folder.parent && !folder.isRepositoryRoot ? this.homeOfBuildifier(folder.parent) : null;
    });
  }

  private find(folder: Folder): Settings {
    const { checkout } = this;
    const outer = folder.parent && !folder.isRepositoryRoot ? this.ownSettingsIn(folder.parent) : null;
    // Vendored code may bring a settings file of its own, even a broken one.
    const isExcluded = folder.parent !== null && outer?.excludes(folder.parent, `${folder.name}/`) === true;
    const path = isExcluded ? undefined : this.pathIn(folder);
    if (path !== undefined) checkout.admitSettings(path);
    const file = path === undefined ? undefined : loadSettingsFile(path, checkout);
    if (path !== undefined && file) return new Settings(file, { home: folder, path, checkout }, outer);
    return outer ?? new Settings({}, { home: folder, path: null, checkout });
  }

  /** The file of a folder that holds our settings. */
  pathIn(folder: Folder): string | undefined {
    const name = SETTINGS_NAMES.find((candidate) => folder.has(candidate));
    if (name !== undefined) return folder.child(name);
    if (!folder.has("package.json")) return undefined;
    const manifest = folder.child("package.json");
    const { checkout } = this;
    if (checkout.isInside(folder.path) && checkout.passesOver(checkout.hiderOfFile(folder, "package.json")))
      return undefined;
    // A package.json that is broken or unreadable is not our business, unless it is meant to hold our settings.
    return /"starlark"\s*:\s*\{/.test(readLoosely(manifest)) ? manifest : undefined;
  }
}
