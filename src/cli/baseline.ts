import { BaselineFile } from "../host/baseline-file";
import { Failure } from "../host/failure";
import type { LintJob } from "../host/lint-task";
import { canBeBaselined, entryOf, excused, type BaselineEntry } from "../lint/baseline";
import { chooseRules } from "../lint/rule-set";
import { RULES } from "../lint/rules.generated";
import type { Diagnostic } from "../text/diagnostic";
import type { LintFlags } from "./linting";

type Filter = (
  found: readonly Diagnostic[],
  linted: readonly LintJob[],
) => { diagnostics: readonly Diagnostic[]; baselined: number };

/** Reads the baseline at once, so that a bad one stops the run before any file is fixed. */
export function applyBaseline(flags: LintFlags): Filter {
  const updates = flags["update-baseline"] === true;
  if (flags.baseline === undefined) {
    if (updates) throw new Failure("`--update-baseline` needs `--baseline FILE`");
    return (diagnostics) => ({ diagnostics, baselined: 0 });
  }
  const file = new BaselineFile(flags.baseline);
  const stored = updates && !file.exists ? [] : file.read();

  return (found, linted) => {
    const entries = new Map(
      found
        .filter(canBeBaselined)
        .map((diagnostic) => [diagnostic, entryOf(diagnostic, file.nameOf(diagnostic.path))]),
    );
    const today = [...entries.values()];
    if (updates) file.write([...stored.filter(wasNotLookedFor(file, linted, flags)), ...today]);
    const known = updates ? new Set(today) : excused(stored, today);
    const isNew = (diagnostic: Diagnostic): boolean => {
      const entry = entries.get(diagnostic);
      return !entry || !known.has(entry);
    };
    return { diagnostics: found.filter(isNew), baselined: known.size };
  };
}

/** An update over some files, or with some rules, keeps the entries of all others. */
function wasNotLookedFor(
  file: BaselineFile,
  linted: readonly LintJob[],
  flags: LintFlags,
): (entry: BaselineEntry) => boolean {
  const choices = new Map(linted.map(({ path, lint }) => [file.nameOf(path), lint.choice]));
  return ({ path, rule }) => {
    const choice = choices.get(path);
    if (!choice) return file.hasFile(path);
    const known = RULES.filter(({ name }) => name === rule);
    if (flags.preset !== undefined) return chooseRules(known, choice).length === 0;
    return choice.select?.includes(rule) === false || choice.ignore?.includes(rule) === true;
  };
}
