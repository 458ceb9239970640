/** Which rules run, and how. All of this is plain data, so that it can cross threads. */
import type { BuildtoolsRelease } from "../bazel/buildtools";
import type { FileKind } from "../bazel/file-kinds";
import type { Tables } from "../bazel/tables";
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

/** `auto` is Bazel's dialect for its kinds of file, except in a Buck workspace. */
export type Dialect = "auto" | "bazel" | "other";

export interface RuleSetting {
  readonly severity?: Severity | "off";
  readonly options?: Options;
}

/** A rule in Starlark. It runs unless `rules` turns it off. */
export interface CustomRule {
  readonly name: string;
  /** Absolute. */
  readonly file: string;
}

export interface RuleChoice {
  readonly presets: readonly Preset[];
  /** The rules of this preset do not run merely because one of `presets` includes it. */
  readonly exceptPreset?: Preset | undefined;
  readonly rules: ReadonlyMap<string, RuleSetting>;
  readonly custom?: readonly CustomRule[] | undefined;
  /** Run just these, whatever the presets and severities say. */
  readonly select?: readonly string[] | undefined;
  readonly ignore?: readonly string[] | undefined;
}

export interface LintSettings {
  readonly kind: FileKind;
  readonly tables: Tables;
  readonly choice: RuleChoice;
  readonly dialect: Dialect;
  readonly buildtools?: BuildtoolsRelease | undefined;
  /** Further names that the dialect predeclares. */
  readonly globals: readonly string[] | undefined;
  /** From the graph: for each call that is visible more widely than needed, by its name, the packages that use it. */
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
  return [...(preset === null ? [] : [preset]), ...alsoIn].flatMap((each) =>
    [each, INCLUDED_BY[each] ?? []].flat(),
  );
}

export const WIDE_VISIBILITY = "wide-visibility";

/** Their fixes are made by `graph.ts`, which evaluates the package before and after. */
export const PROVED_FIXES: readonly string[] = [
  "top-level-comprehension",
  "deps-variable",
  "computed-name",
  "split-label",
];
