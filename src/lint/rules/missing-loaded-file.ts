import { BUILD_FILE_NAMES } from "../../bazel/file-kinds";
import { PROJECT_PROTO } from "../../bazel/file-roles";
import { splitPath } from "../../files/file-tree";
import { surePlaceOf } from "../../semantics/names/definitions";
import { defineRule } from "../rule";

/**
 * A load of a file of this repository that does not exist, or that lies in no package.
 *
 * The load fails, and with it every package that needs this file. The rule checks Bazel's files. It skips those whose
 * labels may mean another repository: a template such as `zlib.BUILD`, and the files of a package that `.bazelignore`
 * or `--deleted_packages` in `.bazelrc` leaves out. A file that a sparse checkout or a submodule keeps off the disk is
 * not missing.
 *
 * @given tools/BUILD
 * exports_files(["defs.bzl"])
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
      const { location } = analysis;
      const place = surePlaceOf(analysis, module.value);
      if (!location || !place || place.path === PROJECT_PROTO) return;
      const { workspace } = location;
      const { files } = workspace;
      const [folder, name] = splitPath(place.path);
      const entries = files.list(folder);
      const exists = entries?.get(name) === "file";
      const isPackage = BUILD_FILE_NAMES.some((each) => files.list(place.package)?.has(each));
      // A file in no package at all is not loaded where it lies, so its relative labels say nothing.
      if (exists && (isPackage || !module.value.includes("//"))) return;
      if (files.isHidden?.(place.path) || workspace.isLeftOut(location.package)) return;
      const problem = exists
        ? `//${place.package} is no package, since its folder has no BUILD file`
        : `there is no file ${place.path}${analysis.speller.didYouMean(name, () => entries?.keys() ?? [])}`;
      context.report(module, `cannot load \`${module.value}\`: ${problem}`);
    },
  },
});
