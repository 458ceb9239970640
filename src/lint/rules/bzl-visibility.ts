import { defineRule } from "../rule";

const PRIVATE_FOLDER = /\/(?:internal|private)[/:]/;

/**
 * A load from an `internal` or `private` folder, by a file outside the folder that holds it.
 *
 * Such files are not meant for others, and can change without notice. A file that declares its own
 * `visibility()` is not reported, because Bazel enforces that.
 *
 * @given lib/private/impl.bzl
 * def compile():
 *     pass
 * @bad app/BUILD
 * load("//lib/private:impl.bzl", "compile")
 * @good
 * load("//lib:defs.bzl", "compile")
 */
export default defineRule({
  name: "bzl-visibility",
  preset: "buildifier",
  nodes: {
    Load(load, context) {
      const { location } = context.analysis;
      // The repository could be this one under its own name, so only the path counts.
      const label = load.module.value.replace(/^@.*?\/\//, "//");
      const folder = PRIVATE_FOLDER.exec(label);
      if (!location || !folder || context.ancestors.length > 1) return;
      const owner = label.slice(0, folder.index);
      const here = `//${location.path}`;
      if (here.startsWith(owner) || here.replace("/javatests/", "/java/").startsWith(owner)) return;
      if (context.analysis.loaded(load)?.declaresVisibility) return;
      context.report(
        load.module,
        `\`${load.module.value}\` is private to \`${owner}\`; load what that makes public`,
      );
    },
  },
});
