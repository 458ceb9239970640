import { splitLabel } from "../../bazel/labels";
import { findKeyword } from "../../syntax/calls";
import { isLoad } from "../../syntax/statements";
import type { Location } from "../../semantics/analysis";
import { declarationsOf, homeOf, isPublic } from "../../semantics/macros/declared-targets";
import type { Outline } from "../../semantics/names/outline";
import { defineRule, type RuleContext } from "../rule";

/**
 * A load from a `dev_dependency`, in a package that has a public target.
 *
 * Projects that depend on this one do not get its development dependencies. For them the load fails, and with it
 * every target of the package. The rule follows loads through the workspace's own .bzl files.
 *
 * @given MODULE.bazel
 * bazel_dep(name = "rules_fuzz", dev_dependency = True)
 * @bad BUILD
 * load("@rules_fuzz//:defs.bzl", "fuzz_test")
 *
 * cc_library(name = "parser", visibility = ["//visibility:public"])
 * @good
 * load("@rules_fuzz//:defs.bzl", "fuzz_test")
 *
 * cc_library(name = "parser", visibility = ["//:__subpackages__"])
 */
export default defineRule({
  name: "dev-dependency-load",
  preset: "pigweed",
  kinds: ["build"],
  nodes: {
    File({ body }, context) {
      const home = homeOf(context.analysis);
      if (!home?.workspace.devRepositories?.size || !hasPublicTarget(context)) return;
      for (const { module } of body.filter(isLoad)) {
        const repository = devRepositoryBehind(module.value, home);
        if (repository === undefined) continue;
        context.report(module, {
          message: `this load needs \`@${repository}\`, a \`dev_dependency\`, so other projects cannot use the package's public targets`,
          hint: "move what needs the load to another package, or narrow the visibility to `//:__subpackages__`",
        });
      }
    },
  },
});

function hasPublicTarget(context: RuleContext): boolean {
  const declarations = declarationsOf(context.analysis);
  const defaults = declarations.find(({ kind }) => kind === "package");
  const byDefault = defaults && findKeyword(defaults.call, "default_visibility");
  return declarations.some(({ call, name }) => {
    const visibility = findKeyword(call, "visibility") ?? (name && byDefault);
    return visibility !== undefined && isPublic(context.analysis, visibility.value);
  });
}

function devRepositoryBehind(start: string, { workspace, package: home }: Location): string | undefined {
  const seen = new Set<Outline>();
  const pending: [label: string, from: string][] = [[start, home]];
  for (const [label, from] of pending) {
    const { repository } = splitLabel(label);
    if (repository && workspace.devRepositories?.has(repository)) return repository;
    const file = workspace.outlineOf(label, from);
    if (!file || seen.has(file)) continue;
    seen.add(file);
    for (const module of file.modules) pending.push([module, file.place.package]);
  }
  return undefined;
}
