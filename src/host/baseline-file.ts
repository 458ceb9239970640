import { existsSync, statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { BASELINE_VERSION, tally, type BaselineEntry } from "../lint/baseline";
import { Failure, ioFailure } from "./failure";
import { readSettingsText } from "./read";
import { parseJson } from "./settings/json";
import { validateAgainst, type Schema } from "./settings/validate";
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

  constructor(readonly path: string) {
    this.folder = dirname(resolve(path));
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  /** How the baseline names a file, so that it holds wherever larkit is run from. */
  nameOf(file: string): string {
    return relative(this.folder, file).replaceAll(sep, "/");
  }

  hasFile(name: string): boolean {
    return existsSync(resolve(this.folder, name));
  }

  read(): readonly BaselineEntry[] {
    if (!this.exists)
      throw new Failure(`there is no baseline ${this.path}; add \`--update-baseline\` to make it`);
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

  /** One entry to a line, which merges well. */
  write(entries: readonly BaselineEntry[]): void {
    const lines = tally(entries).map((entry) => `\n    ${JSON.stringify(entry)}`);
    const text = `{\n  "version": ${BASELINE_VERSION},\n  "findings": [${lines.join(",")}\n  ]\n}\n`;
    try {
      if (this.exists) return replaceFile(this.path, text, statSync(this.path));
      createFile(this.path, text);
    } catch (error) {
      throw ioFailure("write", this.path, error);
    }
  }
}
