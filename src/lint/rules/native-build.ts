import { isName } from "../../syntax/calls";
import { hasCommentsIn } from "../../syntax/patch/items";
import { replace } from "../../text/edit";
import { defineRule } from "../rule";

/**
 * `native.` in a BUILD file.
 *
 * That module exists for .bzl files. In a BUILD file its members are plain globals.
 *
 * @bad BUILD
 * native.filegroup(name = "docs")
 * @good
 * filegroup(name = "docs")
 * @fix Removes `native.`. It is unsafe where the file gives `native`, or the member's name, another meaning.
 */
export default defineRule({
  name: "native-build",
  preset: "buildifier",
  kinds: ["build"],
  nodes: {
    Dot(dot, context) {
      if (!isName(dot.object, "native")) return;
      const { bindings } = context.analysis.scopes.file;
      const fix = {
        title: "remove `native.`",
        safe: !bindings.has("native") && !bindings.has(dot.name),
        edits: [replace(dot, dot.name)],
      };
      const message = `a BUILD file has no \`native\`; write just \`${dot.name}\``;
      context.report(dot.object, { message, fix: hasCommentsIn(context.tree, dot) ? undefined : fix });
    },
  },
});
