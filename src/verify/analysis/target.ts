/** https://bazel.build/rules/lib/builtins/Target */
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import type { TextBuilder } from "../../starlark/values/text";
import { typeOf, type Value } from "../../starlark/values/value";
import type { Label } from "../../workspace/graph/labels";
import { Depset } from "../../workspace/loading/values/depset";
import { Info, Provider } from "../../workspace/loading/values/provider";
import type { Unknown } from "../../workspace/loading/values/unknown";
import { reject } from "../../workspace/problem";
import { isOutputGroups } from "../aspects/merged-product";
import { Gap } from "../gaps";
import type { Product } from "../graph/node";
import { has } from "../graph/products";
import { File, NamedStruct } from "./file";
import { members, Modelled, notModelled, type Members } from "./modelled";
import { Runfiles } from "./runfiles";

export class Target extends Modelled {
  constructor(
    readonly label: Label,
    readonly product: Product,
    /** Aspects that could not be applied may add providers. */
    private readonly hasAspects: boolean,
    /** Gives a stand-in for the files, and notes that the analysis depends on it. */
    private readonly unknownFiles: () => Unknown,
  ) {
    super();
  }

  get type(): string {
    return "Target";
  }

  get files(): Depset {
    return this.product.files ?? new Depset([], [], "default", this.unknownFiles());
  }

  get executable(): Value {
    const { executable, files } = this.product;
    return executable ?? (files ? null : this.unknownFiles());
  }

  get filesToRun(): Value {
    const { executable } = this;
    const beside = (ending: string): Value => {
      if (!(executable instanceof File)) return executable;
      const { label, root, owner } = executable;
      return root ? new File(label.package.label(label.name + ending), root, owner) : null;
    };
    return new NamedStruct("FilesToRunProvider", [
      ["executable", executable],
      ["runfiles_manifest", beside(".runfiles/MANIFEST")],
      ["repo_mapping_manifest", beside(".repo_mapping")],
    ]);
  }

  protected get members(): Members<never> {
    return MEMBERS;
  }

  override repr(out: TextBuilder): void {
    out.add(`<target ${this.label.text}>`);
  }

  /** In old versions of Bazel, a provider may also be a field. */
  override attribute(name: string, thread: Thread): Value | undefined {
    const { files, legacyFields, hasOpenFields } = this.product;
    const value = legacyFields?.has(name) ? legacyFields.get(name) : super.attribute(name, thread);
    const isOpen = this.hasAspects || files === null || hasOpenFields;
    return value === undefined && isOpen ? notModelled(Gap.Providers) : value;
  }

  override contains(key: Value): boolean {
    if (!(key instanceof Provider)) fail(`got ${typeOf(key)}, want a provider`);
    const answer = has(this.product, key);
    if (answer === undefined || (!answer && this.hasAspects))
      notModelled(this.hasAspects ? Gap.Aspects : Gap.Providers);
    return answer;
  }

  override index(key: Value): Value {
    if (!this.contains(key) || !(key instanceof Provider))
      reject("missing-provider", `${this.label.text} does not provide ${(key as Provider).name}`, {
        literal: this.label,
        hint: "ask for it with `providers` on the attribute, or test with `in` first",
      });
    if (key.name !== "DefaultInfo") return this.product.providers.get(key) ?? notModelled(Gap.Providers);
    return new DefaultInfo(key, this);
  }
}

const OF_DEFAULT_INFO: Readonly<Record<string, (target: Target) => Value>> = {
  files: ({ files }) => files,
  files_to_run: ({ filesToRun }) => filesToRun,
  default_runfiles: ({ product }) => product.runfiles?.default_runfiles ?? new Runfiles(null),
  data_runfiles: ({ product }) => product.runfiles?.data_runfiles ?? new Runfiles(null),
};

const MEMBERS = members<Target>([], {
  ...OF_DEFAULT_INFO,
  label: ({ label }) => label,
  actions: "it looks at the actions of a dependency",
  output_groups: ({ product }) =>
    [...product.providers.values()].find(({ provider }) => isOutputGroups(provider)) ??
    notModelled(Gap.Providers),
});

/** Each field is worked out when it is asked for, since that may need what is not known. */
class DefaultInfo extends Info {
  constructor(
    provider: Provider,
    private readonly target: Target,
  ) {
    super(provider, new Map());
  }

  override attribute(name: string): Value | undefined {
    return Object.hasOwn(OF_DEFAULT_INFO, name) ? OF_DEFAULT_INFO[name]?.(this.target) : undefined;
  }

  override attributeNames(): string[] {
    return Object.keys(OF_DEFAULT_INFO);
  }
}
