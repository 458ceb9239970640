/** The findings of an open document, as `larkit lint` and `larkit verify --all-branches` would give them. */
import { resolve } from "node:path";
import type { FormatSettings } from "../../format/format";
import { placeOf } from "../../host/disk/folders";
import { lintTree, toDiagnostics, type LintInput } from "../../lint/engine";
import { RuleSet } from "../../lint/rule-set";
import { RULES } from "../../lint/rules.generated";
import type { RuleChoice } from "../../lint/settings";
import { withFurther } from "../../project/lint/lint";
import { customRulesOf } from "../../project/lint/lint-task";
import { verifyTargets } from "../../project/verify";
import { diagnose, SourceError, type Diagnostic } from "../../text/diagnostic";
import { Locator } from "../../workspace/locate";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Document } from "../editor";
import { isUsersError, unlessBroken } from "../files/home";
import { FILE_START } from "../files/places";
import { Scene } from "../meaning/scene";
import { askInSlices, type Pace } from "../pacing";

export interface Setup extends LintInput {
  readonly format: FormatSettings;
}

const RULE_SETS = new WeakMap<RuleChoice, Map<string, RuleSet>>();

/** Gives undefined for a file that the settings exclude, and throws if they are broken. */
export function setupOf({ path, home }: Document): Setup | undefined {
  const { folder, name, settings: found } = home.project.locate(path);
  if (found.excludes(folder, name)) return undefined;
  const settings = found.lintSettings(folder, name, {});
  const { choice, kind } = settings;
  const byKind = RULE_SETS.get(choice) ?? new Map<string, RuleSet>();
  const rules = byKind.get(kind) ?? new RuleSet([...RULES, ...customRulesOf(choice, {})], choice, kind);
  RULE_SETS.set(choice, byKind.set(kind, rules));
  const place = home.isWorkspace ? placeOf(folder, name) : null;
  const location = place && { ...place, workspace: home.outline };
  return { rules, settings, location, format: found.formatSettings(folder, name) };
}

/** These need no evaluation. A file that does not parse has just its syntax error. */
export function quickFindings(document: Document): readonly Diagnostic[] {
  const { tree, error, source } = document.file;
  try {
    const setup = setupOf(document);
    if (!setup) return [];
    return error ? [error] : toDiagnostics(source, lintTree(tree, setup));
  } catch (failure) {
    return [...(error ? [error] : []), hindrance(document, failure)];
  }
}

/** Adds what `verify` finds in the document. Those of a .bzl file are what keeps it from loading. */
export async function allFindings(
  document: Document,
  quick: readonly Diagnostic[],
  pace: Pace,
): Promise<readonly Diagnostic[]> {
  const { home, file, path } = document;
  if (file.error || !home.isWorkspace || !unlessBroken(() => setupOf(document))) return quick;
  try {
    const found = await askInSlices(home, (workspace) => verifyDocument(document, workspace), pace);
    return withFurther(
      quick,
      found.filter((each) => resolve(each.path) === path),
    );
  } catch (failure) {
    return [...quick, hindrance(document, failure)];
  }
}

function verifyDocument({ home, file, path }: Document, workspace: LoadedWorkspace): readonly Diagnostic[] {
  const { role, label, ownPackage } = Scene.ofPath(home, workspace, file, home.pathOf(path));
  if (role === "bzl" && label) {
    const { problem, lapses = [] } = unlessBroken(() => workspace.modules.get(label)) ?? {};
    const locator = new Locator(workspace);
    return [...lapses, ...(problem ? [problem] : [])].map((each) => locator.diagnose(each));
  }
  if (!ownPackage && role !== "module" && role !== "workspace") return [];
  const patterns = ownPackage ? [`${ownPackage.id.text}:all`] : [];
  return verifyTargets(home.opened(workspace), patterns, { allBranches: true }).diagnostics;
}

/** Says at the top of a document why it was not checked, so that silence never looks like success. */
function hindrance({ file, path }: Document, failure: unknown): Diagnostic {
  if (!isUsersError(failure)) throw failure;
  if (failure instanceof SourceError && resolve(failure.diagnostic.path) === path) return failure.diagnostic;
  const message = `this file is not fully checked: ${failure.message}`;
  return diagnose(file.original, FILE_START, { rule: "setup", severity: "error", message });
}
