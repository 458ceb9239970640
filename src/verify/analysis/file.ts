/** https://bazel.build/rules/lib/builtins/File */
import { joinPath, splitPath } from "../../files/file-tree";
import { Struct } from "../../starlark/values/struct";
import type { TextBuilder } from "../../starlark/values/text";
import type { StarlarkObject, Value } from "../../starlark/values/value";
import { remember } from "../../text/remember";
import type { Configuration } from "../../workspace/configured/configuration";
import type { Label } from "../../workspace/graph/labels";
import { members, Modelled, type Members } from "./modelled";

export class File extends Modelled {
  isDirectory = false;
  isSymlink = false;

  constructor(
    /** The package and the path in it. It need not be a target. */
    readonly label: Label,
    /** The output folder, which is the empty string for a source file. */
    readonly root: string,
    public owner: Label,
  ) {
    super();
  }

  get type(): string {
    return "File";
  }

  get path(): string {
    const { isMain, canonicalName } = this.label.package.repository;
    return joinPath(joinPath(this.root, isMain ? "" : `external/${canonicalName}`), this.label.path);
  }

  get shortPath(): string {
    const { isMain, canonicalName } = this.label.package.repository;
    return isMain ? this.label.path : `../${canonicalName}/${this.label.path}`;
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  override repr(out: TextBuilder): void {
    out.add(`<${this.root ? "generated" : "source"} file ${this.label.path}>`);
  }

  override compare(other: StarlarkObject): number | undefined {
    return other instanceof File
      ? Number(this.path > other.path) - Number(this.path < other.path)
      : undefined;
  }
}

const MEMBERS = members<File>([], {
  basename: ({ label }) => splitPath(label.name)[1],
  dirname: ({ path }) => splitPath(path)[0] || ".",
  extension: ({ label }) => /\.([^./]*)$/.exec(label.name)?.[1] ?? "",
  is_directory: ({ isDirectory }) => isDirectory,
  is_source: ({ root }) => root === "",
  is_symlink: ({ isSymlink }) => isSymlink,
  owner: ({ owner }) => owner,
  path: ({ path }) => path,
  root: ({ root }) => rootAt(root),
  short_path: ({ shortPath }) => shortPath,
  tree_relative_path: "it looks into a generated folder",
});

/** A struct that has one of Bazel's type names. */
export class NamedStruct extends Struct {
  constructor(
    private readonly typeName: string,
    fields: readonly (readonly [string, Value])[],
  ) {
    super(new Map(fields));
  }

  override get type(): string {
    return this.typeName;
  }
}

export function rootAt(path: string): Struct {
  return new NamedStruct("root", [["path", path]]);
}

export function binFolderOf(configuration: Configuration): string {
  const { kind, all } = configuration;
  const name = `${configuration.flag("cpu") ?? "cpu"}-${configuration.flag("compilation_mode") ?? "mode"}`;
  const mark = configuration === all.top ? "" : `${kind === "exec" ? "-exec" : ""}-ST-${configuration.name}`;
  return `bazel-out/${name}${mark}/bin`;
}

/** Gives one object for each file. */
export class Files {
  private readonly sources = new Map<Label, File>();
  private readonly outputs = new Map<
    Configuration,
    { readonly root: string; readonly files: Map<Label, File> }
  >();

  source(label: Label): File {
    return remember(this.sources, label, () => new File(label, "", label));
  }

  generated(label: Label, configuration: Configuration, owner: Label): File {
    const { root, files } = remember(this.outputs, configuration, () => ({
      root: binFolderOf(configuration),
      files: new Map<Label, File>(),
    }));
    const file = remember(files, label, () => new File(label, root, owner));
    file.owner = owner;
    return file;
  }
}
