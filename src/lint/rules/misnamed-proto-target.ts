import { splitLabel } from "../../bazel/labels";
import { itemsOf } from "../../semantics/macros/attribute-parts";
import { findKeyword } from "../../syntax/calls";
import { onNamedTargets } from "../handlers/declarations";
import { defineRule, listFor, type ListsByKey } from "../rule";

/**
 * A `proto_library` whose name does not end in `_proto`, or a language's library that is not named after it.
 *
 * From the name of one, a reader can then tell the names of all the others.
 *
 * @bad BUILD
 * cc_proto_library(name = "order_pb", deps = [":order_proto"])
 * @good
 * cc_proto_library(name = "order_cc_proto", deps = [":order_proto"])
 */
export default defineRule<{ suffixes: ListsByKey }>({
  name: "misnamed-proto-target",
  preset: "damp",
  kinds: ["build"],
  options: {
    suffixes: {
      default: {
        proto_library: ["_proto"],
        cc_proto_library: ["_cc_proto"],
        java_proto_library: ["_java_proto"],
        java_lite_proto_library: ["_java_proto_lite"],
      },
      description: "for each rule, the endings that its targets' names may have.",
    },
  },
  nodes: onNamedTargets(({ call, kind, name }, context) => {
    const endings = listFor(context.options.suffixes, kind) ?? [];
    const [usual] = endings;
    if (usual === undefined) return;
    // With sources of its own, its dependencies are only what those import.
    const deps =
      kind === "proto_library" || findKeyword(call, "srcs") ? undefined : findKeyword(call, "deps");
    const [proto, ...others] = deps ? itemsOf(deps.value) : [];
    const isOfOne = proto?.kind === "String" && others.length === 0;
    const stem = isOfOne ? /^(.+)_proto$/.exec(splitLabel(proto.value).name)?.[1] : undefined;
    if (stem === undefined) {
      if (!endings.some((ending) => name.value.endsWith(ending)))
        context.report(name, `\`${name.value}\` is a \`${kind}\`; end its name in \`${usual}\``);
    } else if (!endings.some((ending) => name.value === stem + ending))
      context.report(name, `\`${name.value}\` is made from \`${stem}_proto\`; name it \`${stem}${usual}\``);
  }),
});
