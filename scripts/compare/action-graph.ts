/** Sums up what Bazel would do for each target: its actions, and all that those read, down to the text of the sources. */
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { remember } from "../../src/text/remember";

interface Action {
  readonly targetId: number;
  readonly configurationId: number;
  readonly actionKey?: string;
  readonly mnemonic: string;
  readonly executionInfo?: unknown;
  readonly inputDepSetIds?: readonly number[];
  readonly outputIds?: readonly number[];
}

/** This is the output of `aquery --output=jsonproto`. */
export interface ActionGraph {
  readonly actions?: readonly Action[];
  readonly artifacts?: readonly { id: number; pathFragmentId: number }[];
  readonly depSetOfFiles?: readonly {
    id: number;
    directArtifactIds?: number[];
    transitiveDepSetIds?: number[];
  }[];
  readonly pathFragments?: readonly { id: number; label: string; parentId?: number }[];
  readonly targets?: readonly { id: number; label: string }[];
  readonly configuration?: readonly { id: number; mnemonic: string; isTool?: boolean }[];
}

/**
 * Gives a digest for each target of the main repository that has actions. It is that of the configuration in which the
 * target is built when it is asked for. What a transition makes of it counts for the target that has the transition.
 */
export function digestsOf(graph: ActionGraph, root: string, outputBase: string): Map<string, string> {
  const { actions = [] } = graph;
  const fragments = byId(graph.pathFragments);
  const artifacts = byId(graph.artifacts);
  const sets = byId(graph.depSetOfFiles);
  const spell = (id: number | undefined): string => {
    const fragment = fragments.get(id);
    return fragment ? join(spell(fragment.parentId), fragment.label) : "";
  };
  const pathOf = (id: number): string => spell(artifacts.get(id)?.pathFragmentId);
  const makers = new Map(
    actions.flatMap((action) => (action.outputIds ?? []).map((id) => [pathOf(id), action])),
  );

  const known = new Map<Action | number | string, string>();
  const ofFile = (path: string): string =>
    remember(known, path, () => {
      const maker = makers.get(path);
      const source = join(path.startsWith("external/") ? outputBase : root, path);
      const isSource = statSync(source, { throwIfNoEntry: false })?.isFile() === true;
      return digest([path, maker ? ofAction(maker) : isSource && readFileSync(source, "latin1")]);
    });
  const ofSet = (id: number): string =>
    remember(known, id, () => {
      const { directArtifactIds = [], transitiveDepSetIds = [] } = sets.get(id) ?? {};
      return digest([...directArtifactIds.map(pathOf).map(ofFile), ...transitiveDepSetIds.map(ofSet)].sort());
    });
  const ofAction = (action: Action): string =>
    remember(known, action, () => {
      const { actionKey, mnemonic, executionInfo, inputDepSetIds = [], outputIds = [] } = action;
      return digest([actionKey, mnemonic, executionInfo, outputIds.map(pathOf), inputDepSetIds.map(ofSet)]);
    });

  const labels = byId(graph.targets);
  const configurations = byId(graph.configuration);
  const byLabel = new Map<string, Action[]>();
  for (const action of actions) {
    const label = labels.get(action.targetId)?.label ?? "";
    const isOwn = label.startsWith("//") && !configurations.get(action.configurationId)?.isTool;
    if (isOwn && !isOfAspect(action)) remember(byLabel, label, () => []).push(action);
  }
  const isPlain = ({ configurationId }: Action): boolean =>
    !configurations.get(configurationId)?.mnemonic.includes("-ST-");
  return new Map(
    Array.from(byLabel, ([label, all]) => {
      const own = all.some(isPlain) ? all.filter(isPlain) : all;
      return [label, digest([...new Set(own.map(ofAction))].sort())];
    }),
  );
}

/** Such an action is listed under the target that the aspect visits, and runs only for the one that applies it. */
function isOfAspect(action: Action): boolean {
  return "aspectDescriptorIds" in action;
}

function byId<Item extends { id: number }>(items: readonly Item[] = []): Map<number | undefined, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

function digest(parts: readonly unknown[]): string {
  return createHash("sha1").update(JSON.stringify(parts)).digest("hex");
}
