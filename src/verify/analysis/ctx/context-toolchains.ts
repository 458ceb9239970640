/** The members of `ctx` that rest on toolchains and platforms. */
import { fail } from "../../../starlark/error";
import type { Thread } from "../../../starlark/thread";
import { methodsOf } from "../../../starlark/values/builtin";
import { Dict } from "../../../starlark/values/tables";
import { StarlarkObject, typeOf, type Value } from "../../../starlark/values/value";
import { listOf } from "../../../text/spelling";
import { isNative } from "../../../workspace/configured/toolchains/candidates";
import { Label } from "../../../workspace/graph/labels";
import { evaluationOf } from "../../../workspace/loading/evaluation";
import { Unknown } from "../../../workspace/loading/values/unknown";
import { reject } from "../../../workspace/problem";
import { Gap } from "../../gaps";
import { ConstraintValueInfo, platformProvider } from "../../graph/constraint-product";
import type { Edge, Node } from "../../graph/node";
import type { Products } from "../../graph/products";
import { toolchainsOf, whyNoGroup } from "../../graph/toolchain-edges";
import { toolchainVariables } from "../../graph/toolchain-variables";
import type { Context } from "./context";
import { binFolderOf, NamedStruct } from "../file";
import { members, notModelled } from "../modelled";

const UNKNOWN_TOOLCHAIN = "it uses a toolchain that is not known";

/** https://bazel.build/rules/lib/builtins/ToolchainContext */
export class ToolchainContext extends StarlarkObject {
  constructor(
    private readonly node: Node,
    private readonly products: Products,
    private readonly group = "",
  ) {
    super();
  }

  get type(): string {
    return "ToolchainContext";
  }

  override attribute(name: string): undefined {
    // Only some versions of Bazel have this.
    return name === "toolchain_types" ? notModelled(UNKNOWN_TOOLCHAIN) : undefined;
  }

  override contains(key: Value, thread: Thread): boolean {
    const edge = this.lookUp(typeOfKey(key, thread));
    return edge === undefined ? notModelled(UNKNOWN_TOOLCHAIN) : Boolean(edge);
  }

  override index(key: Value, thread: Thread): Value {
    const { node, products, group } = this;
    const type = typeOfKey(key, thread);
    const edge = this.lookUp(type);
    if (edge === false) {
      const declared = Array.from(toolchainsOf(node, group).keys(), ({ text }) => text);
      const asker = group === "" ? `\`${node.rule.ruleClass.name}\`` : `the exec group \`${group}\``;
      fail(
        `${asker} does not ask for the toolchain type ${type.text}`,
        `add it to \`toolchains\`${declared.length > 0 ? `, which has ${listOf(declared, "and")}` : ""}`,
      );
    }
    if (edge === null) return null;
    const { workspace } = node.configuration.all;
    const info = edge && products.of(edge).providers.get(platformProvider("ToolchainInfo", workspace));
    return info ?? new Unknown(workspace.session, UNKNOWN_TOOLCHAIN, "");
  }

  /** Gives false for a type that is surely not asked for. Where the rule names an alias, what that stands for also counts. */
  private lookUp(type: Label): Edge | null | undefined | false {
    const { node, group } = this;
    const { toolchains } = node.configuration.all;
    const resolved = toolchainsOf(node, group);
    if (resolved.has(type)) return resolved.get(type);
    let isKnown = toolchains.demandsOf(node.rule).groups.get(group)?.isOpen === false;
    for (const [written, edge] of resolved) {
      const actual = toolchains.actual(written, node.configuration);
      if (actual?.label === type) return edge;
      if (!isNative(actual, "toolchain_type") && !type.package.repository.isMain) isKnown = false;
    }
    return isKnown ? false : undefined;
  }
}

function typeOfKey(key: Value, thread: Thread): Label {
  if (key instanceof Label || typeof key === "string") return evaluationOf(thread).home.labelOf(key);
  return fail(`got ${typeOf(key)} as a toolchain type, want a label`);
}

/** https://bazel.build/rules/lib/builtins/ExecGroupCollection */
class ExecGroups extends StarlarkObject {
  constructor(private readonly context: Context) {
    super();
  }

  get type(): string {
    return "ExecGroupCollection";
  }

  override contains(key: Value): boolean {
    const { node } = this.context;
    const name = nameOfGroup(key);
    if (whyNoGroup(node, name) !== undefined) return false;
    return (
      node.configuration.all.toolchains.demandsOf(node.rule).groups.has(name) ||
      notModelled(UNKNOWN_TOOLCHAIN)
    );
  }

  override index(key: Value): Value {
    const { node, products } = this.context;
    checkExecGroup(node, key);
    const toolchains = new ToolchainContext(node, products, nameOfGroup(key));
    return new NamedStruct("ExecGroupContext", [["toolchains", toolchains]]);
  }
}

function nameOfGroup(key: Value): string {
  return typeof key === "string" ? key : fail(`got ${typeOf(key)} as an exec group, want string`);
}

/** Fails unless the value is None or names an exec group of the node, as the `exec_group` of an action must. */
export function checkExecGroup(node: Node, name: Value): void {
  const problem = name === null ? undefined : whyNoGroup(node, nameOfGroup(name));
  if (problem !== undefined) fail(problem, "add it to `exec_groups`");
}

const method = methodsOf<Context>();

export const TOOLCHAIN_MEMBERS = members<Context>(
  [
    method(
      "expand_make_variables(attribute_name: string, command: string, additional_substitutions: dict)",
      (thread, self, attribute, text, more) =>
        text.replace(/\$(?:\(([^)]*)\)|(.?))/gs, (written, name: string | undefined, letter: string) => {
          if (letter === "$") return "$";
          const key = name ?? letter;
          const value =
            more.get(key, thread) ?? generalVariables(self).get(key) ?? variablesOf(self).get(key);
          if (value instanceof Unknown) value.truth();
          return typeof value === "string"
            ? value
            : reject("make-variable", `\`${written}\` is not a Make variable`, {
                attribute,
                hint: "write `$$` for a plain `$`",
              });
        }),
    ),
    method("target_platform_has_constraint(constraintValue, /)", (_, { node }, value) => {
      if (!(value instanceof ConstraintValueInfo))
        fail(
          `got ${typeOf(value)}, want ConstraintValueInfo`,
          "pass `target[platform_common.ConstraintValueInfo]`",
        );
      return node.conditions.holds(value.label) ?? notModelled(Gap.Condition);
    }),
  ],
  {
    toolchains: ({ node, products }) => new ToolchainContext(node, products),
    exec_groups: (self) => new ExecGroups(self),
    var: (self) => {
      const variables = variablesOf(self);
      return new Dict([...variables.keys()], [...variables.values()]);
    },
  },
);

function generalVariables({ node: { configuration } }: Context): Map<string, Value> {
  const folder = binFolderOf(configuration);
  return new Map([
    ["TARGET_CPU", configuration.flag("cpu") ?? ""],
    ["COMPILATION_MODE", configuration.flag("compilation_mode") ?? ""],
    ["BINDIR", folder],
    ["GENDIR", folder],
  ]);
}

function variablesOf(context: Context): Map<string, Value> {
  const { node, products } = context;
  return new Map([
    ...generalVariables(context),
    ...(node.configuration.defines ?? notModelled(Gap.Condition)),
    ...(toolchainVariables(node, products) ?? notModelled(Gap.ToolchainVariables)),
  ]);
}
