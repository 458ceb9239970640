/** The loads between files. */
import { labelProblem } from "../../bazel/label-syntax";
import type { Identifier, Load, LoadSymbol, SyntaxTree } from "../../syntax/nodes";
import { isLoad, localName } from "../../syntax/statements";
import type { Label, PackageId } from "../../workspace/graph/labels";
import type { LoadedWorkspace } from "../../workspace/workspace";
import type { Workbench } from "../workbench";
import { word, type Plan } from "./plan";

export interface Import {
  readonly path: string;
  readonly load: Load;
  readonly symbol: LoadSymbol;
}

export function labelOfFile(workspace: LoadedWorkspace, path: string): Label {
  const file = workspace.main.package("").label(path);
  return workspace.layoutOf(workspace.main)?.subpackageOf(file) ?? file;
}

/** The path that a label in the file `from` names; undefined if that is in another repository. */
export function pathNamed(workbench: Workbench, from: string, text: string): string | undefined {
  if (!text.startsWith("@") && workbench.isForeign(from)) return undefined;
  const label =
    labelProblem(text) === undefined ? labelOfFile(workbench.workspace, from).package.parse(text) : undefined;
  return label?.package.repository.isMain ? label.path : undefined;
}

/** Every load of a symbol from a file. */
export function importsOf(plan: Plan, file: string, name: string): Import[] {
  const { workbench } = plan;
  return workbench.starlarkFiles.flatMap((path) =>
    (plan.source(path)?.text.includes(name) ? plan.tree(path).root.body.filter(isLoad) : [])
      .filter(({ module }) => pathNamed(workbench, path, module.value) === file)
      .flatMap((load) =>
        load.symbols.filter((symbol) => symbol.name.value === name).map((symbol) => ({ path, load, symbol })),
      ),
  );
}

/** How a file in the package `from` writes the label of a file. */
export function spellFile(label: Label, from: PackageId): string {
  return label.package === from ? `:${label.name}` : label.text;
}

export function loadCommand(
  module: string,
  { alias, name }: Pick<LoadSymbol, "alias"> & { readonly name: { readonly value: string } },
): string {
  return `new_load ${word(module)} ${alias ? `${alias.name}=` : ""}${name.value}`;
}

/** The edit commands that give a file in the package `to` those of the names that `tree`, in `from`, loads. */
export function loadsToCopy(
  tree: SyntaxTree,
  from: PackageId,
  names: readonly Identifier[],
  to: PackageId,
): string[] {
  return tree.root.body.filter(isLoad).flatMap(({ module: { value }, symbols }) => {
    const module =
      /^(\/\/|@)/.test(value) && from.repository.isMain ? value : spellFile(from.parse(value), to);
    return symbols
      .filter((symbol) => names.some(({ name }) => name === localName(symbol)))
      .map((symbol) => loadCommand(module, symbol));
  });
}
