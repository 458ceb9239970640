import { dottedName } from "../../syntax/calls";
import { hasCommentsIn } from "../../syntax/patch/items";
import { replace } from "../../text/edit";
import { defineRule } from "../rule";

/**
 * The field `output_group` of a dependency.
 *
 * Bazel has removed it. A target's output groups are in its `OutputGroupInfo` provider.
 *
 * @bad defs.bzl
 * def _impl(ctx):
 *     return ctx.attr.dep.output_group
 * @good
 * def _impl(ctx):
 *     return ctx.attr.dep[OutputGroupInfo]
 * @fix Reads the provider. It is safe.
 */
export default defineRule({
  name: "output-group",
  preset: "buildifier",
  kinds: ["bzl"],
  nodes: {
    Dot(dot, context) {
      if (dot.name !== "output_group" || !/^ctx\.attr\.[^.]+$/.test(dottedName(dot.object))) return;
      const edit = replace({ start: dot.object.end, end: dot.end }, "[OutputGroupInfo]");
      const fix = hasCommentsIn(context.tree, edit)
        ? undefined
        : { title: "write `[OutputGroupInfo]`", safe: true, edits: [edit] };
      context.report(dot, { message: "`.output_group` has been removed; use `[OutputGroupInfo]`", fix });
    },
  },
});
