/** Follows names to their definitions, but only where there is no doubt about them. */
import { hasLoadableEnding } from "../../bazel/file-kinds";
import { labelProblem } from "../../bazel/label-syntax";
import { pathOfLabel, type FilePlace } from "../../bazel/labels";
import type { Def, Identifier, LoadSymbol } from "../../syntax/nodes";
import { isLoad } from "../../syntax/statements";
import { remember } from "../../text/remember";
import type { Analysis } from "../analysis";
import { outlineParameters, type Outline, type ParameterOutline } from "./outline";

/** This is enough for any real chain of aliases and loads, and it ends a circular one. */
export const MOST_STEPS = 32;

/** The file that Bazel would load, if it is surely this one. */
export function surelyLoaded(analysis: Analysis, label: string, from?: Outline): Outline | null {
  const { location } = analysis;
  const sure = sureLabel(analysis, label);
  return location && sure ? location.workspace.outlineOf(sure, (from?.place ?? location).package) : null;
}

/** The place of the file that Bazel would load, if that is sure. The file need not exist. */
export function surePlaceOf(analysis: Analysis, label: string): FilePlace | null {
  const { location } = analysis;
  const sure = sureLabel(analysis, label);
  return location && sure ? pathOfLabel(sure, location.package) : null;
}

/** Other tools find files by other rules, and `@//` is another repository when this workspace is a dependency. */
function sureLabel({ bazelFile, location }: Analysis, written: string): string | undefined {
  if (!location || bazelFile?.isTemplate !== false) return undefined;
  const label = location.workspace.withoutOwnName(written);
  const isSure = !label.startsWith("@") && hasLoadableEnding(label) && labelProblem(label) === undefined;
  return isSure ? label : undefined;
}

/** The file whose names every BUILD file of the workspace sees. Other kinds of file have none. */
export function preludeOf(analysis: Analysis): Outline | null {
  return analysis.bazelFile?.role === "build" ? (analysis.location?.workspace.prelude ?? null) : null;
}

/** Whether a name has the meaning that Bazel gives it, rather than one from the file or the prelude. */
export function isBazelsOwn(analysis: Analysis, name: Identifier): boolean {
  return analysis.isBazel && analysis.isBuiltIn(name) && preludeOf(analysis)?.globals.has(name.name) !== true;
}

/** The parameters of the `def` that a name stands for. */
export function parametersOf(analysis: Analysis, use: Identifier): readonly ParameterOutline[] | undefined {
  const binding = analysis.scopes.bindingOf(use);
  if (!binding)
    return analysis.bazelFile?.isTemplate ? undefined : follow(analysis, preludeOf(analysis), use.name);
  const by = binding.sites.length === 1 ? binding.sites[0]?.by : undefined;
  // Above its definition, a name in a BUILD or WORKSPACE file can still mean a built-in.
  if (!by || (by.start > use.start && analysis.bazelFile?.role !== "bzl" && by.kind !== "Def"))
    return undefined;
  if (by.kind === "Def") return parametersOfDef(analysis, by);
  if (by.kind === "LoadSymbol")
    return follow(analysis, surelyLoaded(analysis, moduleOf(analysis, by)), by.name.value);
  const isAlias =
    by.kind === "Assignment" && by.value.kind === "Identifier" && binding.scope === analysis.scopes.file;
  return isAlias ? follow(analysis, analysis.outline, use.name) : undefined;
}

/** The label that a symbol is loaded from, or the empty string for a load within a block. */
export function moduleOf(analysis: Analysis, symbol: LoadSymbol): string {
  return analysis.once("modules of symbols", modulesOfSymbols).get(symbol) ?? "";
}

function modulesOfSymbols({ tree }: Analysis): Map<LoadSymbol, string> {
  const modules = new Map<LoadSymbol, string>();
  for (const load of tree.root.body)
    if (isLoad(load)) for (const symbol of load.symbols) modules.set(symbol, load.module.value);
  return modules;
}

function outlinedDefs(): Map<Def, readonly ParameterOutline[]> {
  return new Map();
}

function parametersOfDef(analysis: Analysis, def: Def): readonly ParameterOutline[] {
  return remember(analysis.once("outlined functions", outlinedDefs), def, () =>
    outlineParameters(def.parameters),
  );
}

function follow(
  analysis: Analysis,
  start: Outline | null,
  first: string,
): readonly ParameterOutline[] | undefined {
  let file = start;
  let name = first;
  for (let step = 0; file && step < MOST_STEPS && !file.redefined.has(name); step++) {
    const global = file.globals.get(name);
    if (!global || global.kind === "value") break;
    if (global.kind === "function") return global.parameters;
    if (global.kind === "loaded") file = surelyLoaded(analysis, global.module, file);
    name = global.name;
  }
  return undefined;
}
