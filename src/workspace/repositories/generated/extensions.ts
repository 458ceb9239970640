/** Runs a module extension, to learn which repositories it declares. */
import { call } from "../../../starlark/operations";
import { builtin } from "../../../starlark/values/builtin";
import { List } from "../../../starlark/values/sequences";
import { Struct } from "../../../starlark/values/struct";
import { Dict } from "../../../starlark/values/tables";
import type { Value } from "../../../starlark/values/value";
import { didYouMean } from "../../../text/spelling";
import { Definition } from "../../loading/values/definition";
import { reject } from "../../problem";
import type { LoadedWorkspace } from "../../workspace";
import type { ExtensionUse } from "../directives";
import { MAIN, type Extension } from "../identities";
import type { Repository } from "../repository";
import { attributeValues } from "./attributes";
import { contextOf, doingNothing, OutputFolder } from "./contexts";
import { Impure, PureRun, type Outcome, type RuleCall } from "./running";

export interface Declared {
  readonly calls: ReadonlyMap<string, RuleCall>;
  /** Whether it may declare further repositories. */
  readonly isOpen: boolean;
}

interface User {
  readonly module: Repository;
  readonly uses: readonly ExtensionUse[];
}

export function runExtension(workspace: LoadedWorkspace, extension: Extension): Outcome<Declared> {
  const { repositories } = workspace;
  const host = repositories.repositoryOf(extension.host);
  if (!host.facts.files) return undefined;
  const { modules } = repositories;
  // A module that is not on disk may add tags to any extension that is published.
  const isPrivate = extension.host === MAIN || repositories.localModules.includes(host);
  if (!isPrivate && modules.some((module) => !repositories.scopeOf(module))) return undefined;
  const users = modules
    .map((module) => {
      const all = [...(repositories.scopeOf(module)?.extensions ?? [])];
      return { module, uses: all.filter(([, each]) => each === extension).map(([use]) => use) };
    })
    .filter(({ uses }) => uses.length > 0);
  const site = users[0]?.uses[0]?.site;
  if (!site || users.some(({ module }) => !repositories.declarationsOf(module)?.isModuleComplete))
    return undefined;

  const run = new PureRun(workspace);
  return run.outcomeOf(site.source, () => {
    const definition = run.exported(
      host.package(""),
      extension.file,
      extension.symbol,
      "module_extension",
      site,
    );
    const implementation =
      definition instanceof Definition ? definition.argument("implementation") : undefined;
    if (!(definition instanceof Definition) || implementation === undefined) throw new Impure();
    call(implementation, [moduleContext(workspace, definition, users, run)], [], run);
    const declared = { calls: new Map(run.calls.map((each) => [each.name, each])), isOpen: run.isOpen };
    if (!declared.isOpen) checkImports(users, extension, declared, run);
    return declared;
  });
}

function moduleContext(
  { repositories }: LoadedWorkspace,
  definition: Definition,
  users: readonly User[],
  run: PureRun,
): Value {
  const classes = tagClassesOf(definition);
  const devTags = new Set<Value>();
  const modules = users.map(({ module, uses }) => {
    const tags = new Map(Array.from(classes.keys(), (name): [string, Value[]] => [name, []]));
    const inOrder = uses.flatMap((use) => use.tags.map((tag) => ({ ...tag, isDev: use.isDev })));
    // Bazel gives the tags of each `use_extension` call together, and so does this.
    for (const { className, attributes, site, isDev } of inOrder) {
      const message = `the extension has no tag \`${className}\`${didYouMean(className, classes.keys())}`;
      const tagClass = classes.get(className) ?? run.at(site, () => reject("load-error", message));
      const tag = new Struct(attributeValues(tagClass, { attributes, home: module.package(""), site }, run));
      tags.get(className)?.push(tag);
      if (isDev) devTags.add(tag);
    }
    const { name = "", version = "" } = repositories.moduleOf(module) ?? {};
    const lists = new Struct(new Map(Array.from(tags, ([className, all]) => [className, new List(all)])));
    // A module that is overridden has no version.
    const isOverridden = repositories.localModules.includes(module);
    const fields = { name, version: isOverridden ? "" : version, is_root: module.isMain, tags: lists };
    return new Struct(new Map(Object.entries(fields)));
  });
  const isNeededByRoot = users.some(({ module, uses }) => module.isMain && uses.some(({ isDev }) => !isDev));
  const fields = { modules: new List(modules), root_module_has_non_dev_dependency: isNeededByRoot };
  const methods = [
    builtin("is_dev_dependency(tag)", (_, tag) => devTags.has(tag)),
    doingNothing("extension_metadata"),
  ];
  return contextOf(new OutputFolder(), Object.entries(fields), methods);
}

function tagClassesOf(definition: Definition): Map<string, Definition> {
  const given = definition.argument("tag_classes") ?? new Dict();
  if (!(given instanceof Dict)) throw new Impure();
  const classes = new Map<string, Definition>();
  for (const [name, tagClass] of given.entries) {
    if (typeof name !== "string" || !(tagClass instanceof Definition)) throw new Impure();
    classes.set(name, tagClass);
  }
  return classes;
}

/** Once an extension has run, Bazel checks what every module says of its repositories. */
function checkImports(
  users: readonly User[],
  { replaced }: Extension,
  { calls }: Declared,
  run: PureRun,
): void {
  for (const { module, uses } of users) {
    const imports = uses.flatMap((use) => use.imports).filter(({ original }) => !replaced.has(original));
    const replacements = module.isMain ? uses.flatMap((use) => use.replacements) : [];
    for (const { original, site } of [...imports, ...replacements.filter(({ mustExist }) => mustExist)]) {
      const message = `the extension makes no repository \`${original}\`${didYouMean(original, calls.keys())}`;
      if (!calls.has(original)) run.at(site, () => reject("load-error", message, { literal: original }));
    }
    for (const { original, site } of replacements.filter(({ mustExist }) => !mustExist)) {
      const focus = { literal: original, hint: "`override_repo` replaces it" };
      if (calls.has(original))
        run.at(site, () =>
          reject("load-error", `the extension makes a repository \`${original}\` itself`, focus),
        );
    }
  }
}
