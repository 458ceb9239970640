/** Which names stand for a rule, or for a function that calls one, as buildifier tells them. */
import { follows } from "../../bazel/buildtools";
import type { Analysis } from "../analysis";
import type { Outline } from "../names/outline";

const DECLARE_NO_TARGET = [
  "existing_rule",
  "existing_rules",
  "exports_files",
  "glob",
  "package_name",
  "repository_name",
];

/** Searches the call graph from one of the file's top-level names, across loads, and gives the first rule in it. */
export function ruleReachedFrom(analysis: Analysis, start: string): string | undefined {
  return analysis.once(`rule reached from ${start}`, () => search(analysis, start));
}

function search(analysis: Analysis, start: string): string | undefined {
  const { location, settings } = analysis;
  const makers = follows(settings.buildtools, "symbolicMacrosAreRules") ? ["rule", "macro"] : ["rule"];
  const skipsAnnotated = follows(settings.buildtools, "overlooksAnnotatedVariables");
  const harmless = analysis.once("reach no rule", () => new Set<object>());
  const seen = new Set<object>();
  const pending: [Outline, string][] = [[analysis.outline, start]];
  for (const [file, name] of pending) {
    if (name.startsWith("native.") && !DECLARE_NO_TARGET.includes(name.slice("native.".length))) return name;
    const global = file.globals.get(name);
    if (!global || seen.has(global) || harmless.has(global)) continue;
    seen.add(global);
    if (skipsAnnotated && file.annotated.has(name)) continue;
    if (global.kind === "value" && makers.includes(global.madeBy)) return name;
    if (global.kind === "alias") pending.push([file, global.name]);
    if (global.kind === "function") for (const callee of global.callees) pending.push([file, callee]);
    const loaded =
      global.kind === "loaded" && location?.workspace.outlineOf(global.module, file.place.package);
    if (loaded) pending.push([loaded, global.name]);
  }
  for (const global of seen) harmless.add(global);
  return undefined;
}
