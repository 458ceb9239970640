import { splitPath } from "../../text/file-system";
import { surePathOf } from "../analysis/definitions";
import { defineRule } from "../rule";

/**
 * A load of a file of this repository that does not exist.
 *
 * The load fails, and with it every package that needs this file. The rule checks Bazel's files. It skips a template
 * such as `zlib.BUILD`, whose labels mean another repository, and what a sparse checkout or a submodule keeps off
 * the disk.
 *
 * @given tools/defs.bzl
 * def archive(name):
 *     """Packs files."""
 * @bad BUILD
 * load("//tools:def.bzl", "archive")
 * @good
 * load("//tools:defs.bzl", "archive")
 */
export default defineRule({
  name: "missing-loaded-file",
  preset: "recommended",
  severity: "error",
  nodes: {
    Load({ module }, context) {
      const { analysis } = context;
      const path = surePathOf(analysis, module.value);
      const files = analysis.location?.workspace.files;
      if (path === undefined || !files) return;
      const [folder, name] = splitPath(path);
      const entries = files.list(folder);
      if (entries?.get(name) === "file" || files.isHidden?.(path)) return;
      const hint = analysis.speller.didYouMean(name, () => entries?.keys() ?? []);
      context.report(module, `cannot load \`${module.value}\`: there is no file ${path}${hint}`);
    },
  },
});
