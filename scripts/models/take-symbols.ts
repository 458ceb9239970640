/** Loads the public files of each release, and gathers what they export. */
import { matchesPath } from "../../src/bazel/globs";
import { compareVersions } from "../../src/bazel/module-names";
import { splitPath } from "../../src/files/file-tree";
import { treeOfTexts } from "../../src/files/overlay";
import { BUILT_IN_MODELS } from "../../src/host/built-in-models";
import { Budget } from "../../src/starlark/budget";
import { Fault } from "../../src/starlark/error";
import type { Value } from "../../src/starlark/values/value";
import { remember } from "../../src/text/remember";
import type { BzlModule } from "../../src/workspace/loading/modules";
import type { Description, Symbols } from "../../src/workspace/models/descriptions";
import type { Manifest } from "../../src/workspace/models/manifest";
import { LoadedWorkspace } from "../../src/workspace/workspace";
import { Describer } from "./describe";
import { byBazel, merged } from "./merge";
import { releasesOf } from "./releases";

/** The field `source` of a manifest. */
export interface ModelSource {
  readonly repository: string;
  /** These are globs of the files that users load. */
  readonly files: readonly string[];
  /** Whether its constants depend on the version of Bazel. Each version that its files name is then tried. */
  readonly variesWithBazel?: boolean;
}

/** These files declare repositories, which no BUILD file does. */
const OF_SETUP = /(^|[/_])(repositories|extensions?|deps|dependencies|setup|versions|toolchains_repo)\.bzl$/;

interface Export {
  readonly path: string;
  readonly name: string;
  readonly value: Value;
  readonly description: Description;
}

export function takeSymbols(
  clones: string,
  manifest: Manifest,
  source: ModelSource,
): { symbols: Symbols; unread: Map<string, string[]> } {
  const releases = releasesOf(clones, source.repository, manifest.versions ?? { from: "0", to: "999" });
  const files = new Map<string, Map<string, string>>();
  const symbols = new Map<string, Description>();
  const unread = new Map<string, string[]>();
  for (const [at, { version, read }] of releases.entries()) {
    const texts = asWorkspace(read(), manifest);
    const onUnread = (reason: string): void => void remember(unread, reason, () => []).push(version);
    const exportsUnder = (bazel?: string): Export[] => exportsOf(texts, manifest, source, bazel, onUnread);
    if (source.variesWithBazel && at > 0) break;
    const found = source.variesWithBazel ? acrossBazels(texts, exportsUnder) : exportsUnder();
    // A value that several files export has one key, in this release and in the newer ones.
    const keys = new Map<Value, string>();
    for (const { path, name, value } of found) {
      const key = files.get(path)?.get(name);
      if (key !== undefined && typeof value === "object") keys.set(value, key);
    }
    for (const { path, name, value, description } of found) {
      const exported = remember(files, path, () => new Map<string, string>());
      const key =
        exported.get(name) ?? (value === null ? undefined : keys.get(value)) ?? freeKey(name, symbols);
      if (typeof value === "object") keys.set(value, key);
      exported.set(name, key);
      const newer = symbols.get(key);
      symbols.set(key, newer === undefined ? description : merged(newer, description, version));
    }
  }
  return {
    symbols: {
      versions: releases.map(({ version }) => version).reverse(),
      files: Object.fromEntries(Array.from(files, ([path, keys]) => [path, Object.fromEntries(keys)])),
      symbols: Object.fromEntries(symbols),
    },
    unread,
  };
}

function freeKey(name: string, taken: ReadonlyMap<string, unknown>): string {
  let key = name;
  for (let count = 2; taken.has(key); count++) key = `${name}#${count}`;
  return key;
}

/** A WORKSPACE file that loads something may declare any repository, so no load fails for want of one. */
function asWorkspace(texts: Record<string, string>, { names }: Manifest): Record<string, string> {
  const real = texts["WORKSPACE.bazel"] ?? texts["WORKSPACE"] ?? "";
  const name = /^workspace\(\s*name = "([^"]+)"/m.exec(real)?.[1] ?? names[0] ?? "";
  return {
    ...texts,
    BUILD: "",
    "WORKSPACE.bazel": `workspace(name = "${name}")\nload("//:all.bzl", "all")\n`,
  };
}

function exportsOf(
  texts: Record<string, string>,
  manifest: Manifest,
  source: ModelSource,
  bazelVersion: string | undefined,
  onUnread: (reason: string) => void,
): Export[] {
  const budget = new Budget({ limits: { steps: Infinity } });
  const flags = ["--nocheck_bzl_visibility", "--enable_workspace", "--experimental_rule_extension_api"];
  const options = { builtInModels: BUILT_IN_MODELS, flags, budget, bazelVersion };
  const workspace = new LoadedWorkspace(treeOfTexts(texts), options);
  const describer = new Describer(workspace, manifest);
  const isPublic = (path: string): boolean =>
    source.files.includes(path) ||
    (!OF_SETUP.test(path) && source.files.some((glob) => matchesPath(glob, path)));
  return Object.keys(texts)
    .filter(isPublic)
    .flatMap((path) => {
      const loaded = load(workspace, path);
      if (!loaded?.module) onUnread(`${path}: ${loaded?.problem?.message ?? "it fails after a guess"}`);
      return [...(loaded?.module?.globals ?? [])]
        .filter(([name]) => !name.startsWith("_"))
        .map(([name, value]) => ({ path, name, value, description: describer.describe(value, name) }));
    });
}

function load(workspace: LoadedWorkspace, path: string): BzlModule | undefined {
  const layout = workspace.layoutOf(workspace.main);
  let [folder] = splitPath(path);
  while (folder !== "" && !layout?.buildFileIn(folder)) [folder] = splitPath(folder);
  try {
    return workspace.modules.get(
      workspace.main.package(folder).label(path.slice(folder ? folder.length + 1 : 0)),
    );
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

function acrossBazels(texts: Record<string, string>, exportsUnder: (bazel: string) => Export[]): Export[] {
  const named = Object.values(texts).flatMap(
    (text) => text.match(/(?<=")[5-9]\.\d+\.\d+|(?<=")10\.\d+\.\d+/g) ?? [],
  );
  const versions = [...new Set(["5.0.0", ...named])].sort(compareVersions);
  const runs = versions.map((version) => [version, exportsUnder(version)] as const);
  return (runs.at(-1)?.[1] ?? []).map((last) => {
    const steps = runs.flatMap(([version, found]) => {
      const same = found.find(({ path, name }) => path === last.path && name === last.name);
      return same ? [[version, same.description] as const] : [];
    });
    return { ...last, description: byBazel(steps) };
  });
}
