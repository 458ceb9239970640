/** What `module_ctx` and `repository_ctx` can do without the network, another program or a look at the host. */
import { words } from "../../../bazel/name-lists";
import { isWithin, kindOfEntry, resolvePath, splitPath, type FileTree } from "../../../files/file-tree";
import { treeOfTexts } from "../../../files/overlay";
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { builtin, byName, type Builtin } from "../../../starlark/values/builtin";
import { List } from "../../../starlark/values/sequences";
import type { Dict } from "../../../starlark/values/tables";
import { StarlarkObject, typeOf, type Value } from "../../../starlark/values/value";
import { SourceError } from "../../../text/diagnostic";
import { Label } from "../../graph/labels";
import { UNKNOWN_TEXT } from "../../loading/values/unknown";
import type { Repository } from "../repository";
import { OpenStruct } from "./attributes";
import { Impure } from "./running";

const IMPURE_MEMBERS = words(
  "download download_and_extract execute extract facts getenv load_wasm execute_wasm os patch rename which",
);

/** A path in the folder that is being written, or else in a repository. Where that lies on the host is not known. */
class Path extends StarlarkObject {
  constructor(
    private readonly folder: OutputFolder,
    readonly repository: Repository | null,
    readonly path: string,
  ) {
    super();
    if (path.startsWith("/") || isWithin("..", path) || path.includes(UNKNOWN_TEXT)) throw new Impure();
  }

  get type(): string {
    return "path";
  }

  override repr(): void {
    throw new Impure();
  }

  override equals(other: StarlarkObject): boolean {
    return other instanceof Path && other.repository === this.repository && other.path === this.path;
  }

  override attribute(name: string): Value | undefined {
    switch (name) {
      case "basename":
        return splitPath(this.path)[1] || impure();
      case "dirname":
        return this.child("..");
      case "realpath":
        return this;
      case "exists":
        return this.kind !== undefined;
      case "is_dir":
        return this.kind === "folder";
      case "get_child":
        return builtin("get_child(*relative_paths)", (_, parts) => this.child(parts.map(textOf).join("/")));
      case "readdir":
        return builtin("readdir(**kwargs)", (thread) => {
          const names = [...(this.tree.list(this.path) ?? impure()).keys()];
          thread.allocate(names.length);
          return new List(names.map((each) => this.child(each)));
        });
      default:
        return undefined;
    }
  }

  get kind(): "file" | "folder" | undefined {
    return kindOfEntry(this.tree, this.path);
  }

  read(): string {
    try {
      const source = this.tree.read(this.path);
      // A file that is missing here may be one that another step makes before Bazel runs.
      return (source ?? impure()).text;
    } catch (error) {
      throw error instanceof SourceError ? new Impure() : error;
    }
  }

  child(path: string): Path {
    return new Path(this.folder, this.repository, resolvePath(this.path, path));
  }

  private get tree(): FileTree {
    if (!this.repository) return this.folder.tree("");
    const { files, isStandIn } = this.repository.facts.contents;
    return files && !isStandIn && !files.isHidden?.(this.path) ? files : impure();
  }
}

/** The files that an implementation has written. */
export class OutputFolder {
  private readonly texts = new Map<string, string>();

  /** `prefix` goes before each path in messages. */
  tree(prefix: string): FileTree {
    return treeOfTexts(Object.fromEntries(this.texts), prefix);
  }

  pathOf(value: Value): Path {
    if (value instanceof Path) return value;
    if (value instanceof Label) return new Path(this, value.package.repository, value.path);
    return new Path(this, null, resolvePath("", textOf(value)));
  }

  write(target: Value, text: string, thread: Thread): null {
    const { repository, path } = this.pathOf(target);
    if (repository || path === "" || text.includes(UNKNOWN_TEXT)) throw new Impure();
    thread.allocate(this.texts.size + 1, 10);
    thread.keepText(text);
    this.texts.set(path, text);
    return null;
  }

  remove(target: Value, thread: Thread): boolean {
    const { repository, path } = this.pathOf(target);
    if (repository) throw new Impure();
    thread.spend(this.texts.size);
    const gone = [...this.texts.keys()].filter((each) => isWithin(path, each));
    for (const each of gone) this.texts.delete(each);
    return gone.length > 0;
  }
}

/** Makes a context of the members that both kinds have, and of its own. */
export function contextOf(
  folder: OutputFolder,
  fields: Iterable<[string, Value]>,
  methods: readonly Builtin[],
): Value {
  const shared = [
    builtin("path(path)", (_, path) => folder.pathOf(path)),
    builtin("read(path, **kwargs)", (thread, path) => readPaid(folder.pathOf(path), thread)),
    builtin("file(path, content?, executable?, legacy_utf8?)", (thread, path, text = "") =>
      folder.write(path, textOf(text), thread),
    ),
    ...["report_progress", "watch"].map(doingNothing),
  ];
  return new OpenStruct(new Map([...byName([...shared, ...methods]), ...fields]), IMPURE_MEMBERS);
}

/** The methods that only `repository_ctx` has. A link to a file is taken for a copy, and one to a folder is impure. */
export function repositoryMethods(folder: OutputFolder): Builtin[] {
  return [
    builtin(
      "template(path, template, substitutions?: dict, executable?, **kwargs)",
      (thread, path, template, substitutions) =>
        folder.write(
          path,
          substitute(readPaid(folder.pathOf(template), thread), substitutions, thread),
          thread,
        ),
    ),
    builtin("symlink(target, link_name)", (thread, target, path) =>
      folder.write(path, readPaid(folder.pathOf(target), thread), thread),
    ),
    builtin("delete(path)", (thread, path) => folder.remove(path, thread)),
    ...["watch_tree", "repo_metadata"].map(doingNothing),
  ];
}

export function doingNothing(name: string): Builtin {
  return builtin(`${name as "_"}(*args, **kwargs)`, () => null);
}

function readPaid(path: Path, thread: Thread): string {
  const text = path.read();
  thread.spend(text.length >> 4);
  return text;
}

function substitute(template: string, substitutions: Dict | undefined, thread: Thread): string {
  let text = template;
  for (const [key, value] of substitutions?.entries ?? []) {
    const parts = text.split(textOf(key));
    thread.spend(text.length >> 4);
    thread.allocateText(text.length + parts.length * textOf(value).length);
    text = parts.join(textOf(value));
  }
  return text;
}

function textOf(value: Value): string {
  if (typeof value === "string") return value;
  return value instanceof StarlarkObject && value.isUnknown
    ? impure()
    : fail(`got ${typeOf(value)}, want string`);
}

function impure(): never {
  throw new Impure();
}
