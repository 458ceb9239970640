import { calledName } from "../../syntax/calls";
import type { Statement } from "../../syntax/nodes";
import { stringsOf } from "../../semantics/macros/attribute-parts";
import { exportsOf } from "../../semantics/names/exports";
import { defineRule } from "../rule";

const NOT_PUBLIC = /(^|\/)(private|internal|impl|tests?)\/|_tests?\.bzl$/;

/**
 * A public .bzl file that exports many symbols.
 *
 * Whoever loads one of them depends on all, and on all that they load, so any change reaches many packages. A
 * file is not public if it holds tests, lies in a `private`, `internal` or `impl` folder, or limits its
 * `visibility()` to some packages.
 *
 * @options {"most": 2}
 * @bad tools.bzl
 * def pages(name):
 *     pass
 *
 * def archive(name):
 *     pass
 *
 * def upload(name):
 *     pass
 * @good pages.bzl
 * def pages(name):
 *     pass
 */
export default defineRule<{ most: number }>({
  name: "too-many-exports",
  preset: "damp",
  alsoIn: ["pigweed"],
  kinds: ["bzl"],
  oncePerFile: true,
  options: { most: { default: 7, description: "how many symbols a file may export." } },
  nodes: {
    File({ body }, context) {
      const { most } = context.options;
      if (NOT_PUBLIC.test(context.analysis.location?.path ?? "") || body.some(hidesFile)) return;
      const exported = exportsOf(context.analysis);
      const extra = exported[most];
      if (!extra) return;
      context.report(extra.name, {
        message: `this file exports ${exported.length} symbols, and ${most} is the limit; split it by what is used together`,
        hint: "a name that starts with `_` is not exported",
      });
    },
  },
});

function hidesFile(statement: Statement): boolean {
  const [given] = statement.kind === "Call" && calledName(statement) === "visibility" ? statement.args : [];
  if (!given || given.kind === "Keyword" || given.kind === "Unpack") return false;
  return !stringsOf(given).some(({ value }) => value === "public" || value === "//...");
}
