/** Which of the targets that some patterns match a build would take. */
import type { Flags } from "../../bazel/flags/flags";
import { isList, stringsIn } from "../../workspace/graph/attribute";
import { ruleOrSelf, valueOf, type Target } from "../../workspace/graph/package";
import { isTest, testsIn } from "../../workspace/graph/suites";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { ConfiguredGraph } from "./configured-graph";
import { isManual, type Node } from "./node";

/** Wildcards leave out the `manual` targets. Those whose tags are unknown may be among them. */
export function rootsAmong(
  targets: Iterable<Target>,
  named: ReadonlySet<Target>,
  graph: ConfiguredGraph,
  workspace: LoadedWorkspace,
  ignoresFilters: boolean,
): { roots: Set<Node>; untagged: Set<Node> } {
  const { flags } = graph.configurations;
  const roots = new Set<Node>();
  const untagged = new Set<Node>();
  const withTests = flags.isOn("build_manual_tests");
  const isWanted = (target: Target): boolean => {
    const rule = ruleOrSelf(target);
    return rule.kind === "rule" && (named.has(target) || !isManual(rule) || (withTests && isTest(rule)));
  };
  const wanted = [...targets].filter(isWanted);
  const onlyTests = !ignoresFilters && flags.isOn("build_tests_only");
  const tagFilter = ignoresFilters ? [] : filterOf(flags, "build_tag_filters");
  for (const target of onlyTests ? testsAmong(wanted, workspace, flags) : wanted) {
    const rule = ruleOrSelf(target);
    if (rule.kind !== "rule") continue;
    const tags = valueOf(rule, "tags");
    if (!passes(stringsIn(tags), tagFilter)) continue;
    const node = graph.nodeOf(rule, graph.configurations.top);
    if (named.has(target) || (isList(tags) && tags.every((tag) => typeof tag === "string"))) roots.add(node);
    else {
      node.gap = "its tags are not known, and it may be `manual`";
      node.hasUncheckedLabels = true;
      untagged.add(node);
    }
  }
  return { roots, untagged };
}

/** Suites stand for their tests. */
function testsAmong(targets: readonly Target[], workspace: LoadedWorkspace, flags: Flags): Target[] {
  const tags = filterOf(flags, "test_tag_filters");
  const sizes = filterOf(flags, "test_size_filters");
  const timeouts = filterOf(flags, "test_timeout_filters");
  const languages = filterOf(flags, "test_lang_filters");
  const broken = new Set<Target>();
  const tests = testsIn(targets, (label, suite) => {
    const member = workspace.find(label);
    // The suite is kept, so that its missing member is reported.
    if (!member) broken.add(suite);
    return member;
  });
  const chosen = [...tests].filter(
    (test) =>
      test.kind === "rule" &&
      passes(stringsIn(valueOf(test, "tags")), tags) &&
      passes(stringsIn([valueOf(test, "size")]), sizes) &&
      passes(stringsIn([valueOf(test, "timeout")]), timeouts) &&
      passes([test.ruleClass.name.replace(/_test$/, "")], languages),
  );
  return [...chosen, ...broken];
}

function filterOf(flags: Flags, name: string): string[] {
  return (flags.last(name)?.value ?? "").split(",").filter(Boolean);
}

/** The words must have none of the filter's entries that start with `-`, and one of the others if there are any. */
function passes(words: readonly string[], filter: readonly string[]): boolean {
  if (filter.length === 0) return true;
  const has = (entry: string): boolean => words.includes(entry.replace(/^[-+]/, ""));
  const needed = filter.filter((entry) => !entry.startsWith("-"));
  const isBarred = filter.some((entry) => entry.startsWith("-") && has(entry));
  return !isBarred && (needed.length === 0 || needed.some(has));
}
