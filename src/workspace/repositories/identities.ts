/** Which repository a name in a MODULE.bazel means. All of this follows from the module files alone. */
import { splitLabel } from "../../bazel/labels";
import { CanonicalNames, compareVersions, partsOfCanonical } from "../../bazel/module-names";
import type { BazelVersions } from "../../bazel/versions";
import { remember } from "../../text/remember";
import type { ExtensionUse, RepositoryCall } from "./directives";
import type { ModuleFile } from "./module-file";

interface Named {
  readonly canonical: string;
  /** This is the name that it has where it is declared. */
  readonly name: string;
}

/** A repository, by what declares it. `legacy` is one of a WORKSPACE file or a flag, or one that nothing is known of. */
export type Identity =
  | (Named & { readonly kind: "main" | "legacy" })
  | (Named & { readonly kind: "module"; readonly version: string })
  | (Named & { readonly kind: "generated"; readonly extension: Extension })
  | (Named & { readonly kind: "called"; readonly owner: Identity; readonly call: RepositoryCall });

export interface Extension {
  readonly host: Identity;
  /** This is the label of its file within the host. */
  readonly file: string;
  readonly symbol: string;
  /** Canonical names have this, which is the symbol unless another extension of the host has that already. */
  readonly uniqueName: string;
  /** The root module has put its own repositories under these names. */
  readonly replaced: Map<string, Identity>;
}

/** What a module's file makes visible. */
export interface Scope {
  readonly names: ReadonlyMap<string, Identity>;
  readonly extensions: ReadonlyMap<ExtensionUse, Extension>;
}

export const MAIN: Identity = { kind: "main", canonical: "", name: "" };

export class Identities {
  readonly rootScope: Scope;
  private readonly spelling: CanonicalNames;
  private readonly extensions = new Map<string, Extension>();
  private readonly uniqueNames = new Map<string, number>();

  constructor(
    private readonly root: ModuleFile | null,
    versions: BazelVersions,
    private readonly takesDevDependencies: boolean,
  ) {
    this.spelling = new CanonicalNames(versions);
    const names = new Map<string, Identity>();
    this.rootScope = root ? this.scopeOf(MAIN, root, names) : { names, extensions: new Map() };
    const replacements = [...this.rootScope.extensions].flatMap(([use, extension]) =>
      use.replacements.map(({ original, name }) => ({ extension, original, identity: names.get(name) })),
    );
    for (const { extension, original, identity } of replacements)
      if (identity) extension.replaced.set(original, identity);
    for (const [name, identity] of names)
      if (identity.kind === "generated") names.set(name, this.generated(identity.extension, identity.name));
  }

  /** `asked` is the version that a `bazel_dep` asks for. It counts only where the root allows several. */
  module(name: string, asked = ""): Identity {
    if (name === this.root?.name) return MAIN;
    const allowed = this.root?.overrides.get(name)?.versions ?? [];
    const isEnough = (each: string): boolean => compareVersions(each, asked) >= 0;
    const version = allowed.toSorted(compareVersions).find(isEnough) ?? "";
    return { kind: "module", name, version, canonical: this.spelling.ofModule(name, version) };
  }

  generated(extension: Extension, name: string): Identity {
    const canonical = this.spelling.ofGenerated(extension.host.canonical, extension.uniqueName, name);
    return extension.replaced.get(name) ?? { kind: "generated", extension, name, canonical };
  }

  /** Gives the repository that has a canonical name, among those that some scopes know of. */
  ofCanonical(canonical: string, scopes: () => readonly Scope[]): Identity {
    const parts = partsOfCanonical(canonical);
    if (!parts) return legacy(canonical);
    const host = parts.module === "" ? MAIN : this.module(parts.module, parts.version);
    if (!parts.generated) return host;
    const { extension: uniqueName, name } = parts.generated;
    const all = scopes();
    const known = all
      .flatMap(({ names }) => [...names.values()])
      .find((each) => each.canonical === canonical);
    const extension = all
      .flatMap(({ extensions }) => [...extensions.values()])
      .find((each) => each.host.canonical === host.canonical && each.uniqueName === uniqueName);
    return known ?? (extension ? this.generated(extension, name) : { kind: "legacy", name, canonical });
  }

  /** Only the root module has its dev dependencies. */
  scopeOf(self: Identity, file: ModuleFile, names = new Map<string, Identity>()): Scope {
    const counts = ({ isDev }: { isDev: boolean }): boolean =>
      !isDev || (self === MAIN && this.takesDevDependencies);
    const add = (name: string, identity: Identity): void => {
      if (!names.has(name)) names.set(name, identity);
    };
    if (file.repositoryName !== "") add(file.repositoryName, self);
    for (const { module, version, name } of file.dependencies.filter(counts))
      if (name !== null) add(name, this.module(module, version));
    const extensions = new Map<ExtensionUse, Extension>();
    for (const use of file.extensions.filter(counts)) extensions.set(use, this.extensionOf(use, self, names));
    for (const [{ imports }, extension] of extensions)
      for (const { name, original } of imports) add(name, this.generated(extension, original));
    const filesOfRules = new Map<string, (string | null)[]>();
    for (const call of file.repositories.filter(counts)) {
      const files = remember(filesOfRules, call.symbol, () => []);
      if (!files.includes(call.file)) files.push(call.file);
      const canonical = this.spelling.ofGenerated(
        self.canonical,
        this.spelling.extensionOfRule(numbered(call.symbol, files.indexOf(call.file) + 1)),
        call.name,
      );
      add(call.name, { kind: "called", owner: self, call, name: call.name, canonical });
    }
    return { names, extensions };
  }

  private extensionOf(use: ExtensionUse, user: Identity, names: ReadonlyMap<string, Identity>): Extension {
    const { repository, package: folder, name } = splitLabel(use.file);
    const host = repository ? (names.get(repository) ?? this.module(repository)) : user;
    const file = `//${folder ?? ""}:${name}`;
    const isolation = use.isIsolated ? [user.canonical, use.site.source.path, use.site.start] : [];
    return remember(this.extensions, [host.canonical, file, use.name, ...isolation].join(" "), () => {
      const key = `${host.canonical} ${use.name}`;
      const count = (this.uniqueNames.get(key) ?? 0) + 1;
      this.uniqueNames.set(key, count);
      return { host, file, symbol: use.name, uniqueName: numbered(use.name, count), replaced: new Map() };
    });
  }
}

/** Bazel numbers the extensions or repository rules that have one name, from the second on. */
function numbered(name: string, count: number): string {
  return count === 1 ? name : `${name}${count}`;
}

export function legacy(name: string): Identity {
  return { kind: "legacy", name, canonical: name };
}
