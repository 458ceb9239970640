import { defineRule } from "../rule";

const FORMATTER_SWITCHES = ["load-on-top", "out-of-order-load", "same-origin-load"];

/**
 * A comment that disables a rule where that rule finds nothing.
 *
 * It outlived its cause, and would hide the next finding. Comments about rules that are not running are not
 * judged, but a name that is no rule's is reported.
 *
 * @bad defs.bzl
 * # larkit: disable=pritn
 * VERSION = "1.0"
 * @good
 * VERSION = "1.0"
 */
export default defineRule({
  name: "unused-suppression",
  preset: null,
  idleSuppression({ comment, name, isKnown }, context) {
    if (FORMATTER_SWITCHES.includes(name)) return;
    context.report(
      comment,
      isKnown
        ? `\`${name}\` finds nothing here; remove it from this comment`
        : `there is no rule \`${name}\``,
    );
  },
});
