import { calledName } from "../../syntax/calls";
import { defineRule } from "../rule";

const TAKE_POSITIONAL_ARGUMENTS = ["exports_files", "licenses", "print", "register_toolchains", "vardef"];

/**
 * A rule or macro that a BUILD file calls with a positional argument.
 *
 * Readers cannot see what the argument means, and tools that edit BUILD files find attributes only by name.
 *
 * @bad BUILD
 * archive("docs")
 * @good
 * archive(name = "docs")
 */
export default defineRule({
  name: "positional-args",
  preset: "buildifier",
  kinds: ["build"],
  nodes: {
    File({ body }, context) {
      for (const statement of body) {
        const call = statement.kind === "Comprehension" ? statement.element : statement;
        const name = calledName(call);
        if (call.kind !== "Call" || name === "" || TAKE_POSITIONAL_ARGUMENTS.includes(name)) continue;
        const unnamed = call.args.find(({ kind }) => kind !== "Keyword");
        if (unnamed) context.report(unnamed, `give each argument of \`${name}\` by name`);
      }
    },
  },
});
