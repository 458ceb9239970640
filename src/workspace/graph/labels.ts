/** Labels and packages are interned in their workspace, so equal ones are the same object. */
import { labelProblem } from "../../bazel/label-syntax";
import { splitLabel } from "../../bazel/labels";
import { joinPath } from "../../files/file-tree";
import { BoundMethod, byName, methodsOf } from "../../starlark/values/builtin";
import type { TextBuilder } from "../../starlark/values/text";
import { StarlarkObject, typeOf, type Value } from "../../starlark/values/value";
import { reject } from "../problem";
import type { Repository } from "../repositories/repository";

/** Bazel gives these packages a meaning of its own, in every repository. */
const RESERVED = /^(@@?)?\/\/(visibility:(public|private)|conditions:default)$/;

export class PackageId {
  /** `//a/b` or `@repo//a/b` */
  readonly text: string;
  private readonly labels = new Map<string, Label>();

  constructor(
    readonly repository: Repository,
    readonly path: string,
  ) {
    this.text = `${repository.name === "" ? "" : `@${repository.name}`}//${path}`;
  }

  /** The name is taken to be valid. */
  label(name: string): Label {
    let label = this.labels.get(name);
    if (!label) this.labels.set(name, (label = new Label(this, name)));
    return label;
  }

  /** The label that the text means in this package. Throws a `Mistake` if it is none. */
  parse(text: string): Label {
    const { repository } = this;
    const isAbsolute = text.startsWith("//") || text.startsWith("@");
    const known = isAbsolute
      ? repository.parsedLabels.get(text)
      : this.labels.get(text.startsWith(":") ? text.slice(1) : text);
    if (known) return known;
    const problem = labelProblem(text);
    if (problem !== undefined)
      reject("invalid-label", `\`${text}\` is not a label: ${problem}`, { literal: text });
    if (!isAbsolute) return this.label(text.startsWith(":") ? text.slice(1) : text);
    const parts = splitLabel(text);
    const home = RESERVED.test(text)
      ? repository.named("")
      : parts.repository === null
        ? repository
        : repository.named(parts.repository, text.startsWith("@@"));
    const label = home.package(parts.package ?? "").label(parts.name);
    repository.parsedLabels.set(text, label);
    return label;
  }

  /** For an argument that may be a `Label` already. */
  labelOf(value: Value): Label {
    if (value instanceof Label) return value;
    return typeof value === "string"
      ? this.parse(value)
      : reject("attribute-type", `got ${typeOf(value)}, want a label`);
  }
}

const method = methodsOf<Label>();
const METHODS = byName([
  method("relative(relName: string)", (_, self, text) => self.package.parse(text)),
  method("same_package_label(target_name: string)", (_, self, name) => self.package.parse(`:${name}`)),
]);

export class Label extends StarlarkObject {
  readonly package: PackageId;

  constructor(
    home: PackageId,
    readonly name: string,
  ) {
    super();
    this.package = home;
  }

  get type(): string {
    return "Label";
  }

  /** As the main repository would write it. */
  get text(): string {
    return `${this.package.text}:${this.name}`;
  }

  /** From its repository's root. */
  get path(): string {
    return joinPath(this.package.path, this.name);
  }

  get isDefaultCondition(): boolean {
    return this.name === "default" && this.package.text === "//conditions";
  }

  /** What `str` gives, which depends on the version of Bazel. */
  override str(): string {
    return `${this.package.repository.prefix}//${this.package.path}:${this.name}`;
  }

  override repr(out: TextBuilder): void {
    out.add(`Label(${JSON.stringify(this.str())})`);
  }

  override compare(other: StarlarkObject): number | undefined {
    return other instanceof Label ? compareLabels(this, other) : undefined;
  }

  override attribute(name: string): Value | undefined {
    const { repository, path } = this.package;
    switch (name) {
      case "name":
        return this.name;
      case "package":
        return path;
      case "repo_name":
      case "workspace_name":
        return repository.canonicalName;
      case "workspace_root":
        return repository.isMain ? "" : `external/${repository.canonicalName}`;
      default: {
        const found = METHODS.get(name);
        return found && new BoundMethod(found, this);
      }
    }
  }

  override attributeNames(): string[] {
    return ["name", "package", "repo_name", "workspace_name", "workspace_root", ...METHODS.keys()];
  }
}

/** Bazel's order: by repository, package and name. */
export function compareLabels(a: Label, b: Label): number {
  if (a.package === b.package) return a.name < b.name ? -1 : a.name === b.name ? 0 : 1;
  const [first, second] = [a.package.repository.name, b.package.repository.name];
  return (first === second ? a.package.path < b.package.path : first < second) ? -1 : 1;
}
