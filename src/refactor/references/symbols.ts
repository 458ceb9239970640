/** Where a symbol of a .bzl file is defined, and where something other than a load names it. */
import { BAZEL_GLOBALS } from "../../bazel/globals";
import { calledName, outermostCalls } from "../../syntax/calls";
import type { Node } from "../../syntax/nodes";
import { resolveScopes, type Binding, type Scopes } from "../../syntax/scopes";
import { didYouMean } from "../../text/spelling";
import { pathNamed } from "../plan/loads";
import { Plan } from "../plan/plan";
import { refuse, refuseAt } from "../plan/refusal";

export function definitionOf(plan: Plan, file: string, name: string): { scopes: Scopes; binding: Binding } {
  if (!plan.source(file)) refuse(`there is no file ${file}`);
  const { root, source } = plan.tree(file);
  const scopes = resolveScopes(root);
  const { bindings } = scopes.file;
  const binding =
    bindings.get(name) ??
    refuse(
      BAZEL_GLOBALS.bzl.has(name)
        ? `\`${name}\` is Bazel's own`
        : `${file} does not define \`${name}\`${didYouMean(name, bindings.keys())}`,
    );
  const loaded = binding.sites.find(({ by }) => by.kind === "LoadSymbol");
  if (loaded)
    refuseAt(source, loaded.name, `\`${name}\` is only loaded here`, "name the file that defines it");
  return { scopes, binding };
}

/** The two strings of each `use_extension` and `use_repo_rule` of the symbol, last first, so that edits keep their places. */
export function usesInModuleFiles(
  plan: Plan,
  file: string,
  name: string,
): { path: string; label: Node; symbol: Node }[] {
  const { workbench } = plan;
  return workbench.starlarkFiles
    .filter(
      (path) =>
        (path === "MODULE.bazel" || path.endsWith(".MODULE.bazel")) && plan.source(path)?.text.includes(name),
    )
    .flatMap((path) =>
      outermostCalls(plan.tree(path).root).flatMap((call) => {
        const [label, symbol] = call.args.map((arg) => (arg.kind === "Keyword" ? arg.value : arg));
        if (!/^use_(extension|repo_rule)$/.test(calledName(call))) return [];
        if (label?.kind !== "String" || symbol?.kind !== "String" || symbol.value !== name) return [];
        return pathNamed(workbench, "MODULE.bazel", label.value) === file ? { path, label, symbol } : [];
      }),
    )
    .reverse();
}

export function rewriteAspectFlags(
  plan: Plan,
  file: string,
  name: string,
  rewrite: (label: string) => string,
): void {
  for (const path of plan.workbench.rcFiles) {
    const text = plan.source(path)?.text;
    const isOurs = (label: string, symbol: string): boolean =>
      symbol === name && pathNamed(plan.workbench, path, label) === file;
    if (text?.includes(`%${name}`))
      plan.write(
        path,
        text.replace(/((?:@[\w.-]*)?\/\/[^\s%,"']*)%(\w+)/g, (whole, label: string, symbol: string) =>
          isOurs(label, symbol) ? rewrite(label) : whole,
        ),
      );
  }
}
