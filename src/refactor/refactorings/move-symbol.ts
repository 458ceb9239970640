/** `move-symbol`: a definition goes to another .bzl file, with the private names that only it needs. */
import { removeLoadSymbols } from "../../bazel/load-edits";
import { calledName } from "../../syntax/calls";
import type { Identifier, Node, Statement, SyntaxTree } from "../../syntax/nodes";
import { insertAbove, linesOfStatement } from "../../syntax/patch/statements";
import { resolveScopes, type Binding, type Scopes } from "../../syntax/scopes";
import { isLoad } from "../../syntax/statements";
import { quote } from "../../syntax/strings";
import { mergeDeletions, replace } from "../../text/edit";
import { reach } from "../../workspace/graph/algorithms";
import type { Difference } from "../../workspace/graph/difference";
import type { Label } from "../../workspace/graph/labels";
import { namesBelow, spliced } from "../plan/expressions";
import { listBeside } from "../plan/file-lists";
import { removeLeftovers, removeWithComments, usedNames } from "../plan/leftovers";
import { importsOf, labelOfFile, loadCommand, loadsToCopy, pathNamed, spellFile } from "../plan/loads";
import { Plan } from "../plan/plan";
import { refuse, refuseAt } from "../plan/refusal";
import { prove, type Proof } from "../proof/proof";
import { noted } from "../proof/side-effects";
import { redirectLoadsInText } from "../references/loads-in-text";
import { definitionOf, rewriteAspectFlags, usesInModuleFiles } from "../references/symbols";
import type { Workbench } from "../workbench";

export function moveSymbol(workbench: Workbench, file: string, name: string, destination: string): Proof {
  if (!destination.endsWith(".bzl") || destination === file) refuse("a symbol moves to another .bzl file");
  const plan = new Plan(workbench);
  new SymbolMove(plan, file, name, destination).make();
  const [from, to] = [file, destination].map((path) => labelOfFile(workbench.workspace, path)) as [
    Label,
    Label,
  ];
  redirectLoadsInText(plan, from, name, { name, file: to });
  const doubted = listBeside(plan, from, to);
  const isListed = ({ before, after }: Difference): boolean =>
    after.replace(quote(to.text), "").replace(/[, ]/g, "") === before.replace(/[, ]/g, "");
  const proof = prove(plan, {
    doubted,
    mayDiffer: (difference, change) =>
      isListed(difference) && noted(plan, change, `\`${difference.part}\` now has ${to.text} too`),
  });
  return { ...proof, oldNames: { words: [`${from.text}%${name}`, `${from.text}", "${name}`] } };
}

class SymbolMove {
  /** The old file before any edit. */
  private readonly tree: SyntaxTree;
  private readonly scopes: Scopes;
  private readonly from: Label;
  private readonly to: Label;
  /** The statements that define the symbol, and the private names that it needs. */
  private readonly moving: ReadonlySet<Statement>;

  constructor(
    private readonly plan: Plan,
    private readonly file: string,
    private readonly name: string,
    private readonly destination: string,
  ) {
    this.tree = plan.tree(file);
    const { scopes, binding } = definitionOf(plan, file, name);
    this.scopes = scopes;
    this.from = labelOfFile(plan.workbench.workspace, file);
    this.to = labelOfFile(plan.workbench.workspace, destination);
    this.moving = reach(this.definers(binding), (statement) =>
      this.globalsIn(statement)
        .filter(isPrivate)
        .flatMap((each) => this.definers(each)),
    );
  }

  make(): void {
    const { plan, tree, file, name, moving, from, to } = this;
    const needed = [...new Set([...moving].flatMap((statement) => this.globalsIn(statement)))];
    const moved = needed.filter((each) => this.definers(each).some((statement) => moving.has(statement)));
    for (const each of moved) this.requireMovable(each);
    const statements = tree.root.body.filter((statement) => moving.has(statement));
    this.redirectLoads();
    this.insert(statements.map((statement) => this.textWithComments(statement)));
    const borrowed = needed.filter((each) => !moved.includes(each) && this.definers(each).length > 0);
    this.addLoads(statements, borrowed);

    plan.edit(file, mergeDeletions(statements.map((statement) => removeWithComments(tree, statement))));
    for (const each of moved) if (this.useThatStays(each)) plan.command(file, [loadOf(each, to, from)]);
    removeLeftovers(plan, file, usedNames(tree));
    rewriteAspectFlags(plan, file, name, () => `${to.text}%${name}`);
  }

  private requireMovable(binding: Binding): void {
    const use = isPrivate(binding) && this.useThatStays(binding);
    if (use)
      refuseAt(
        this.tree.source,
        use,
        `\`${binding.name}\` is private, and is needed both here and by \`${this.name}\``,
        "give it a public name first, with `rename-symbol`",
      );
    const target = this.plan.tree(this.destination);
    const site = resolveScopes(target.root).file.bindings.get(binding.name)?.sites[0];
    if (site && site.by.kind !== "LoadSymbol")
      refuseAt(target.source, site.name, `\`${binding.name}\` already means something here`);
  }

  /** Makes each file that takes the symbol from the old file take it from the new one. */
  private redirectLoads(): void {
    const { plan, file, name, to } = this;
    const imports = importsOf(plan, file, name);
    for (const { path, label } of usesInModuleFiles(plan, file, name))
      plan.edit(path, [replace(label, quote(to.text))]);
    for (const { path, symbol } of imports) {
      // An earlier edit may have moved the load, so it is looked up again.
      const current = importsOf(plan, file, name).find((each) => each.path === path);
      if (current)
        plan.edit(path, removeLoadSymbols(plan.tree(path), current.load, new Set([current.symbol])));
      if (path === this.destination) continue;
      const home = labelOfFile(plan.workbench.workspace, path).package;
      plan.command(path, [loadCommand(spellFile(to, home), symbol)]);
    }
  }

  /** Puts the definitions above their first user in the new file, or else at its end. */
  private insert(texts: readonly string[]): void {
    const { plan, destination, name } = this;
    if (!plan.source(destination)) plan.append(destination, `"""Defines ${name}."""`);
    const before = plan.tree(destination);
    const firstUser = before.root.body.find(
      (statement) => !isLoad(statement) && namesBelow(statement).some((each) => each.name === name),
    );
    if (firstUser) {
      const joined = texts.map((text) => text.trimEnd()).join("\n\n");
      plan.edit(destination, [insertAbove(before, firstUser, joined, true)]);
    } else for (const text of texts) plan.append(destination, text);
  }

  /** Lets the new file load what the statements use: what the old file loads, and what stays in it. */
  private addLoads(statements: readonly Statement[], borrowed: readonly Binding[]): void {
    const { plan, destination, from, to } = this;
    const copied = loadsToCopy(this.tree, from.package, statements.flatMap(namesBelow), to.package).filter(
      (command) => pathNamed(plan.workbench, destination, command.split(" ")[1] ?? "") !== destination,
    );
    const commands = [...copied, ...borrowed.map((each) => loadOf(each, from, to))];
    plan.command(destination, ...commands.map((command) => [command]));
  }

  private textWithComments(statement: Statement): string {
    const { text } = this.tree.source;
    const lines = linesOfStatement(this.tree, statement) ?? statement;
    return (
      text.slice(lines.start, statement.start) +
      this.rebased(statement) +
      text.slice(statement.end, lines.end)
    );
  }

  /** Gives the node's text, with the relative labels that start at the old file's package in full. */
  private rebased(node: Node, parent?: Node): string {
    if (node.kind !== "String") return spliced(this.tree.source, node, (child) => this.rebased(child, node));
    const { from, to } = this;
    const isLabel =
      parent &&
      (calledName(parent) === "Label" || (parent.kind === "Keyword" && parent.name.name === "default"));
    return isLabel && node.value.startsWith(":") && from.package !== to.package
      ? quote(from.package.text + node.value)
      : node.text;
  }

  private useThatStays({ uses }: Binding): Identifier | undefined {
    return uses.find((use) => !this.moving.has(this.statementOf(use)));
  }

  private globalsIn(statement: Statement): Binding[] {
    return namesBelow(statement)
      .flatMap((each) => this.scopes.bindingOf(each) ?? [])
      .filter(({ scope }) => scope === this.scopes.file);
  }

  private definers({ sites }: Binding): Statement[] {
    return sites.map((site) => this.statementOf(site.name)).filter((statement) => !isLoad(statement));
  }

  private statementOf(node: Node): Statement {
    return this.tree.root.body.find(({ start, end }) => start <= node.start && node.end <= end) as Statement;
  }
}

function isPrivate({ name }: Binding): boolean {
  return name.startsWith("_");
}

/** Gives the edit command with which the file `user` loads a name from the file `home`. */
function loadOf({ name }: Binding, home: Label, user: Label): string {
  return loadCommand(spellFile(home, user.package), { alias: null, name: { value: name } });
}
