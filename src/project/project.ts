import { Checkout, type Reach } from "../host/disk/checkout";
import type { Folder } from "../host/disk/folders";
import { SettingsLookup } from "../host/settings/lookup";
import type { Settings } from "../host/settings/settings";

export interface ProjectOptions extends Partial<Reach> {
  /** With this, that file's settings apply everywhere. */
  readonly settingsPath?: string | undefined;
}

/** A file, which need not exist, with the settings that apply to it. */
export interface FoundFile {
  /** As the user would write it. */
  readonly path: string;
  readonly folder: Folder;
  readonly name: string;
  readonly settings: Settings;
}

/** The files and settings of one run. */
export class Project {
  readonly checkout: Checkout;
  readonly settings: SettingsLookup;

  constructor(options: ProjectOptions = {}) {
    this.checkout = new Checkout(options);
    this.settings = new SettingsLookup(this.checkout, options.settingsPath);
  }

  locate(path: string): FoundFile {
    const { folder, name } = this.checkout.folders.split(path);
    return { path, folder, name, settings: this.settings.settingsIn(folder) };
  }
}
