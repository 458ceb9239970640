import { PROJECT_PROTO } from "../../bazel/file-roles";
import { splitPath } from "../../files/file-tree";
import { surePathOf } from "../../semantics/names/definitions";
import { defineRule } from "../rule";

/**
 * A load of a file of this repository that does not exist.
 *
 * The load fails, and with it every package that needs this file. The rule checks Bazel's files. It skips those whose
 * labels may mean another repository: a template such as `zlib.BUILD`, and the files of a package that `.bazelignore`
 * or `--deleted_packages` in `.bazelrc` leaves out. A file that a sparse checkout or a submodule keeps off the disk is
 * not missing.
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
      const { location } = analysis;
      if (path === undefined || path === PROJECT_PROTO || !location) return;
      const { workspace } = location;
      const [folder, name] = splitPath(path);
      const entries = workspace.files.list(folder);
      if (
        entries?.get(name) === "file" ||
        workspace.files.isHidden?.(path) ||
        workspace.isLeftOut(location.package)
      )
        return;
      const hint = analysis.speller.didYouMean(name, () => entries?.keys() ?? []);
      context.report(module, `cannot load \`${module.value}\`: there is no file ${path}${hint}`);
    },
  },
});
