/** One model: a folder with a manifest, the symbols that were taken from the real rule set, and our own Starlark. */
import { matchesPath } from "../../bazel/globs";
import { compareVersions } from "../../bazel/module-names";
import { kindOfEntry, type FileTree } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { SYMBOLS_FILE, type Description, type RuleDescription, type Symbols } from "./descriptions";
import { MANIFEST_FILE, readJsonObject, readManifest, type Manifest } from "./manifest";
import { readSymbols } from "./read-symbols";

const NO_SYMBOLS: Symbols = { versions: [], files: {}, symbols: {} };

/** Nothing is read until something asks for it. */
export class Model {
  private loadedManifest: Manifest | undefined;
  private loadedSymbols: Symbols | undefined;
  private readonly rulesByKind = new Map<string, RuleDescription[]>();

  constructor(
    readonly name: string,
    readonly files: FileTree,
    readonly isBuiltIn: boolean,
  ) {}

  get manifest(): Manifest {
    if (!this.loadedManifest) {
      const source = this.files.read(MANIFEST_FILE);
      this.loadedManifest = source ? readManifest(source) : { names: [this.name] };
    }
    return this.loadedManifest;
  }

  /** Whether a release lies outside those that it describes. Its further parts, such as `.bcr.1`, do not count. */
  lacksVersion(version: string): boolean {
    const { versions } = this.manifest;
    const release = /^\d+(\.\d+){0,2}/.exec(version)?.[0];
    if (!versions || release === undefined) return false;
    return compareVersions(release, versions.to) > 0 || compareVersions(release, versions.from) < 0;
  }

  /** Gives the key under which a file's symbol was taken. */
  keyOf(path: string, name: string): string | undefined {
    return own(own(this.symbols.files, path) ?? {}, name);
  }

  symbolNamesIn(path: string): string[] {
    return Object.keys(own(this.symbols.files, path) ?? {});
  }

  description(key: string): Description | undefined {
    return own(this.symbols.symbols, key);
  }

  /** Lists the files of our own Starlark that may define a symbol: its own, and those that export the same value. */
  starlarkFilesFor(path: string, name: string): string[] {
    const key = this.keyOf(path, name);
    const standIns = Object.entries(this.manifest.standIns ?? {}).filter(([glob]) => matchesPath(glob, path));
    const exporters = Object.keys(this.symbols.files).filter(
      (each) => key !== undefined && this.keyOf(each, name) === key,
    );
    const all = new Set([path, ...standIns.map(([, file]) => file), ...exporters]);
    return [...all].filter((each) => kindOfEntry(this.files, each) === "file");
  }

  /** Lists the rules and macros that declare a kind of rule, under whatever name they are exported. */
  rulesOfKind(kind: string): readonly RuleDescription[] {
    return remember(this.rulesByKind, kind, () =>
      Object.entries(this.symbols.symbols).flatMap(([key, each]) =>
        isRule(each) && each.kind === kind && (each.is === "rule" || key.replace(/#.*/, "") === kind)
          ? [each]
          : [],
      ),
    );
  }

  private get symbols(): Symbols {
    if (!this.loadedSymbols) {
      const source = this.files.read(SYMBOLS_FILE);
      // The tests check larkit's own files.
      const read = this.isBuiltIn ? readJsonObject : readSymbols;
      this.loadedSymbols = { ...NO_SYMBOLS, ...(source && read(source)) };
    }
    return this.loadedSymbols;
  }
}

export function isRule(description: Description | undefined): description is RuleDescription {
  return typeof description === "object" && (description?.is === "rule" || description?.is === "macro");
}

/** A name such as `constructor` must find nothing. */
function own<Item>(record: Readonly<Record<string, Item>>, key: string): Item | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}
