import { isEponymous } from "../../semantics/macros/declared-targets";
import { onNamedTargets } from "../handlers/declarations";
import { defineRule } from "../rule";

const UPPER_CAMEL_CASE = /^[A-Z][A-Za-z\d]*$/;
/** Other programs and tests that are started by the name of a class. */
const RUNS_A_CLASS = /(^|_)(java|jvm|junit\d?|kt|scala|groovy|android|robolectric)_(\w+_)?(binary|test)$/;

/**
 * A target whose name is not in `snake_case`, or for `java_binary` and `java_test` not in `UpperCamelCase`.
 *
 * With one convention, a name can be guessed. Java's programs and tests are named like their class, which lets
 * Bazel find it. A name is not reported if it is that of its folder, or has a `.` or `/` as a file's does.
 *
 * @bad BUILD
 * java_library(name = "PriceList", srcs = ["PriceList.java"])
 * @good
 * java_library(name = "price_list", srcs = ["PriceList.java"])
 */
export default defineRule<{ allowHyphens: boolean }>({
  name: "target-name-case",
  preset: "damp",
  alsoIn: ["pigweed"],
  kinds: ["build"],
  options: { allowHyphens: { default: false, description: "whether `-` may stand between words too." } },
  nodes: onNamedTargets(({ kind, name }, context) => {
    const { value } = name;
    if (/[./]/.test(value) || isEponymous(context.analysis, value)) return;
    if (RUNS_A_CLASS.test(kind) && UPPER_CAMEL_CASE.test(value)) return;
    if (kind === "java_binary" || kind === "java_test")
      return context.report(name, `\`${value}\` is a \`${kind}\`; name it in UpperCamelCase, like its class`);
    const words = value.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, "_").toLowerCase();
    const wanted = context.options.allowHyphens ? words : words.replaceAll("-", "_");
    if (wanted !== value) context.report(name, `\`${value}\` is not in snake_case; name it \`${wanted}\``);
  }),
});
