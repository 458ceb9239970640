/** `move-symbol`: a definition goes to another .bzl file, with the private names that only it needs. */
import { removeLoadSymbols } from "../../bazel/load-edits";
import { calledName } from "../../syntax/calls";
import type { Identifier, Node, Statement } from "../../syntax/nodes";
import { insertAbove, linesOfStatement } from "../../syntax/patch/statements";
import { resolveScopes, type Binding } from "../../syntax/scopes";
import { isLoad } from "../../syntax/statements";
import { quote } from "../../syntax/strings";
import { mergeDeletions, replace } from "../../text/edit";
import { reach } from "../../workspace/graph/algorithms";
import { namesBelow, spliced } from "../plan/expressions";
import { removeLeftovers, removeWithComments, usedNames } from "../plan/leftovers";
import { importsOf, labelOfFile, loadCommand, loadsToCopy, pathNamed, spellFile } from "../plan/loads";
import { Plan } from "../plan/plan";
import { refuse, refuseAt } from "../plan/refusal";
import { prove, type Proof } from "../proof/proof";
import { definitionOf, rewriteAspectFlags, usesInModuleFiles } from "../references/symbols";
import type { Workbench } from "../workbench";

export function moveSymbol(workbench: Workbench, file: string, name: string, destination: string): Proof {
  if (!destination.endsWith(".bzl") || destination === file) refuse("a symbol moves to another .bzl file");
  const plan = new Plan(workbench);
  const tree = plan.tree(file);
  const { scopes, binding } = definitionOf(plan, file, name);
  const [from, to] = [labelOfFile(workbench.workspace, file), labelOfFile(workbench.workspace, destination)];
  const statementOf = (node: Node): Statement =>
    tree.root.body.find(({ start, end }) => start <= node.start && node.end <= end) as Statement;
  const globalsIn = (statement: Statement): Binding[] =>
    namesBelow(statement)
      .flatMap((each) => scopes.bindingOf(each) ?? [])
      .filter(({ scope }) => scope === scopes.file);
  const definers = ({ sites }: Binding): Statement[] =>
    sites.map((site) => statementOf(site.name)).filter((statement) => !isLoad(statement));

  // The private names that it needs go with it.
  const moving = reach(definers(binding), (statement) =>
    globalsIn(statement).flatMap((each) => (each.name.startsWith("_") ? definers(each) : [])),
  );
  const needed = [...new Set([...moving].flatMap(globalsIn))];
  const stays = ({ uses }: Binding): Identifier | undefined =>
    uses.find((use) => !moving.has(statementOf(use)));
  const moved = needed.filter((each) => definers(each).some((statement) => moving.has(statement)));
  for (const each of moved) {
    const use = each.name.startsWith("_") ? stays(each) : undefined;
    if (use)
      refuseAt(
        tree.source,
        use,
        `\`${each.name}\` is private, and is needed both here and by \`${name}\``,
        "give it a public name first, with `rename-symbol`",
      );
    const target = plan.tree(destination);
    const site = resolveScopes(target.root).file.bindings.get(each.name)?.sites[0];
    if (site && site.by.kind !== "LoadSymbol")
      refuseAt(target.source, site.name, `\`${each.name}\` already means something here`);
  }

  const rebased = (node: Node, parent?: Node): string => {
    if (node.kind !== "String") return spliced(tree.source, node, (child) => rebased(child, node));
    const isLabel =
      parent &&
      (calledName(parent) === "Label" || (parent.kind === "Keyword" && parent.name.name === "default"));
    return isLabel && node.value.startsWith(":") && from.package !== to.package
      ? quote(from.package.text + node.value)
      : node.text;
  };
  const statements = tree.root.body.filter((statement) => moving.has(statement));
  const texts = statements.map((statement) => {
    const lines = linesOfStatement(tree, statement) ?? statement;
    return (
      tree.source.text.slice(lines.start, statement.start) +
      rebased(statement) +
      tree.source.text.slice(statement.end, lines.end)
    );
  });
  const imports = importsOf(plan, file, name);
  for (const { path, label } of usesInModuleFiles(plan, file, name))
    plan.edit(path, [replace(label, quote(to.text))]);
  for (const { path, symbol } of imports) {
    const current = importsOf(plan, file, name).find((each) => each.path === path);
    if (current) plan.edit(path, removeLoadSymbols(plan.tree(path), current.load, new Set([current.symbol])));
    if (path !== destination)
      plan.command(path, [
        loadCommand(spellFile(to, labelOfFile(workbench.workspace, path).package), symbol),
      ]);
  }
  if (!plan.source(destination)) plan.append(destination, `"""Defines ${name}."""`);
  const before = plan.tree(destination);
  const firstUser = before.root.body.find(
    (statement) => !isLoad(statement) && namesBelow(statement).some((each) => each.name === name),
  );
  if (firstUser)
    plan.edit(destination, [
      insertAbove(before, firstUser, texts.map((text) => text.trimEnd()).join("\n\n"), true),
    ]);
  else for (const text of texts) plan.append(destination, text);
  const borrowed = needed.filter((each) => !moved.includes(each) && definers(each).length > 0);
  const copied = loadsToCopy(tree, from.package, statements.flatMap(namesBelow), to.package).filter(
    (command) => pathNamed(workbench, destination, command.split(" ")[1] ?? "") !== destination,
  );
  plan.command(
    destination,
    ...[
      ...copied,
      ...borrowed.map((each) =>
        loadCommand(spellFile(from, to.package), { alias: null, name: { value: each.name } }),
      ),
    ].map((command) => [command]),
  );

  plan.edit(file, mergeDeletions(statements.map((statement) => removeWithComments(tree, statement))));
  for (const each of moved.filter(stays))
    plan.command(file, [
      loadCommand(spellFile(to, from.package), { alias: null, name: { value: each.name } }),
    ]);
  removeLeftovers(plan, file, usedNames(tree));
  rewriteAspectFlags(plan, file, name, () => `${to.text}%${name}`);
  return prove(plan);
}
