/** Which of the targets that some patterns match a build would take. */
import type { Flags } from "../../bazel/flags/flags";
import { isList, stringsIn } from "../../workspace/graph/attribute";
import { ruleOrSelf, valueOf, type Target } from "../../workspace/graph/package";
import { isTest } from "../../workspace/graph/suites";
import type { ConfiguredGraph } from "./configured-graph";
import { isManual, type Node } from "./node";

/** Wildcards leave out the `manual` targets. Those whose tags are unknown may be among them. */
export function rootsAmong(
  targets: Iterable<Target>,
  named: ReadonlySet<Target>,
  graph: ConfiguredGraph,
  flags: Flags,
  ignoresFilters: boolean,
): { roots: Set<Node>; untagged: Set<Node> } {
  const roots = new Set<Node>();
  const untagged = new Set<Node>();
  const withTests = flags.isOn("build_manual_tests");
  const given = ignoresFilters ? undefined : flags.last("build_tag_filters");
  const filters = (given?.value ?? "").split(",").filter(Boolean);
  const barred = filters.filter((tag) => tag.startsWith("-"));
  const needed = filters.filter((tag) => !tag.startsWith("-"));
  for (const target of targets) {
    const rule = ruleOrSelf(target);
    if (rule.kind !== "rule") continue;
    const tags = valueOf(rule, "tags");
    if (!named.has(target) && isManual(rule) && !(withTests && isTest(rule))) continue;
    const has = (filter: string): boolean => stringsIn(tags).includes(filter.replace(/^[-+]/, ""));
    if (barred.some(has) || (needed.length > 0 && !needed.some(has))) continue;
    const node = graph.nodeOf(rule, "target");
    if (named.has(target) || (isList(tags) && tags.every((tag) => typeof tag === "string"))) roots.add(node);
    else {
      node.gap = "its tags are not known, and it may be `manual`";
      untagged.add(node);
    }
  }
  return { roots, untagged };
}
