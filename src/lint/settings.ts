/** Which rules run, and how. All of this is plain data, so that it can cross threads. */
import type { FileKind } from "../bazel/file-kinds";
import type { Tables } from "../bazel/tables";
import type { Severity } from "../text/diagnostic";
import type { Options, Preset } from "./rule";

export const PRESETS: readonly Preset[] = ["recommended", "buildifier"];

/** `auto` is Bazel's dialect for its kinds of file, except in a Buck workspace. */
export type Dialect = "auto" | "bazel" | "other";

export interface RuleSetting {
  readonly severity?: Severity | "off";
  readonly options?: Options;
}

export interface RuleChoice {
  readonly presets: readonly Preset[];
  readonly rules: ReadonlyMap<string, RuleSetting>;
  /** Run just these, whatever the presets and severities say. */
  readonly select?: readonly string[] | undefined;
  readonly ignore?: readonly string[] | undefined;
}

export interface LintSettings {
  readonly kind: FileKind;
  readonly tables: Tables;
  readonly choice: RuleChoice;
  readonly dialect: Dialect;
  /** Further names that the dialect predeclares. */
  readonly globals: readonly string[] | undefined;
}

export const DEFAULT_CHOICE: RuleChoice = { presets: ["recommended"], rules: new Map() };

export function presetsOf(preset: Preset | null): readonly Preset[] {
  if (preset === null) return [];
  return preset === "buildifier" ? ["buildifier", "recommended"] : [preset];
}
