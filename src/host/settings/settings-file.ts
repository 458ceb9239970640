/** What a settings file may hold. `starlarkrc.schema.json` is generated from these types, and checks the file. */
import type { BuildtoolsRelease } from "../../bazel/buildtools";
import type { FileKind } from "../../bazel/file-kinds";
import type { TableDefinitions } from "../../bazel/tables";
import type { LineEndings } from "../../format/format";
import type { Preset } from "../../lint/rule";
import type { Dialect, RuleSetting } from "../../lint/settings";

/** Settings for larkit. Globs are written as in .gitignore, from this file's folder, and may use {a,b}. */
export interface SettingsFile extends FileSettings {
  /** The schema that an editor checks this file against. */
  readonly $schema?: string;
  /** Settings files to start from. Later ones, and then this one, go over earlier ones. Their globs and paths start at the folder of the file that larkit found. */
  readonly $import?: readonly string[] | string;
  /** Globs of files and folders to leave alone, even when they are named on the command line. */
  readonly exclude?: readonly string[];
  /** The kind of the files that each glob matches; the last match wins. Searches of folders find these files too. */
  readonly fileKinds?: Readonly<Record<string, FileKind>>;
  /** For `query` and `verify`: the folder of each external repository that is on disk, from this file's folder. */
  readonly repositories?: Readonly<Record<string, string>>;
  /** For `query` and `verify`: the folders of your own models of rule sets, from this file's folder. */
  readonly models?: readonly string[];
  /** Settings for some files only. Each one that matches applies, in order. */
  readonly overrides?: readonly Override[];
}

export interface FileSettings {
  /** The release of buildifier and buildozer whose results larkit gives; `8.2.1` by default. */
  readonly buildtools?: BuildtoolsRelease;
  /** `auto`, the default, keeps the line ending that most of a file's lines have. */
  readonly lineEndings?: LineEndings;
  /** Replaces the built-in attribute tables: the tables, or the path of a buildifier tables file. */
  readonly tables?: TableDefinitions | string;
  /** Adds to the attribute tables: the tables, or the path of a buildifier tables file. */
  readonly addTables?: TableDefinitions | string;
  /** The sets of lint rules to run; `recommended` by default. */
  readonly presets?: readonly Preset[];
  /** For single rules: a severity, or an object with a `severity` and `options`. */
  readonly rules?: RuleSettings;
  /** The project's own lint rules: from each one's name to its Starlark file, or to that with a `severity` and `options`. */
  readonly customRules?: Readonly<Record<string, string | CustomRuleSetting>>;
  /** Whether Bazel's globals and restrictions hold. With `auto`, they do in its kinds of file, outside Buck workspaces. */
  readonly dialect?: Dialect;
  /** Further names that files may use without defining them. */
  readonly globals?: readonly string[];
}

export interface CustomRuleSetting {
  /** From the settings file's folder. */
  readonly file: string;
  /** `warning` by default. */
  readonly severity?: "off" | "warning" | "error";
  /** Lists of words that the rule can read. */
  readonly options?: Readonly<Record<string, readonly string[]>>;
}

export interface RuleSettings {
  readonly [rule: string]: RuleSetting | NonNullable<RuleSetting["severity"]>;
}

export interface Override extends FileSettings {
  /** Globs of the files that this applies to. */
  readonly files: readonly string[] | string;
}
