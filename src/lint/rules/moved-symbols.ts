import { addLoad } from "../../bazel/load-edits";
import {
  LEGACY_REPOSITORY_NAMES,
  MOVED_SYMBOLS,
  splitHome,
  type MovedSymbols,
} from "../../bazel/rules/moved-symbols";
import { preludeOf } from "../../semantics/names/definitions";
import type { WorkspaceOutline } from "../../semantics/workspace-outline";
import { dottedName } from "../../syntax/calls";
import type { Call, Expression, Identifier } from "../../syntax/nodes";
import { hasCommentsIn } from "../../syntax/patch/items";
import { isLoad } from "../../syntax/statements";
import { replace, type TextEdit } from "../../text/edit";
import { listOfCode } from "../list-of-code";
import { defineRule, forEachOf, type Handler, type RuleContext } from "../rule";

/**
 * A use of {{names}} without a load.
 *
 * Bazel is dropping its built-in language rules and their providers. They now live in
 * `{{module}}`, and a file that does not load them breaks in newer versions.
 *
 * @given MODULE.bazel
 * {{dependency}}
 * @bad {{path}}
 * {{bad}}
 * @good
 * load("{{module}}", "{{name}}")
 *
 * {{good}}
 * @fix Adds the load, under the repository name that MODULE.bazel uses, and drops `native.`. If MODULE.bazel (without one, WORKSPACE) does not name the repository, or it is the workspace's own, the fix says so and is unsafe. There is none where the file uses the name for something else.
 */
export default MOVED_SYMBOLS.map((moved) => {
  const { category, names, module, form } = moved;
  const callees = names.flatMap((name) => [name, `native.${name}`]);
  const onUse: Handler<Identifier> = (use, context) => report(use, moved, context);
  const onCall: Handler<Call> = ({ callee }, context) => {
    if (callee.kind !== "Identifier" || context.analysis.isBuiltIn(callee)) report(callee, moved, context);
  };
  return defineRule({
    name: category,
    preset: "buildifier",
    alsoIn: /^@rules_(cc|python)\//.test(module) ? ["pigweed"] : [],
    kinds: form === "repository rule" ? ["bzl"] : ["build", "bzl"],
    words: wordsFor(moved, names[0] ?? "", module),
    globals: form === "symbol" ? forEachOf(names, onUse) : {},
    calls: form === "symbol" ? {} : forEachOf(callees, onCall),
  });
});

function report(use: Expression, moved: MovedSymbols, context: RuleContext): void {
  const name = dottedName(use).replace(/^native\./, "");
  if (use.kind === "Identifier" && preludeOf(context.analysis)?.globals.has(name)) return;
  const { moduleName, file } = splitHome(moved);
  const workspace = context.analysis.location?.workspace;
  const repository =
    workspace?.moduleDeclarations?.nameOfModule(moduleName) ??
    LEGACY_REPOSITORY_NAMES.get(moduleName) ??
    moduleName;
  const module = `@${repository}${file}`;
  const caveat =
    workspace && moduleName !== "bazel_tools" ? whyLoadMayFail(workspace, moduleName, repository) : undefined;

  const load = loadEdits(name, module, context);
  const edits = load && [...load, ...(use.kind === "Dot" ? [replace(use, name)] : [])];
  const fix =
    edits && !hasCommentsIn(context.tree, use)
      ? { title: "add the load", safe: caveat === undefined, edits, caveat }
      : undefined;
  context.report(use, { message: `\`${name}\` is no longer built in; load it from \`${module}\``, fix });
}

function whyLoadMayFail(
  workspace: WorkspaceOutline,
  moduleName: string,
  repository: string,
): string | undefined {
  const known = workspace.moduleDeclarations;
  if (!known) {
    if (workspace.legacyText?.includes(repository) !== false) return undefined;
    return `WORKSPACE does not name \`@${repository}\`; declare that repository`;
  }
  if (known.module?.name === moduleName)
    return `this module is \`${moduleName}\` itself; check that the new loads form no cycle`;
  if (known.nameOfModule(moduleName) !== undefined) return undefined;
  return `MODULE.bazel does not name \`@${repository}\`; add a \`bazel_dep\` on \`${moduleName}\` of that name`;
}

/** Gives no edits when the file loads the symbol already, and undefined when its name is taken. */
function loadEdits(
  name: string,
  module: string,
  { tree, analysis }: RuleContext,
): readonly TextEdit[] | undefined {
  return analysis.once(`load ${module} ${name}`, () => {
    const sites = [...analysis.scopes.all.values()].flatMap((scope) => scope.bindings.get(name)?.sites ?? []);
    if (sites.length === 0) return addLoad(tree, module, name);
    const loaded = tree.root.body.flatMap((load) =>
      isLoad(load) && load.module.value === module ? load.symbols : [],
    );
    return sites.every(({ by }) => by.kind === "LoadSymbol" && loaded.includes(by) && by.name.value === name)
      ? []
      : undefined;
  });
}

function wordsFor({ names, form }: MovedSymbols, name: string, module: string): Record<string, string> {
  const macro = (callee: string): string => `def declare(name):\n    ${callee}(name = name)`;
  const [path = "", bad = "", good = bad] = {
    rule: ["BUILD", `${name}(name = "example")`],
    "repository rule": ["deps.bzl", macro(`native.${name}`), macro(name)],
    symbol: ["defs.bzl", `NEEDED = [${name}]`],
  }[form];
  const repository = module.slice(1, module.indexOf("/"));
  const dependency =
    repository === "bazel_tools" ? 'module(name = "example")' : `bazel_dep(name = "${repository}")`;
  return {
    names: listOfCode(names, "or"),
    name,
    module,
    path,
    bad,
    good,
    dependency,
  };
}
