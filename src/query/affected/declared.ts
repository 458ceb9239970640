/** What the files of one revision say of a repository, in a form that has no comments, places or layout. */
import { List, Tuple } from "../../starlark/values/sequences";
import { Dict } from "../../starlark/values/tables";
import { isObject, type Value } from "../../starlark/values/value";
import type { PackageId } from "../../workspace/graph/labels";
import type { Extension, Identity } from "../../workspace/repositories/identities";
import type { ModuleFile } from "../../workspace/repositories/module-file";
import type { Repository } from "../../workspace/repositories/repository";
import type { LoadedWorkspace } from "../../workspace/workspace";

/** One directive or call. */
export interface Declaration {
  /** Its labels are read in this package. */
  readonly home: PackageId;
  /** Its arguments that name no file. */
  readonly head: string;
  readonly arguments: readonly (readonly [Value, Value])[];
}

/** The modules whose files belong to the workspace. */
export function ownModulesOf({ main, repositories }: LoadedWorkspace): [Repository, ModuleFile][] {
  return [main, ...repositories.localModules].flatMap((repository) => {
    const file = repositories.declarationsOf(repository)?.module;
    return file ? [[repository, file] as [Repository, ModuleFile]] : [];
  });
}

export function declarationsOf(workspace: LoadedWorkspace, identity: Identity): Declaration[] {
  const { repositories } = workspace;
  if (identity.kind === "module") return ofModule(workspace, identity.name);
  if (identity.kind === "generated") return ofExtension(workspace, identity.extension);
  const call = identity.kind === "called" ? identity.call : repositories.own.legacy.get(identity.canonical);
  if (!call) return [];
  const owner = identity.kind === "called" ? repositories.repositoryOf(identity.owner) : workspace.main;
  return [
    {
      home: owner.package(""),
      head: call.symbol,
      arguments: [["", call.file], ...call.attributes.entries],
    },
  ];
}

function ofModule(workspace: LoadedWorkspace, name: string): Declaration[] {
  const asked = ownModulesOf(workspace).flatMap(([repository, { dependencies }]) =>
    dependencies
      .filter(({ module, isDev }) => module === name && (repository.isMain || !isDev))
      .map(({ version }) => ({ home: repository.package(""), head: version, arguments: [] })),
  );
  const override = workspace.repositories.own.module?.overrides.get(name);
  if (!override) return asked;
  return [
    ...asked,
    { home: workspace.main.package(""), head: "override", arguments: override.attributes.entries },
  ];
}

export function ofExtension(workspace: LoadedWorkspace, extension: Extension): Declaration[] {
  const { repositories } = workspace;
  const found: Declaration[] = [];
  for (const [module] of ownModulesOf(workspace)) {
    const home = module.package("");
    for (const [use, used] of repositories.scopeOf(module)?.extensions ?? []) {
      if (keyOf(used) !== keyOf(extension)) continue;
      for (const { className, attributes } of use.tags)
        found.push({ home, head: `${className} ${String(use.isDev)}`, arguments: attributes.entries });
      for (const { original, name } of use.replacements)
        found.push({ home, head: original, arguments: [["", `@${name}`]] });
    }
  }
  const home = repositories.repositoryOf(extension.host).package("");
  return [{ home, head: extension.symbol, arguments: [["", extension.file]] }, ...found];
}

export function keyOf({ host, file, symbol }: Extension): string {
  return `@@${host.canonical}${file}%${symbol}`;
}

/** The order of keywords does not count. */
export function textOf(declarations: readonly Declaration[]): string {
  return JSON.stringify(
    declarations.map(({ home, head, arguments: given }) => [
      home.repository.canonicalName,
      head,
      given.map((pair) => JSON.stringify(pair.map(plain))).sort(),
    ]),
  );
}

function plain(value: Value): unknown {
  if (value instanceof List || value instanceof Tuple) return value.items.map(plain);
  if (value instanceof Dict) return value.entries.map((pair) => pair.map(plain));
  return isObject(value) ? { type: value.type } : [typeof value, String(value)];
}
