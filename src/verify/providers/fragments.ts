/** https://bazel.build/rules/lib/fragments, and https://bazel.build/rules/lib/builtins/configuration */
import { nameSet } from "../../bazel/name-lists";
import { isTrue } from "../../bazel/flags/flags";
import { fail } from "../../starlark/error";
import { List, Tuple } from "../../starlark/values/sequences";
import { StarlarkObject, type Value } from "../../starlark/values/value";
import { isSlipFor } from "../../text/spelling";
import type { Configuration } from "../../workspace/configured/configuration";
import type { Session } from "../../workspace/loading/evaluation";
import { Unknown } from "../../workspace/loading/values/unknown";
import type { Context } from "../analysis/ctx/context";
import { binFolderOf, rootAt } from "../analysis/file";
import { notModelled } from "../analysis/modelled";
import { listOf, Shape, TypedRecord, type Fields } from "./record";

/** Every version from 4 to 9 has these. */
const LASTING = nameSet("android apple coverage cpp j2objc java objc platform proto");
const PASSING = nameSet("bazel_android bazel_py py swift");

/** Gives the items of an argument of the rule and of those that it extends, and whether there may be more. */
export function declared({ node }: Context, argument: string): { items: Value[]; isOpen: boolean } {
  const { lineage } = node.rule.ruleClass;
  const items = lineage.flatMap((each) => {
    const value = each.argument(argument) ?? new List([]);
    return value instanceof List || value instanceof Tuple ? value.items : [value];
  });
  const hasSubrules = lineage.some((each) => each.argument("subrules") !== undefined);
  return { items, isOpen: hasSubrules || items.some((item) => item instanceof Unknown) };
}

export function checkDeclared(context: Context, name: string): void {
  const { items, isOpen } = declared(context, "fragments");
  // The platform is there for every rule.
  if (name === "platform" || items.includes(name)) return;
  if (isOpen) notModelled("its fragments are not known");
  fail(
    `the fragment \`${name}\` is not declared`,
    `add \`fragments = ["${name}"]\` to the rule or the aspect`,
  );
}

/** A record of one of Bazel's own classes, to which any version may add fields. */
class OpenRecord extends TypedRecord {
  override get type(): string {
    return this.shape.name;
  }

  override attribute(name: string): Value | undefined {
    const { kinds, name: fragment } = this.shape;
    if (kinds.has(name)) return this.get(name);
    const isSlip = fragment === "cpp" && [...kinds.keys()].some((each) => isSlipFor(name, each));
    return isSlip ? undefined : notModelled(`it uses \`ctx.fragments.${fragment}.${name}\``);
  }
}

function openRecord(name: string, session: Session, fields: Fields): TypedRecord {
  return new OpenRecord(new Shape(name, { plain: Object.keys(fields).join(" ") }), session, fields);
}

function fieldsOf(name: string, configuration: Configuration): Fields {
  // The flags of tools are not all modelled.
  const uses = (flag: string): List | undefined =>
    configuration.kind === "target" ? listOf(configuration.usesOf(flag)) : undefined;
  if (name === "cpp")
    return {
      copts: uses("copt"),
      conlyopts: uses("conlyopt"),
      cxxopts: uses("cxxopt"),
      linkopts: uses("linkopt"),
      objccopts: uses("objccopt"),
    };
  return name === "platform" ? { platform: undefined, host_platform: undefined } : {};
}

export class Fragments extends StarlarkObject {
  constructor(private readonly context: Context) {
    super();
  }

  get type(): string {
    return "fragments";
  }

  override attribute(name: string): Value | undefined {
    const { context } = this;
    if (PASSING.has(name)) notModelled(`it uses \`ctx.fragments.${name}\``);
    if (!LASTING.has(name)) return undefined;
    checkDeclared(context, name);
    return openRecord(name, context.products.session, fieldsOf(name, context.node.configuration));
  }

  override attributeNames(): Iterable<string> {
    return LASTING;
  }
}

const CONFIGURATION = new Shape("configuration", {
  plain: "bin_dir genfiles_dir coverage_enabled default_shell_env host_path_separator test_env",
  others: `disabled_features has_separate_genfiles_directory is_sibling_repository_layout is_tool_configuration
    runfiles_enabled short_id stamp_binaries`,
});

class ConfigurationRecord extends TypedRecord {
  override get type(): string {
    return "configuration";
  }
}

export function configurationOf({ node: { configuration }, products }: Context): Value {
  const coverage = configuration.flag("collect_code_coverage");
  const root = rootAt(binFolderOf(configuration));
  return new ConfigurationRecord(CONFIGURATION, products.session, {
    bin_dir: root,
    genfiles_dir: root,
    coverage_enabled: coverage === undefined ? undefined : isTrue(coverage),
    host_path_separator: configuration.all.workspace.options.host === "windows" ? ";" : ":",
  });
}
