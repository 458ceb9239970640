/** What `verify` reports. A check's page in the catalog is this text, with the first cases of its fixture. */

export interface Check {
  readonly summary: string;
  readonly reason: string;
}

export const CHECKS: ReadonlyMap<string, Check> = new Map(
  Object.entries({
    "load-error": [
      "A BUILD, .bzl or MODULE.bazel file that fails when it runs.",
      "No target of a package can be built while its BUILD file, or a file that it loads, fails.",
    ],
    "missing-load": [
      "A rule or a provider that the stated version of Bazel does not have built in, and that the file does not load.",
      "From Bazel 9, the rules of C++, Java, Python, shell and protocol buffers must be loaded from their rule sets. `--fix` adds the load, and the `bazel_dep` that it needs.",
    ],
    "not-in-version": [
      "A use of something that other versions of Bazel have, and the stated one lacks.",
      "The version is that of `--bazel-version`, `.bazeliskrc` or `.bazelversion`. Where none is stated, what any version accepts is accepted.",
    ],
    "invalid-glob": [
      "A glob pattern that is malformed, or that matches nothing where it must.",
      "From Bazel 8, or with `allow_empty = False`, each pattern must match a file.",
    ],
    "missing-package": [
      "A label or a pattern whose package does not exist.",
      "A package is a folder with a BUILD file. A file is named from the package that holds it: `//package:path/to/file`.",
    ],
    "missing-target": [
      "A label or a pattern that names nothing in its package.",
      "A source file is a target only if a rule of its own package mentions it, or `exports_files` lists it.",
    ],
    "missing-file": [
      "A source file that does not exist.",
      "Bazel takes any name that is not declared in the package for a source file, and misses it only when it builds. So this is also how a mistyped `:target` shows.",
    ],
    "undeclared-repository": [
      "A label in a repository that the module does not declare.",
      "A module sees only the repositories of its own `bazel_dep`, `use_repo` and `use_repo_rule` calls, by the names that those give.",
    ],
    "invalid-label": ["A string that is not a label.", "Bazel rejects the package."],
    "repeated-label": [
      "A label that one attribute lists twice.",
      "Bazel rejects it, also where the second comes from a `select` or a `glob`.",
    ],
    "package-boundary": [
      "A label whose path leads into another package.",
      "Each file belongs to the nearest package above it, and only that one can name it by its path.",
    ],
    cycle: [
      "Targets that depend on one another.",
      "None of them can be built first. Each edge of the cycle is reported, since removing any one mends it.",
    ],
    "not-visible": [
      "A use of a target, or a load of a file, that its visibility forbids.",
      "A target is private to its package unless it says otherwise. One that a symbolic macro declares is private to the macro's own package.",
    ],
    "testonly-dependency": [
      "A target that is not `testonly` and depends on one that is.",
      "`testonly` keeps code for tests out of what is shipped.",
    ],
    "unknown-attribute": [
      "An attribute that the rule does not have.",
      "Bazel rejects the package. For rule sets that often add attributes, only a likely misspelling is reported.",
    ],
    "missing-attribute": ["A mandatory attribute that is not set.", "Bazel rejects the package."],
    "attribute-type": [
      "An attribute with a value of the wrong type.",
      "Bazel rejects the package. A `select` has the type of its branches, and cannot be an item of a list.",
    ],
    "attribute-value": [
      "An attribute with a value that the rule does not allow.",
      "Some attributes take one of a few words, cannot be empty, or take only some kinds of target.",
    ],
    "not-configurable": [
      "A `select` in an attribute that cannot have one.",
      "Bazel needs such attributes as `tags`, `visibility` and `outs` before it has a configuration.",
    ],
    "file-type": [
      "A file of a type that the attribute does not take.",
      "An attribute of a Starlark rule takes no source files at all without `allow_files`.",
    ],
    "single-file": [
      "A target with no file, or several, where exactly one is wanted.",
      "`allow_single_file`, `executable = True`, `$(location)`, `$<` and `$@` all stand for one file.",
    ],
    "name-clash": [
      "Two targets of one name in a package.",
      "A macro that does not derive its targets' names from its `name` can be called only once.",
    ],
    "output-clash": [
      "An output that has the name of another target, or lies below another output.",
      "Each generated file is a target, and has one rule that makes it.",
    ],
    "macro-naming": [
      "A target of a symbolic macro whose name does not start with the macro's.",
      "Bazel lets such a target be declared, but not built or depended on.",
    ],
    "unmatched-select": [
      "A `select` of which no condition matches.",
      "The target cannot be built with these flags. `target_compatible_with` makes wildcards pass over it instead.",
    ],
    "ambiguous-select": [
      "A `select` of which several conditions match, with different values.",
      "One of them must ask for all that the others do, and more.",
    ],
    "invalid-condition": [
      "A condition that is none, or that asks for nothing.",
      "The keys of a `select` are `config_setting` and `constraint_value` targets, or aliases of them.",
    ],
    "incompatible-target": [
      "A target that is asked for by name, and cannot be built for the platform.",
      "Wildcards pass over such targets, but naming one is an error.",
    ],
    "no-toolchain": [
      "A target for which no registered toolchain, or no execution platform, fits.",
      "Bazel needs one execution platform that has a toolchain of each mandatory type for the target platform. Nothing is reported where one may come from a repository that is not on disk.",
    ],
    "make-variable": [
      "A Make variable that is not defined, or a malformed one.",
      "Bazel expands `$` in `cmd` and `args` before the shell sees it. The shell's own is written `$$`.",
    ],
    "location-reference": [
      "A `$(location ...)` of a label that the rule does not depend on.",
      "Only the files of a rule's own dependencies and outputs have a place that it can know.",
    ],
    "analysis-error": [
      "A rule's implementation that fails, or gives what Bazel rejects.",
      "larkit runs each implementation with a model of `ctx`, and executes no action.",
    ],
    "missing-provider": [
      "A dependency that lacks a provider which the attribute asks for.",
      "The rule would not get the information that it works with.",
    ],
    "missing-action": [
      "A declared file that no action makes.",
      "Each file from `declare_file`, and each of the rule's `outputs`, must be the output of one action.",
    ],
    "conflicting-actions": [
      "Two different actions that make the same file.",
      "Derive the names of a rule's files from `ctx.label.name`, so that two targets in one package do not meet.",
    ],
    bazelrc: [
      "A .bazelrc file that Bazel rejects.",
      "An `import` must find its file, and a config must be defined and cannot lead back to itself.",
    ],
    "bazelrc-flag": [
      "A flag in a .bazelrc file that Bazel does not have, or not for that command.",
      "Bazel refuses to run. This is a warning on a line that the build does not use, and where the version of Bazel may have the flag.",
    ],
    "bazelrc-expansion": [
      "`$VAR` or `$(...)` in a .bazelrc file.",
      "No shell reads that file, so the flag gets those very characters. This is a warning.",
    ],
  }).map(([name, [summary = "", reason = ""]]) => [name, { summary, reason }]),
);
