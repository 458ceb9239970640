import { splitLiteral } from "../../syntax/strings";
import { insert } from "../../text/edit";
import { defineRule } from "../rule";

const ESCAPE = /\\([^])/gu;
const KNOWN = /[abfnrtv0-7\\'"\r\n]/;

/**
 * A backslash in a string that starts no escape which Bazel knows.
 *
 * Bazel rejects the file. Python keeps the backslash of `\d`, as Bazel did before version 4. Bazel also lacks
 * `\x`, `\u` and `\U`. A raw string, `r"\d+"`, takes backslashes as they are.
 *
 * @bad defs.bzl
 * VERSION = "\d+"
 * @good
 * VERSION = "\\d+"
 * @fix Doubles the backslash. It is safe. There is none for `\x`, `\u` and `\U`, which may be meant as a character.
 */
export default defineRule({
  name: "bad-escape",
  preset: "recommended",
  severity: "error",
  strings: {
    "\\"({ text, start }, context) {
      if (!context.analysis.isBazel || splitLiteral(text).prefix.includes("r")) return;
      for (const { 0: escape, 1: letter = "", index } of text.matchAll(ESCAPE)) {
        if (KNOWN.test(letter)) continue;
        const span = { start: start + index, end: start + index + escape.length };
        if ("xuU".includes(letter)) {
          context.report(
            span,
            `Bazel has no \`${escape}\` escape; write the character itself, or its bytes in octal`,
          );
        } else {
          context.report(span, {
            message: `\`${escape}\` is not an escape; write \`\\\\\` for a backslash`,
            fix: { title: "double the backslash", safe: true, edits: [insert(span.start, "\\")] },
          });
        }
      }
    },
  },
});
