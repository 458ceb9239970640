import { calledName } from "../../syntax/calls";
import { defineRule } from "../rule";

const MAY_COME_FIRST = ["", "package_group", "licenses"];

/**
 * A `package()` call below a target, in a file that assigns a variable first.
 *
 * Readers look for the package's defaults above all targets. `package-on-top` reports the other files, and passes
 * over these as buildifier does.
 *
 * @bad BUILD
 * TAGS = ["docs"]
 *
 * filegroup(name = "docs", tags = TAGS)
 *
 * package(default_testonly = True)
 * @good
 * package(default_testonly = True)
 *
 * TAGS = ["docs"]
 *
 * filegroup(name = "docs", tags = TAGS)
 */
export default defineRule({
  name: "late-package",
  preset: "damp",
  alsoIn: ["pigweed"],
  kinds: ["build"],
  nodes: {
    File({ body }, context) {
      const at = body.findIndex((statement) => calledName(statement) === "package");
      const call = body[at];
      if (!call) return;
      const above = body.slice(0, at);
      if (
        above.some(({ kind }) => kind === "Assignment") &&
        above.some((each) => !MAY_COME_FIRST.includes(calledName(each)))
      )
        context.report(call, "`package()` belongs above all targets");
    },
  },
});
