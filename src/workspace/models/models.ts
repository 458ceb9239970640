/** Which model describes a repository. A team's own come before those that larkit brings. */
import { FlagError } from "../../bazel/flags/bazelrc";
import { labelProblem } from "../../bazel/label-syntax";
import { pathOfLabel } from "../../bazel/labels";
import type { BazelVersions } from "../../bazel/versions";
import { joinPath, kindOfEntry, subtree, type FileTree } from "../../files/file-tree";
import { remember } from "../../text/remember";
import { Source } from "../../text/source";
import { stringsWithin } from "../repositories/anything";
import type { Declarations } from "../repositories/declarations";
import { textAttribute, type RepositoryCall } from "../repositories/directives";
import type { Identity } from "../repositories/identities";
import type { Override } from "../repositories/module-file";
import { MANIFEST_FILE, type Manifest } from "./manifest";
import { MODEL_INDEX } from "./model-index.generated";
import { Model } from "./model";

export interface ModelOptions {
  /** This holds the models that come with larkit, each in a folder. */
  readonly builtInModels?: FileTree | undefined;
  /** The folders of the team's own models, from the workspace's root. */
  readonly models?: readonly string[] | undefined;
}

type Entry = Pick<Manifest, "names" | "madeBy">;
type Attributes = RepositoryCall["attributes"];

export class Models {
  /** The team's come first. */
  private readonly entries = new Map<string, Entry>();
  private readonly opened = new Map<string, Model>();

  /** Throws a `SourceError` for a wrong manifest, and a `FlagError` for a folder that has none. */
  constructor(
    private readonly files: FileTree,
    private readonly options: ModelOptions,
    private readonly declarations: Declarations,
    private readonly versions: BazelVersions,
  ) {
    for (const folder of options.models ?? []) {
      if (kindOfEntry(files, joinPath(folder, MANIFEST_FILE)) !== "file")
        throw new FlagError(`the setting \`models\` names ${folder}, which has no ${MANIFEST_FILE}`);
      const model = new Model(folder, subtree(files, folder), false);
      this.entries.set(folder, model.manifest);
      this.opened.set(folder, model);
    }
    for (const [name, entry] of Object.entries(options.builtInModels ? MODEL_INDEX : {}))
      if (!this.entries.has(name)) this.entries.set(name, entry);
  }

  /** Gives the model of a module or a repository with that name. */
  named(name: string): Model | null {
    return this.first(({ names }) => names.includes(name));
  }

  of(identity: Identity): Model | null {
    if (identity.kind === "main") return null;
    const calls = identity.kind === "module" ? [] : this.callsNaming(identity.name);
    const made = this.first(({ madeBy = [] }) => calls.some(([call]) => madeBy.includes(call)));
    return made ?? this.named(identity.name);
  }

  /** Gives the arguments of each call in the root's MODULE.bazel or WORKSPACE that makes a modelled repository. */
  callsOf({ manifest }: Model, name: string): Attributes[] {
    const calls = [
      ...this.callsNaming(name),
      ...(manifest.names.includes(name) ? this.callsNaming(undefined) : []),
    ];
    return calls.filter(([call]) => manifest.madeBy?.includes(call)).map(([, attributes]) => attributes);
  }

  /** Gives the release that the workspace asks for, where it says so. */
  versionOf({ manifest }: Model): string | undefined {
    // This repository comes with Bazel.
    if (manifest.names.includes("bazel_tools")) return this.versions.version?.text;
    const { module, legacy } = this.declarations;
    const asked = manifest.names.flatMap((name) => [
      overriddenVersion(module?.overrides.get(name)),
      module?.dependencies.find((each) => each.module === name)?.version,
      releaseIn(legacy.get(name)),
    ]);
    // A module that is overridden often asks for the version 0.
    return asked.find((version) => version !== undefined && /[1-9]/.test(version));
  }

  /** Whether a patch that the workspace applies to the rule set mentions a word, such as an attribute that it adds. */
  isPatchedWith({ manifest }: Model, word: string): boolean {
    const { module, legacy } = this.declarations;
    const calls = manifest.names.flatMap((name) => [module?.overrides.get(name), legacy.get(name)]);
    return calls
      .flatMap((call) => (call ? stringsWithin(call.attributes.values) : []))
      .filter((text) => /\.(patch|diff)$/.test(text) && labelProblem(text) === undefined)
      .some((label) => this.files.read(pathOfLabel(label, "")?.path ?? label)?.text.includes(word));
  }

  private first(fits: (entry: Entry) => boolean): Model | null {
    const { builtInModels } = this.options;
    for (const [name, entry] of this.entries) {
      if (!fits(entry)) continue;
      if (!builtInModels) return this.opened.get(name) ?? null;
      return remember(
        this.opened,
        name,
        () => new Model(name, shownAs(`@${name}//`, subtree(builtInModels, name)), true),
      );
    }
    return null;
  }

  private callsNaming(name: string | undefined): [call: string, Attributes][] {
    const { module, legacy } = this.declarations;
    const tags = (module?.extensions ?? []).flatMap((use) =>
      use.tags
        .filter((tag) => (textAttribute(tag, "hub_name") ?? textAttribute(tag, "name")) === name)
        .map(({ className, attributes }): [string, Attributes] => [`${use.name}.${className}`, attributes]),
    );
    const direct = [...(module?.repositories ?? []), ...legacy.values()].filter((call) => call.name === name);
    return [...tags, ...direct.map(({ symbol, attributes }): [string, Attributes] => [symbol, attributes])];
  }
}

function overriddenVersion(override: Override | undefined): string | undefined {
  return override && textAttribute(override, "version");
}

/** The release of an archive is in its address. */
function releaseIn(call: RepositoryCall | undefined): string | undefined {
  const texts = call
    ? ["strip_prefix", "tag", "url", "urls"].flatMap((name) => {
        const { keys, values } = call.attributes;
        return stringsWithin([values[keys.indexOf(name)] ?? null]);
      })
    : [];
  return /\d+\.\d+(\.\d+)?/.exec(texts.join(" "))?.[0];
}

function shownAs(prefix: string, files: FileTree): FileTree {
  return {
    list: (folder) => files.list(folder),
    read(path) {
      const source = files.read(path);
      return source && new Source(prefix + path, source.text);
    },
  };
}
