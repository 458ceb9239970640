/** The narrowest visibility that today's users of each target need. */
import { setupTargetsOf } from "../references/setup";
import { findKeyword } from "../../syntax/calls";
import { remember } from "../../text/remember";
import { plural } from "../../text/spelling";
import { reach } from "../../workspace/graph/algorithms";
import { labelsIn } from "../../workspace/graph/attribute";
import { ALL_EDGES, forEachEdge } from "../../workspace/graph/edges";
import type { Label, PackageId } from "../../workspace/graph/labels";
import { ruleOrSelf, type Package, type Rule, type Target } from "../../workspace/graph/package";
import { isVisible, visibilityOf } from "../../workspace/graph/visibility";
import { callAt } from "../../workspace/locate";
import { lineOfCall, targetsByCall } from "../plan/calls";
import { visibilityCommand } from "../plan/grants";
import { provedSteps } from "../plan/local-edits";
import { Plan } from "../plan/plan";
import { unlessRefused } from "../plan/refusal";
import { prove, type Proof } from "../proof/proof";
import { Keepers } from "../references/keepers";
import { labelsWrittenIn } from "../references/written-labels";
import type { Workbench } from "../workbench";

export interface Narrowing {
  /** The line of the call. */
  readonly line: number;
  readonly isPublic: boolean;
  /** The packages that use its targets, in order. */
  readonly users: readonly string[];
}

export class Usage {
  private readonly users = new Map<Target, Set<PackageId>>();
  /** The targets that a .bzl file, a module or a flag names, so that other repositories may come to depend on them. */
  private readonly pinned = new Set<Target | undefined>();

  constructor(private readonly workbench: Workbench) {
    const { workspace, packages } = workbench;
    const declared = (label: Label): Target | undefined => {
      const target = label.package.repository.isMain ? workspace.find(label) : undefined;
      return target && ruleOrSelf(target);
    };
    for (const rule of packages.flatMap(({ rules }) => rules)) {
      const note = (label: Label): void => {
        const target = declared(label);
        if (!target) return;
        this.addUser(target, rule.owner.id);
        if (rule.macro) this.addUser(target, rule.macro.definedIn);
      };
      forEachEdge(rule, workspace, ALL_EDGES, note);
      if (rule.ruleClass.name === "toolchain")
        for (const label of labelsIn(rule.attributes.get("toolchain") ?? null))
          this.pinned.add(declared(label));
    }
    const plan = new Plan(workbench);
    // A label may go into a function that is not on disk, and leave no edge.
    const owners = new Map(packages.map((owner) => [owner.buildFile.path, owner]));
    for (const path of workbench.starlarkFiles) {
      const owner = owners.get(path);
      const labels = unlessRefused(() => labelsWrittenIn(workbench, path, plan.tree(path).root)) ?? [];
      for (const target of labels.flatMap((label) => declared(label) ?? [])) {
        if (owner) this.addUser(target, owner.id);
        else this.pinned.add(target);
      }
    }
    for (const target of setupTargetsOf(workspace)) this.pinned.add(target);
    for (const target of new Keepers(plan).usedFromOutside()) this.pinned.add(ruleOrSelf(target));
    // A repository that is on disk, or that an extension makes, may lead back.
    const dependenciesOf = (target: Target): Target[] => {
      const labels: Label[] = [];
      forEachEdge(target, workspace, ALL_EDGES, (label) => labels.push(label));
      const isOurs = ({ package: home }: Label): boolean => home.repository.isMain;
      if (!isOurs(target.label)) for (const label of labels.filter(isOurs)) this.pinned.add(declared(label));
      return labels.filter((label) => !isOurs(label)).flatMap((label) => workspace.find(label) ?? []);
    };
    reach<Target>(
      packages.flatMap(({ rules }) => rules),
      dependenciesOf,
    );
  }

  /** The calls whose targets more packages can see than use them. */
  narrowings(owner: Package, isWanted: (target: Target) => boolean = () => true): Narrowing[] {
    const { workspace, packages } = this.workbench;
    return [...targetsByCall(owner).values()].flatMap((targets) => {
      const rules = targets.filter((target): target is Rule => target.kind === "rule");
      const [first] = rules;
      if (!first || !rules.some(isWanted) || rules.some((rule) => rule.isGuessed || this.pinned.has(rule)))
        return [];
      const users = new Set(rules.flatMap((rule) => [...(this.users.get(rule) ?? [])])).add(owner.id);
      const isPublic = rules.some((rule) =>
        visibilityOf(rule, workspace)?.some(({ text }) => text === "//visibility:public"),
      );
      const seenBy = (rule: Rule, id: PackageId): boolean => isVisible(rule, id, workspace) === true;
      const isPlain = rules.every((rule) =>
        visibilityOf(rule, workspace)?.every(
          ({ name, package: home }) =>
            name === "private" || (name === "__pkg__" && (users.has(home) || !home.repository.isMain)),
        ),
      );
      const isForOthers = rules.some(
        (rule) => visibilityOf(rule, workspace)?.some((label) => !label.package.repository.isMain) !== false,
      );
      if (isForOthers || isPlain) return [];
      const isTooWide =
        isPublic || rules.some((rule) => packages.some(({ id }) => !users.has(id) && seenBy(rule, id)));
      if (!isTooWide) return [];
      const granted = [...users].filter((id) => id !== owner.id && rules.some((rule) => seenBy(rule, id)));
      return { line: lineOfCall(first.site), isPublic, users: granted.map(({ text }) => text).sort() };
    });
  }

  private addUser(target: Target, user: PackageId): void {
    remember(this.users, target, () => new Set<PackageId>()).add(user);
  }
}

export function tightenVisibility(
  workbench: Workbench,
  wanted: ReadonlySet<Target>,
  keepsPublic: boolean,
): Proof {
  const usage = new Usage(workbench);
  const plan = new Plan(workbench);
  const mayDiffer = ({ part }: { part: string }): boolean => part === "visibility";
  let narrowed = 0;
  let left = 0;
  for (const owner of workbench.packages) {
    const steps = usage
      .narrowings(owner, (target) => wanted.has(target))
      .filter(({ isPublic }) => !(isPublic && keepsPublic));
    if (steps.length === 0) continue;
    const { path } = owner.buildFile;
    const isPrivate = labelsIn(owner.defaults.get("visibility") ?? []).every(
      ({ name }) => name === "private",
    );
    const explicit = explicitLines(plan, owner);
    const commandOf = ({ line, users }: Narrowing): string[] => [
      users.length === 0 && isPrivate && explicit.has(line)
        ? "remove visibility"
        : visibilityCommand(users.map((user) => `${user}:__pkg__`)),
      `:%${line}`,
    ];
    const { text, done } = provedSteps(
      workbench,
      owner,
      plan.tree(path).source.text,
      steps,
      (trial, some) => trial.command(path, ...some.map(commandOf)),
      { mayDiffer },
    );
    plan.write(path, text);
    narrowed += done.length;
    left += steps.length - done.length;
  }
  plan.notes.push(
    `the visibility of ${plural(narrowed, "call")} is narrowed to the users in this workspace${left > 0 ? `; ${left} more cannot take one` : ""}`,
  );
  return prove(plan, {
    mayDiffer,
    involved: narrowed > 0 ? workbench.packages : [],
    doubted: workbench.doubtedFiles,
  });
}

/**
 * The lines of the calls that give the visibility to a rule itself. A macro, or a `config_setting`, may have a default
 * of its own.
 */
function explicitLines(plan: Plan, owner: Package): Set<number> {
  const { root, source } = plan.tree(owner.buildFile.path);
  const seen = new Set<number>();
  const explicit = new Set<number>();
  for (const { site, ruleClass } of owner.rules) {
    if (site.caller || ruleClass.traits.origin === "unknown" || ruleClass.name === "config_setting") continue;
    const line = source.line(site.start);
    if (seen.has(line)) continue;
    seen.add(line);
    const call = callAt(root, site);
    if (call && findKeyword(call, "visibility")) explicit.add(line);
  }
  return explicit;
}
