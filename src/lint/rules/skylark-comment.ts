import { commentsAround } from "../../syntax/comments";
import type { Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walker.generated";
import { defineRule } from "../rule";
import { respellSkylark } from "../skylark";

/**
 * A comment that calls the language Skylark.
 *
 * It was renamed Starlark in 2018, and newcomers will not find it under the old name.
 *
 * @bad defs.bzl
 * # Skylark has no sets.
 * NAMES = {}
 * @good
 * # Starlark has no sets.
 * NAMES = {}
 * @fix Writes the new name. It is unsafe where the word is part of a longer name, a label or a directive.
 */
export default defineRule({
  name: "skylark-comment",
  preset: "buildifier",
  nodes: {
    File(file, context) {
      const { comments, source } = context.tree;
      if (!comments.some(({ text }) => /skylark/i.test(text))) return;
      // The comments of one node get one finding, on the last of them.
      const visit = (node: Node): void => {
        const held = [...commentsAround(node), ...(node.kind === "CommentBlock" ? node.lines : [])];
        const outdated = held.filter(
          (comment) => !/disable(-file)?=.*skylark-/.test(comment.text) && respellSkylark(source, [comment]),
        );
        const last = outdated.at(-1);
        if (last)
          context.report(last, {
            message: "the language is now called Starlark",
            fix: respellSkylark(source, outdated),
          });
        forEachChild(node, visit);
      };
      visit(file);
    },
  },
});
