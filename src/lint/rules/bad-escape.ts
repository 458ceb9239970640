import { checkEscapes } from "../../syntax/checks/literals";
import type { StaticError } from "../../syntax/checks/static-error";
import { insert } from "../../text/edit";
import { defineRule, type RuleContext } from "../rule";
import { checkInBazel, reportError } from "../static-errors";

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
  strings: { "\\": checkInBazel(checkEscapes, reportEscape) },
});

function reportEscape(error: StaticError, context: RuleContext): void {
  if (error.kind !== "unknown-escape" || !error.span) return reportError(error, context);
  const edits = [insert(error.span.start, "\\")];
  reportError(error, context, { title: "double the backslash", safe: true, edits });
}
