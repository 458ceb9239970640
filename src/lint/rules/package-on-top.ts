import { calledName } from "../../syntax/calls";
import type { Statement } from "../../syntax/nodes";
import { insertAbove, linesOfStatement, removeStatement } from "../../syntax/patch/statements";
import type { Fix } from "../../text/diagnostic";
import { defineRule, type RuleContext } from "../rule";

const MAY_COME_FIRST = ["package", "package_group", "licenses"];

/**
 * A `package()` call below a target.
 *
 * It sets defaults for the whole package, so readers look for it right after the loads. Only `licenses()` and
 * `package_group()` may precede it. A file that assigns a variable first is not reported.
 *
 * @bad BUILD
 * filegroup(name = "docs")
 *
 * package(default_testonly = True)
 * @good
 * package(default_testonly = True)
 *
 * filegroup(name = "docs")
 * @fix Moves it up. It is unsafe, because its defaults may not have applied to the targets above it.
 */
export default defineRule({
  name: "package-on-top",
  preset: "buildifier",
  alsoIn: ["damp", "pigweed"],
  kinds: ["build", "bzl", "default"],
  nodes: {
    File({ body }, context) {
      let firstTarget: Statement | undefined;
      for (const statement of body) {
        if (statement.kind === "Assignment") return;
        const name = calledName(statement);
        if (name === "package" && firstTarget) {
          context.report(statement, {
            message: "`package()` belongs above all targets",
            fix: moveAbove(firstTarget, statement, context),
          });
        }
        if (!MAY_COME_FIRST.includes(name) && !["Load", "String", "CommentBlock"].includes(statement.kind))
          firstTarget ??= statement;
      }
    },
  },
});

function moveAbove(target: Statement, call: Statement, { tree }: RuleContext): Fix | undefined {
  const lines = linesOfStatement(tree, call);
  if (!lines || !linesOfStatement(tree, target)) return undefined;
  const edits = [
    insertAbove(tree, target, tree.source.slice(lines).trimEnd(), true),
    removeStatement(tree, call),
  ];
  return { title: "move it up", safe: false, edits };
}
