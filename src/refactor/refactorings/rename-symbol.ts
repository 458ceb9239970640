/** `rename-symbol`: a name that a .bzl file defines changes there, and in every load and use. */
import { splitPath } from "../../files/file-tree";
import type { Node } from "../../syntax/nodes";
import { KEYWORDS } from "../../syntax/parsing/tokens";
import { resolveScopes, type Binding, type Scopes } from "../../syntax/scopes";
import { quote } from "../../syntax/strings";
import { replace, type TextEdit } from "../../text/edit";
import { remember } from "../../text/remember";
import { importsOf, labelOfFile } from "../plan/loads";
import { Plan } from "../plan/plan";
import { refuse, refuseAt } from "../plan/refusal";
import { prove, type Proof } from "../proof/proof";
import { redirectLoadsInText } from "../references/loads-in-text";
import { isDistinctive } from "../references/mentions-left";
import { definitionOf, rewriteAspectFlags, usesInModuleFiles } from "../references/symbols";
import type { Workbench } from "../workbench";

export function checkNewName(name: string): void {
  if (!/^[A-Za-z_]\w*$/.test(name) || KEYWORDS.has(name)) refuse(`\`${name}\` cannot be a name`);
}

export function renameSymbol(workbench: Workbench, file: string, old: string, name: string): Proof {
  checkNewName(name);
  const plan = new Plan(workbench);
  const edits = new Map<string, TextEdit[]>();
  const add = (path: string, more: readonly TextEdit[]): void => {
    const all = remember(edits, path, () => []);
    for (const edit of more) all.push(edit);
  };
  const rename = (path: string, scopes: Scopes, places: readonly Node[]): void => {
    const taken = [...scopes.all.values()].find(
      ({ node, bindings }) =>
        bindings.has(name) &&
        places.some(({ start }) => node.kind === "File" || (node.start <= start && start < node.end)),
    );
    const clash =
      taken?.bindings.get(name)?.sites[0]?.name ?? scopes.free.find((free) => free.name.name === name)?.name;
    if (clash && places.length > 0)
      refuseAt(plan.tree(path).source, clash, `\`${name}\` already means something here`);
    add(
      path,
      places.map((place) => replace(place, place.kind === "String" ? quote(name) : name)),
    );
  };
  const placesOf = (binding: Binding | undefined): Node[] => [
    ...(binding?.sites.map((site) => site.name) ?? []),
    ...(binding?.uses ?? []),
  ];

  const { scopes, binding } = definitionOf(plan, file, old);
  rename(file, scopes, placesOf(binding));
  for (const { path, symbol } of importsOf(plan, file, old)) {
    const theirs = resolveScopes(plan.tree(path).root);
    if (symbol.alias)
      add(path, [
        symbol.alias.name === name ? replace(symbol, quote(name)) : replace(symbol.name, quote(name)),
      ]);
    else rename(path, theirs, placesOf(theirs.bindingOf(symbol.name)));
    if (symbol.alias || !path.endsWith("prelude_bazel")) continue;
    for (const { buildFile } of workbench.packages) {
      const own = resolveScopes(plan.tree(buildFile.path).root);
      const uses = own.free.map((free) => free.name).filter((use) => use.name === old);
      rename(buildFile.path, own, uses);
    }
  }
  for (const { path, symbol } of usesInModuleFiles(plan, file, old))
    add(path, [replace(symbol, quote(name))]);
  for (const [path, all] of edits) plan.edit(path, all);
  rewriteAspectFlags(plan, file, old, (label) => `${label}%${name}`);
  const home = labelOfFile(workbench.workspace, file);
  redirectLoadsInText(plan, home, old, { name, file: home });
  const proof = prove(plan, {
    mayDiffer: ({ part, before, after }) =>
      (part === "kind" && before === `${old} rule` && after === `${name} rule`) ||
      (after.includes("load(") &&
        after.replace(`${old} = `, "").replaceAll(name, old) === before.replaceAll(name, old)),
  });
  return { ...proof, oldNames: { words: [old], ...(!isDistinctive(old) && { beside: splitPath(file)[1] }) } };
}
