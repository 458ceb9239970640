/** A native rule, as the makers of its providers read it. */
import { isWithin, joinPath, resolvePath, splitPath } from "../../files/file-tree";
import { isList } from "../../workspace/graph/attribute";
import type { Session } from "../../workspace/loading/evaluation";
import { Depset } from "../../workspace/loading/values/depset";
import type { Provider } from "../../workspace/loading/values/provider";
import type { File } from "../analysis/file";
import type { Node } from "../graph/node";
import type { Products } from "../graph/products";
import { recordIn } from "./call";
import { asDepset, StandIn, TypedRecord, type Fields, type Shape } from "./record";

/** Each method gives undefined for what is not known. */
export class NativeTarget {
  constructor(
    readonly node: Node,
    readonly products: Products,
  ) {}

  get session(): Session {
    return this.products.session;
  }

  get name(): string {
    return this.node.rule.label.name;
  }

  /** The folder of its repository, seen from the execution root. */
  get repositoryFolder(): string {
    const { isMain, canonicalName } = this.node.rule.owner.id.repository;
    return isMain ? "" : `external/${canonicalName}`;
  }

  make(shape: Shape, fields?: Fields): TypedRecord {
    return new TypedRecord(shape, this.session, fields);
  }

  /** Gives a depset of the items, which is incomplete if they are not known. */
  depset(items: readonly (File | string)[] | undefined, what: string): Depset {
    return items ? new Depset(items) : asDepset(new StandIn(this.session, what));
  }

  files(attribute: string): File[] | undefined {
    return this.products.filesOf(this.node, attribute) ?? undefined;
  }

  text(attribute: string): string | undefined {
    const value = this.node.value(attribute) ?? "";
    return typeof value === "string" ? value : undefined;
  }

  /** A text that Bazel would expand or split is not known. */
  texts(attribute: string): string[] | undefined {
    const value = this.node.value(attribute) ?? [];
    if (!isList(value)) return undefined;
    const plain = value.filter((item) => typeof item === "string").filter((item) => !/[$\s"'\\]/.test(item));
    return plain.length === value.length ? plain : undefined;
  }

  isEmpty(attribute: string): boolean {
    const value = this.node.value(attribute) ?? [];
    return isList(value) && value.length === 0;
  }

  output(name: string): File {
    const { node } = this;
    return this.products.output(node, node.rule.owner.id.label(name));
  }

  /** Gives the records of the targets that have the provider. One that may have it gets a record with no known field. */
  recordsIn(shape: Shape, ...attributes: string[]): TypedRecord[] {
    const { node, products } = this;
    const provider = this.session.workspace.globals.get(shape.name) as Provider;
    const records = node.edgesOf(...attributes).flatMap((edge) => {
      const { providers, hasOther } = products.of(edge);
      const info = providers.get(provider);
      return info || hasOther(provider) !== false ? (recordIn(info) ?? this.make(shape)) : [];
    });
    return attributes.every((name) => node.hasAllEdges(name)) ? records : [...records, this.make(shape)];
  }

  /** Gives the links below `folder` that stand for files whose paths lose one prefix and gain another. */
  virtualFiles(files: readonly File[], folder: string, strip: string, prefix: string): File[] | undefined {
    const home = this.node.rule.owner.id.path;
    const base = strip.startsWith("/") ? resolvePath("", strip.slice(1)) : resolvePath(home, strip);
    const from = strip === "" ? "" : base;
    if (prefix.includes("..") || !files.every(({ label }) => isWithin(from, label.path))) return undefined;
    return files.map(({ label }) => {
      const rest = label.path.slice(from === "" ? 0 : from.length + 1);
      return this.output(resolvePath("", joinPath(joinPath(folder, prefix), rest)));
    });
  }
}

/** Gives the path of a library's file, such as `a/libb.a` for `a/b`. */
export function libraryPath(name: string, ending: string): string {
  const [folder, base] = splitPath(name);
  return joinPath(folder, `lib${base}${ending}`);
}
