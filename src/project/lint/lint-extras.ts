/** The parts of linting that need the evaluator. They are a bundle of their own, which most runs never load. */
import { isStarlarkFileName } from "../../bazel/file-kinds";
import { splitPath } from "../../files/file-tree";
import type { Witness } from "../../host/cache/witness";
import { fromHere } from "../../host/disk/folders";
import { readSource } from "../../host/disk/read";
import { Failure } from "../../host/failure";
import { HEAP } from "../../host/heap";
import { customRule } from "../../lint/custom-rule";
import type { Rule } from "../../lint/rule";
import { chooseRules, RuleSet } from "../../lint/rule-set";
import { RULES } from "../../lint/rules.generated";
import { PROVED_FIXES, WIDE_VISIBILITY, type CustomRule } from "../../lint/settings";
import { fixByProof, usersByName } from "../../refactor/refactorings/lint-fixes";
import { Usage } from "../../refactor/refactorings/tighten";
import { WorkspaceOutline } from "../../semantics/workspace-outline";
import { Budget, RunBudget, type BudgetOptions } from "../../starlark/budget";
import { DEFAULT_RUN_LIMITS } from "../../starlark/limits";
import { SourceError } from "../../text/diagnostic";
import { remember } from "../../text/remember";
import type { Source } from "../../text/source";
import type { Package } from "../../workspace/graph/package";
import { LoadedWorkspace } from "../../workspace/workspace";
import { loadRe2 } from "../edit/edit-task";
import { findWorkspace, type WorkspaceOnDisk } from "../open-workspace";
import type { Project } from "../project";
import { workbenchOf } from "../workbench";
import type { LintJob } from "./lint-task";

/** All the custom rules that run on one thread share a budget. */
const budgets = new WeakMap<BudgetOptions, Budget>();

/** A rule that fails is a fault of the settings, and not a finding in the file that it was given. */
export function loadCustomRule(
  { name, file }: CustomRule,
  limits: BudgetOptions = {},
  witness?: Witness,
): Rule {
  const budget = budgets.get(limits) ?? new Budget({ ...limits, heap: HEAP }, DEFAULT_RUN_LIMITS);
  budgets.set(limits, budget);
  const guarded = <T>(work: () => T, on = ""): T => {
    try {
      return work();
    } catch (error) {
      throw error instanceof SourceError
        ? new Failure(`the rule \`${name}\` failed${on}: ${error.message}`)
        : error;
    }
  };
  if (!isStarlarkFileName(file.replace(/.*[\\/]/, "")))
    throw new Failure(`the file of the rule \`${name}\` must be named as Starlark, such as \`${name}.star\``);
  const print = (text: string): void => {
    witness?.spoil();
    process.stderr.write(`${name}: ${JSON.stringify(text)}\n`);
  };
  const rule = guarded(() => {
    const { source } = witness?.readLasting(fromHere(file)) ?? readSource(fromHere(file));
    return customRule(name, source, { budget, print }, loadRe2);
  });
  return {
    ...rule,
    nodes: {
      File: (node, context) =>
        guarded(() => rule.nodes?.File?.(node, context), ` on ${context.tree.source.path}`),
    },
  };
}

/** Gives the jobs, with what the target graph adds to those for BUILD files. */
export function withGraph(project: Project, jobs: readonly LintJob[], limits: BudgetOptions): LintJob[] {
  const budget = new RunBudget({ ...limits, heap: HEAP });
  const enrichers = new Map<string, (job: LintJob, path: string) => LintJob>();
  return jobs.map((job) => {
    const { place, lint, text } = job;
    if (!place || place.isBuck || lint.kind !== "build" || text !== undefined) return job;
    try {
      const enrich = remember(enrichers, place.root, () =>
        enricherFor(findWorkspace(project, place.root), budget),
      );
      return enrich(job, place.path);
    } catch (error) {
      // What does not load has no graph. `verify` says why.
      if (error instanceof SourceError) return job;
      throw error;
    }
  });
}

function enricherFor(found: WorkspaceOnDisk, budget: Budget): (job: LintJob, path: string) => LintJob {
  const workspace = new LoadedWorkspace(found.files, { ...found.options, budget });
  const workbench = workbenchOf(found, workspace);
  const others = new WorkspaceOutline(found.files, { declarationsIn: () => workspace.repositories.own });
  const isPublished = Boolean(workspace.repositories.declarationsOf(workspace.main)?.module?.version);
  let usage: Usage | undefined;
  const usersOf = (owner: Package, source: Source): ReturnType<typeof usersByName> => {
    usage ??= new Usage(workbench);
    return usersByName(usage, owner, source);
  };
  return (job, path) => {
    const [folder, name] = splitPath(path);
    const source = workbench.layout.buildFileIn(folder) === name ? found.files.read(path) : null;
    if (!source) return job;
    const { choice } = job.lint;
    const runs = (wanted: readonly string[]): Rule[] =>
      chooseRules(
        RULES.filter((rule) => wanted.includes(rule.name)),
        choice,
      ).map(({ rule }) => rule);
    const fixable = job.fixes === "none" ? [] : runs(PROVED_FIXES);
    const owner = workspace.package(workspace.main.package(folder));
    if (!owner) return job;
    const input = {
      rules: new RuleSet(fixable, choice, "build"),
      settings: job.lint,
      location: { workspace: others, path, package: folder },
    };
    const proved =
      fixable.length > 0
        ? { ...fixByProof(workbench, owner, source, input, job.fixes === "all"), from: source.text }
        : undefined;
    const users = runs([WIDE_VISIBILITY]).length > 0 ? usersOf(owner, source) : undefined;
    const counted = users && new Map([...users].filter(([, { isPublic }]) => !(isPublic && isPublished)));
    return { ...job, proved, lint: { ...job.lint, usersByName: counted } };
  };
}
