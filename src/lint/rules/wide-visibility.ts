import { findKeyword, stringKeyword } from "../../syntax/calls";
import { listOf } from "../../text/spelling";
import { defineRule } from "../rule";
import { WIDE_VISIBILITY } from "../settings";

const MOST_NAMED = 4;

/**
 * A `visibility` that lets in packages which do not use the target.
 *
 * Each package that may use a target can come to depend on it unnoticed. This rule loads the whole workspace to find
 * today's users, and `larkit refactor tighten-visibility` writes them in. A public target counts only if the module
 * has no `version`, since a published module's users are elsewhere, and only if something here uses it.
 *
 * @given app/BUILD
 * filegroup(name = "app", srcs = ["//lib"])
 * @given tools/BUILD
 * filegroup(name = "tools")
 * @bad lib/BUILD
 * filegroup(name = "lib", visibility = ["//:__subpackages__"])
 * @good
 * filegroup(name = "lib", visibility = ["//app:__pkg__"])
 */
export default defineRule({
  name: WIDE_VISIBILITY,
  preset: "damp",
  kinds: ["build"],
  options: {
    mostUsers: {
      default: 5,
      description: "with more packages using it than this, a wide visibility is in order",
    },
  },
  nodes: {
    Call(call, context) {
      const { usersByName } = context.settings;
      if (!usersByName || context.ancestors.length > 1) return;
      const given = findKeyword(call, "visibility");
      const name = stringKeyword(call, "name");
      const usage = name === undefined ? undefined : usersByName.get(name);
      if (!given || !usage) return;
      const { users, isPublic } = usage;
      if (users.length > context.options.mostUsers || (isPublic && users.length === 0)) return;
      context.report(given.value, {
        message: describeUsers(users),
        hint: "narrow the visibility, as `larkit refactor tighten-visibility` does",
      });
    },
  },
});

function describeUsers(users: readonly string[]): string {
  if (users.length === 0) return "no other package uses this target";
  const named = users.slice(0, MOST_NAMED);
  if (users.length > MOST_NAMED) named.push(`${users.length - MOST_NAMED} more`);
  return `only ${listOf(named, "and")} ${users.length === 1 ? "uses" : "use"} this target`;
}
