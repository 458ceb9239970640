/** Which rules run, and how. All of this is plain data, so that it can cross threads. */
import type { AnalysisSettings } from "../semantics/analysis";
import type { Severity } from "../text/diagnostic";
import type { Options, Preset, RuleDefinition } from "./rule";

export const PRESETS: readonly Preset[] = [
  "recommended",
  "buildifier",
  "damp",
  "pigweed",
  "hermetic",
  "kleaf",
  "macros",
  "types",
  "docs",
];

export type { Dialect } from "../semantics/analysis";

export interface RuleSetting {
  readonly severity?: Severity | "off";
  readonly options?: Options;
}

/** A rule in Starlark. It runs unless `rules` turns it off. */
export interface CustomRule {
  readonly name: string;
  /** The path is absolute. */
  readonly file: string;
}

export interface RuleChoice {
  readonly presets: readonly Preset[];
  /** The rules of this preset do not run merely because one of `presets` includes it. */
  readonly exceptPreset?: Preset | undefined;
  readonly rules: ReadonlyMap<string, RuleSetting>;
  readonly custom?: readonly CustomRule[] | undefined;
  /** Just these rules run, whatever the presets and severities say. */
  readonly select?: readonly string[] | undefined;
  readonly ignore?: readonly string[] | undefined;
}

export interface LintSettings extends AnalysisSettings {
  readonly choice: RuleChoice;
  /** For each call that is visible more widely than needed, by its name, the graph gives the packages that use it. */
  readonly usersByName?:
    ReadonlyMap<string, { readonly isPublic: boolean; readonly users: readonly string[] }> | undefined;
}

export const DEFAULT_CHOICE: RuleChoice = { presets: ["recommended"], rules: new Map() };

const INCLUDED_BY: Readonly<Partial<Record<Preset, Preset>>> = {
  buildifier: "recommended",
  hermetic: "kleaf",
};

export function presetsOf({
  preset,
  alsoIn = [],
}: Pick<RuleDefinition, "preset" | "alsoIn">): readonly Preset[] {
  const own = preset === null ? alsoIn : [preset, ...alsoIn];
  return own.flatMap((each) => {
    const wider = INCLUDED_BY[each];
    return wider ? [each, wider] : [each];
  });
}

export const WIDE_VISIBILITY = "wide-visibility";

/** The fixes of these rules are made by a refactoring, which evaluates the package before and after. */
export const PROVED_FIXES: readonly string[] = [
  "top-level-comprehension",
  "deps-variable",
  "computed-name",
  "split-label",
];
