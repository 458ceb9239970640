import { follows } from "../../bazel/buildtools";
import type { Node, StringLiteral } from "../../syntax/nodes";
import { BAZEL_KINDS, defineRule } from "../rule";

/** These are a template's placeholder, with or without its closing signs, and the head of a hunk in a patch. */
const LOOKALIKES = /@@[\w.:{}%()-]+@@|@@[A-Z][A-Z\d_]*(?![\w/~+.-])|@@ -[\d,]+ \+[\d,]+ @@/g;
const STARTS_LABEL = /(?<![\w@])@@(?![\s@])/;

/**
 * A string with `@@`, the canonical name of a repository.
 *
 * Canonical names are Bazel's own business, and change between its versions. The name that MODULE.bazel gives
 * a repository does not. An `@@` that starts no label, as in the placeholder `@@VERSION@@`, is reported only with
 * `buildtools` 8.5.1, because that release reports it.
 *
 * @bad BUILD
 * alias(name = "zlib", actual = "@@zlib+//:zlib")
 * @good
 * alias(name = "zlib", actual = "@zlib")
 */
export default defineRule({
  name: "canonical-repository",
  preset: "buildifier",
  kinds: BAZEL_KINDS,
  strings: {
    "@@"(string, context) {
      const isReported =
        follows(context.analysis.settings.buildtools, "everyDoubleAtIsCanonical") ||
        (holdsLabel(string.value) && holdsLabel(withNeighbours(string, context.ancestors.at(-1))));
      if (isReported)
        context.report(string, "`@@` starts a canonical repository name; use the name from MODULE.bazel");
    },
  },
});

function holdsLabel(text: string): boolean {
  return STARTS_LABEL.test(text.replace(LOOKALIKES, "_"));
}

/** A placeholder can be put together, as in `"@@" + key + "@@"`. A term that is no literal stands as a word. */
function withNeighbours(string: StringLiteral, parent: Node | undefined): string {
  if (parent?.kind !== "Binary" || parent.operators[0] !== "+") return string.value;
  const index = parent.operands.indexOf(string);
  const terms = parent.operands.slice(Math.max(0, index - 2), index + 3);
  return terms.map((term) => (term.kind === "String" ? term.value : "word")).join("");
}
