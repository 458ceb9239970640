import { findKeyword, isName } from "../../syntax/calls";
import type { Call, Keyword } from "../../syntax/nodes";
import { removeArgument, renameKeyword } from "../../syntax/patch/expressions";
import { replace, type TextEdit } from "../../text/edit";
import { defineRule, type RuleContext } from "../rule";

/**
 * An attribute with the parameter `single_file`.
 *
 * Bazel has replaced it, together with `allow_files`, by `allow_single_file`.
 *
 * @bad defs.bzl
 * SRC = attr.label(single_file = True, allow_files = [".cc"])
 * @good
 * SRC = attr.label(allow_single_file = [".cc"])
 * @fix Writes `allow_single_file`, with the value of `allow_files`. It is safe when `single_file` is a plain `True` or `False`.
 */
export default defineRule({
  name: "attr-single-file",
  preset: "buildifier",
  kinds: ["bzl"],
  calls: {
    "attr.*"(call, context) {
      const keyword = findKeyword(call, "single_file");
      if (!keyword) return;
      const safe = isName(keyword.value, "True") || isName(keyword.value, "False");
      const fix = { title: "write `allow_single_file`", safe, edits: editsFor(call, keyword, context) };
      const message = "`single_file` has been replaced by `allow_single_file`";
      context.report(keyword, { message, fix: findKeyword(call, "allow_single_file") ? undefined : fix });
    },
  },
});

function editsFor(call: Call, singleFile: Keyword, { tree }: RuleContext): TextEdit[] {
  if (isName(singleFile.value, "False")) return removeArgument(tree, call, singleFile);
  const rename = renameKeyword(singleFile, "allow_single_file");
  const allowFiles = findKeyword(call, "allow_files");
  if (!allowFiles) return [rename];
  return [
    rename,
    replace(singleFile.value, tree.source.slice(allowFiles.value)),
    ...removeArgument(tree, call, allowFiles),
  ];
}
