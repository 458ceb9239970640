/** What MODULE.bazel and WORKSPACE say of extensions and repository rules, before any of those has run. */
import { fail } from "../../starlark/error";
import type { Thread } from "../../starlark/thread";
import { builtin } from "../../starlark/values/builtin";
import type { Dict } from "../../starlark/values/tables";
import { StarlarkObject, type Value } from "../../starlark/values/value";
import { siteOf, type Site } from "../problem";

/** One call of `use_extension`, with all that the file does with its result. */
export interface ExtensionUse {
  readonly file: string;
  readonly name: string;
  readonly isDev: boolean;
  readonly isIsolated: boolean;
  readonly site: Site;
  readonly tags: Tag[];
  /** The module knows the extension's repository `original` as `name`. */
  readonly imports: { readonly name: string; readonly original: string; readonly site: Site }[];
  /** The extension gets the module's repository `name` in place of `original`, or beside its own. */
  readonly replacements: {
    readonly original: string;
    readonly name: string;
    readonly mustExist: boolean;
    readonly site: Site;
  }[];
}

export interface Tag {
  readonly className: string;
  readonly attributes: Dict;
  readonly site: Site;
}

/** A call that declares a repository. In a WORKSPACE file, what it calls may also be a macro. */
export interface RepositoryCall {
  readonly name: string;
  /** This is the label of the file that defines the rule, or null for one of Bazel's own. */
  readonly file: string | null;
  readonly symbol: string;
  readonly attributes: Dict;
  readonly isDev: boolean;
  readonly site: Site;
}

/** What `use_extension` gives. Each of its fields is a function that adds a tag. */
export class ExtensionProxy extends StarlarkObject {
  constructor(
    readonly use: ExtensionUse,
    private readonly onArguments: (values: readonly Value[]) => void,
  ) {
    super();
  }

  get type(): string {
    return "module_extension_proxy";
  }

  override attribute(className: string): Value {
    return builtin(`${className as "_"}(**kwargs)`, (thread, attributes) => {
      this.onArguments(attributes.values);
      this.use.tags.push({ className, attributes, site: callSite(thread) });
      return null;
    });
  }
}

/** A mistake in an included file is shown there, and not at the `include`. */
export function callSite({ frame }: Thread): Site {
  return { ...siteOf(frame ?? fail("no file is running")), caller: null };
}

/** The value of a call's attribute, if that is a string. */
export function textAttribute(
  { attributes }: Pick<RepositoryCall, "attributes">,
  name: string,
): string | undefined {
  const value = attributes.values[attributes.keys.indexOf(name)];
  return typeof value === "string" ? value : undefined;
}
