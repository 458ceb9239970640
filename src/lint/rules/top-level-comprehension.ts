import { findKeyword } from "../../syntax/calls";
import type { Node } from "../../syntax/nodes";
import { callsMadeBy } from "../../semantics/macros/declared-targets";
import { defineRule } from "../rule";

/**
 * A comprehension that declares targets.
 *
 * Neither a search nor a tool finds such a target by its name, and one of them cannot be changed without the
 * others. A comprehension that only computes a value is not reported.
 *
 * In a workspace, `--fix` unrolls it, once it has proved that the targets stay the same.
 *
 * @bad BUILD
 * [sh_test(name = shell + "_test", srcs = ["run.sh"]) for shell in ["bash", "zsh"]]
 * @good
 * sh_test(name = "bash_test", srcs = ["run.sh"])
 *
 * sh_test(name = "zsh_test", srcs = ["run.sh"])
 */
export default defineRule({
  name: "top-level-comprehension",
  preset: "damp",
  kinds: ["build"],
  nodes: {
    Comprehension(comprehension, context) {
      const outer = context.ancestors.slice(1);
      if (!context.analysis.isBazel || !outer.every(onlyHolds)) return;
      const isAssigned = outer[0]?.kind === "Assignment";
      if (callsMadeBy(comprehension).some((call) => !isAssigned || findKeyword(call, "name")))
        context.report(comprehension, "this comprehension declares targets; write a call for each of them");
    },
  },
});

function onlyHolds({ kind }: Node): boolean {
  return ["Assignment", "List", "Tuple", "Paren", "Conditional", "Binary"].includes(kind);
}
