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
  /** This is `//a/b` or `@repo//a/b`. */
  readonly text: string;
  private readonly labels = new Map<string, Label>();

  constructor(
    readonly repository: Repository,
    readonly path: string,
  ) {
    this.text = `${repository.name === "" ? "" : `@${repository.name}`}//${path}`;
  }

  /** This takes the name to be valid. */
  label(name: string): Label {
    let label = this.labels.get(name);
    if (!label) {
      label = new Label(this, name);
      this.labels.set(name, label);
    }
    return label;
  }

  /** The label that the text means in this package. Throws a `Mistake` if it is none. */
  parse(text: string): Label {
    if (text.startsWith("//") || text.startsWith("@"))
      return this.repository.parsedLabels.get(text) ?? this.parseAbsolute(text);
    const name = text.startsWith(":") ? text.slice(1) : text;
    const known = this.labels.get(name);
    if (known?.isChecked) return known;
    checkLabel(text);
    const label = known ?? this.label(name);
    label.isChecked = true;
    return label;
  }

  /** This takes an argument that may be a `Label` already. */
  labelOf(value: Value): Label {
    if (value instanceof Label) return value;
    return typeof value === "string"
      ? this.parse(value)
      : reject("attribute-type", `got ${typeOf(value)}, want a label`);
  }

  private parseAbsolute(text: string): Label {
    checkLabel(text);
    const { repository } = this;
    const parts = splitLabel(text);
    const named = RESERVED.test(text) ? "" : parts.repository;
    const home = named === null ? repository : repository.named(named, text.startsWith("@@"));
    const label = home.package(parts.package ?? "").label(parts.name);
    repository.parsedLabels.set(text, label);
    return label;
  }
}

function checkLabel(text: string): void {
  const problem = labelProblem(text);
  if (problem !== undefined)
    reject("invalid-label", `\`${text}\` is not a label: ${problem}`, { literal: text });
}

const method = methodsOf<Label>();
const METHODS = byName([
  method("relative(relName: string)", (_, self, text) => self.package.parse(text)),
  method("same_package_label(target_name: string)", (_, self, name) => self.package.parse(`:${name}`)),
]);

export class Label extends StarlarkObject {
  readonly package: PackageId;
  /** Whether its name is known to be valid. larkit also makes labels of paths that may not be. */
  isChecked = false;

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

  /** The label as the main repository would write it. */
  get text(): string {
    return `${this.package.text}:${this.name}`;
  }

  /** The path from its repository's root. */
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

/** Orders labels as Bazel does: by repository, package and name. */
export function compareLabels(a: Label, b: Label): number {
  if (a.package === b.package) return a === b ? 0 : compareTexts(a.name, b.name);
  const first = a.package.repository.canonicalName;
  const second = b.package.repository.canonicalName;
  return first === second ? compareTexts(a.package.path, b.package.path) : compareTexts(first, second);
}

function compareTexts(a: string, b: string): number {
  return a < b ? -1 : 1;
}
