import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { BASELINE_VERSION, tally, type BaselineEntry } from "../../lint/baseline";
import { Failure, ioFailure } from "../failure";
import { parseJson } from "../settings/json";
import { validateAgainst, type Schema } from "../settings/validate";
import type { Checkout } from "./checkout";
import { readSettingsText } from "./read";
import { mayExist } from "./system";
import { createFile, replaceFile } from "./write";

const TEXT = { type: "string" };
const ENTRY: Schema = {
  type: "object",
  properties: { path: TEXT, rule: TEXT, code: TEXT, line: TEXT, count: { type: "integer" } },
  required: ["path", "rule", "code", "line", "count"],
};
const SCHEMA: Schema = {
  type: "object",
  properties: { version: { type: "integer" }, findings: { type: "array", items: ENTRY } },
  required: ["version", "findings"],
};

export class BaselineFile {
  private readonly folder: string;

  constructor(
    readonly path: string,
    private readonly checkout: Checkout,
  ) {
    this.folder = checkout.folders.realPathOf(dirname(path));
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  /** Gives the name of a file in the baseline, which holds wherever larkit is run from. */
  nameOf(file: string): string {
    // The current folder is a real path, but a shell's `$PWD` may reach it through a link.
    const { folder, name } = this.checkout.folders.split(file);
    return relative(this.folder, isAbsolute(file) ? join(folder.realPath, name) : file).replaceAll(sep, "/");
  }

  pathOf(name: string): string {
    return resolve(this.folder, name);
  }

  /** Only a file that is surely gone gives false. */
  mayHave(name: string): boolean {
    const path = this.pathOf(name);
    return mayExist(path) || this.checkout.hiderOf(path) !== null;
  }

  read(): readonly BaselineEntry[] {
    if (!this.exists)
      throw new Failure(`there is no baseline ${this.path}; add \`--update-baseline\` to make it`);
    this.checkout.demandIfLinked(this.path, "read");
    const contents = parseJson(readSettingsText(this.path, this.path), this.path);
    const { version } = Object(contents) as { version?: unknown };
    if (typeof version === "number" && version > BASELINE_VERSION) {
      throw new Failure(
        `${this.path}: its format version is ${version}, and this larkit reads up to ${BASELINE_VERSION}; upgrade larkit`,
      );
    }
    validateAgainst(SCHEMA, contents, this.path);
    return (contents as { findings: BaselineEntry[] }).findings;
  }

  write(entries: readonly BaselineEntry[]): void {
    const text = baselineText(entries);
    this.checkout.demandIfLinked(this.path, "write");
    try {
      if (this.exists) return replaceFile(this.path, text, statSync(this.path));
      createFile(this.path, text);
    } catch (error) {
      throw ioFailure("write", this.path, error);
    }
  }
}

/** The text has one entry to a line, which merges well. */
export function baselineText(entries: readonly BaselineEntry[]): string {
  const lines = tally(entries).map((entry) => `\n    ${JSON.stringify(entry)}`);
  return `{\n  "version": ${BASELINE_VERSION},\n  "findings": [${lines.join(",")}\n  ]\n}\n`;
}
