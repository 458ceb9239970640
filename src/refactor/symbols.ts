/** `rename-symbol` and `move-symbol`. */
import { BAZEL_GLOBALS } from "../bazel/globals";
import { insertAbove, linesOfStatement } from "../edit/patch/statements";
import { removeLoadSymbols } from "../edit/patch/loads";
import { calledName, outermostCalls } from "../syntax/calls";
import type { Identifier, Node, Statement } from "../syntax/nodes";
import { resolveScopes, type Binding, type Scopes } from "../syntax/scopes";
import { isLoad } from "../syntax/statements";
import { quote } from "../syntax/strings";
import { KEYWORDS } from "../syntax/tokens";
import { mergeDeletions, replace, type TextEdit } from "../text/edit";
import { didYouMean } from "../text/spelling";
import { reach } from "../workspace/graph";
import { namesBelow, spliced } from "./expressions";
import { removeLeftovers, removeWithComments, usedNames } from "./leftovers";
import { importsOf, labelOfFile, loadCommand, loadsToCopy, pathNamed, spellFile } from "./loads";
import { Plan, type Project } from "./plan";
import { prove, type Proof } from "./proof";
import { refuse, refuseAt } from "./refusal";

export function renameSymbol(project: Project, file: string, old: string, name: string): Proof {
  if (!/^[A-Za-z_]\w*$/.test(name) || KEYWORDS.has(name)) refuse(`\`${name}\` cannot be a name`);
  const plan = new Plan(project);
  const edits = new Map<string, TextEdit[]>();
  const add = (path: string, more: readonly TextEdit[]): void =>
    void edits.set(path, [...(edits.get(path) ?? []), ...more]);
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
    for (const { buildFile } of project.packages) {
      const own = resolveScopes(plan.tree(buildFile.path).root);
      rename(
        buildFile.path,
        own,
        own.free.flatMap((free) => (free.name.name === old ? free.name : [])),
      );
    }
  }
  for (const { path, literal } of usesInModuleFiles(plan, file, old))
    add(path, [replace(literal[1], quote(name))]);
  for (const [path, all] of edits) plan.edit(path, all);
  rewriteAspectFlags(plan, file, old, (label) => `${label}%${name}`);
  return prove(plan, {
    mayDiffer: ({ part, before, after }) =>
      part === "kind" && before === `${old} rule` && after === `${name} rule`,
  });
}

export function moveSymbol(project: Project, file: string, name: string, destination: string): Proof {
  if (!destination.endsWith(".bzl") || destination === file) refuse("a symbol moves to another .bzl file");
  const plan = new Plan(project);
  const tree = plan.tree(file);
  const { scopes, binding } = definitionOf(plan, file, name);
  const [from, to] = [labelOfFile(project, file), labelOfFile(project, destination)];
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
  for (const { path, literal } of usesInModuleFiles(plan, file, name))
    plan.edit(path, [replace(literal[0], quote(to.text))]);
  for (const { path, symbol } of imports) {
    const current = importsOf(plan, file, name).find((each) => each.path === path);
    if (current) plan.edit(path, removeLoadSymbols(plan.tree(path), current.load, new Set([current.symbol])));
    if (path !== destination)
      plan.command(path, [loadCommand(spellFile(to, labelOfFile(project, path).package), symbol)]);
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
    (command) => pathNamed(project, destination, command.split(" ")[1] ?? "") !== destination,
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

function definitionOf(plan: Plan, file: string, name: string): { scopes: Scopes; binding: Binding } {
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

/** The file and the name in each `use_extension` and `use_repo_rule` of the symbol. */
function usesInModuleFiles(
  plan: Plan,
  file: string,
  name: string,
): { path: string; literal: readonly [Node, Node] }[] {
  const { project } = plan;
  return project.starlarkFiles
    .filter((path) => path.endsWith("MODULE.bazel") && plan.source(path)?.text.includes(name))
    .flatMap((path) =>
      outermostCalls(plan.tree(path).root).flatMap((call) => {
        const [label, symbol] = call.args.map((arg) => (arg.kind === "Keyword" ? arg.value : arg));
        const isUse =
          /^use_(extension|repo_rule)$/.test(calledName(call)) &&
          label?.kind === "String" &&
          symbol?.kind === "String" &&
          symbol.value === name;
        return isUse &&
          pathNamed(project, "MODULE.bazel", label.value) === file &&
          (!path.includes("/") || path.endsWith(".MODULE.bazel"))
          ? { path, literal: [label, symbol] as const }
          : [];
      }),
    )
    .reverse();
}

function rewriteAspectFlags(
  plan: Plan,
  file: string,
  name: string,
  rewrite: (label: string) => string,
): void {
  for (const path of plan.project.workspace.rcFiles.paths.filter((each) => !/^(\/|\.\.)/.test(each))) {
    const text = plan.source(path)?.text;
    const isOurs = (label: string, symbol: string): boolean =>
      symbol === name && pathNamed(plan.project, path, label) === file;
    if (text?.includes(`%${name}`))
      plan.write(
        path,
        text.replace(/((?:@[\w.-]*)?\/\/[^\s%,"']*)%(\w+)/g, (whole, label: string, symbol: string) =>
          isOurs(label, symbol) ? rewrite(label) : whole,
        ),
      );
  }
}
