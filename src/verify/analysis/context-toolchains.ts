/** The members of `ctx` that rest on toolchains and platforms. */
import { methodsOf } from "../../starlark/values/builtin";
import { Dict } from "../../starlark/values/tables";
import { reject } from "../../workspace/problem";
import { Gap } from "../gaps";
import type { Context } from "./context";
import { binFolderOf } from "./file";
import { members, notModelled, notModelledFields } from "./modelled";

const method = methodsOf<Context>();

export const TOOLCHAIN_MEMBERS = members<Context>(
  [
    method(
      "expand_make_variables(attribute_name: string, command: string, additional_substitutions: dict)",
      (thread, self, attribute, text, more) =>
        text.replace(/\$(?:\(([^)]*)\)|(.?))/gs, (written, name: string | undefined, letter: string) => {
          const value =
            letter === "$"
              ? "$"
              : (more.get(name ?? letter, thread) ?? variablesOf(self).get(name ?? letter));
          return typeof value === "string"
            ? value
            : reject("make-variable", `\`${written}\` is not a Make variable`, {
                attribute,
                hint: "write `$$` for a plain `$`",
              });
        }),
    ),
  ],
  {
    ...notModelledFields("ctx", "target_platform_has_constraint"),
    toolchains: "it uses toolchains",
    exec_groups: "it uses toolchains",
    var: (self) => {
      const variables = variablesOf(self);
      return new Dict([...variables.keys()], [...variables.values()]);
    },
  },
);

function variablesOf({ node }: Context): Map<string, string> {
  const { configuration } = node;
  const { ruleClass } = node.rule;
  const mayHaveMore =
    ruleClass.lineage.some((each) => each.argument("toolchains") !== undefined) ||
    ruleClass.implicit.some((name) => /toolchain|jdk|runtime/.test(name));
  if (mayHaveMore || node.edgesOf("toolchains").length > 0 || !node.hasAllEdges("toolchains"))
    notModelled(Gap.ToolchainVariables);
  const folder = binFolderOf(configuration);
  const own = {
    BINDIR: folder,
    GENDIR: folder,
    COMPILATION_MODE: configuration.flag("compilation_mode") ?? "",
    TARGET_CPU: configuration.flag("cpu") ?? "",
  };
  return new Map([...Object.entries(own), ...(configuration.defines ?? notModelled(Gap.Condition))]);
}
