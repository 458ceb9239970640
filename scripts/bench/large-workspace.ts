/** A seeded workspace with ten targets to a package, written with macros, globs and selects. */
import { Random } from "../compare/random";

const DEFS = `def component(name, srcs, deps = [], **kwargs):
    native.cc_library(name = name, srcs = srcs, hdrs = [name + ".h"], deps = deps, **kwargs)
    native.cc_test(name = name + "_test", size = "small", srcs = [name + "_test.cc"], deps = [":" + name])

def _bundle(ctx):
    out = ctx.actions.declare_file(ctx.label.name + ".txt")
    ctx.actions.write(out, "\\n".join([file.short_path for file in ctx.files.srcs]))
    return [DefaultInfo(files = depset([out]))]

bundle = rule(_bundle, attrs = {"srcs": attr.label_list(allow_files = True)})
`;

const CONDITIONS = `config_setting(name = "opt", values = {"compilation_mode": "opt"}, visibility = ["//visibility:public"])
`;

export function packagePath(index: number): string {
  return `area${Math.floor(index / 100)}/part${index % 100}`;
}

/** The same for Bazel 9, which has no WORKSPACE file and no C++ rules of its own. */
export function largeModule(packages: number): Record<string, string> {
  const load = (rule: string): string => `load("@rules_cc//cc:${rule}.bzl", "${rule}")\n`;
  const files: Record<string, string> = {};
  for (const [path, text] of Object.entries(largeWorkspace(packages)))
    if (path !== "WORKSPACE") files[path] = text.includes("cc_binary(") ? load("cc_binary") + text : text;
  files["tools/defs.bzl"] = `${load("cc_library")}${load("cc_test")}\n${DEFS.replaceAll("native.", "")}`;
  files["MODULE.bazel"] = 'bazel_dep(name = "rules_cc", version = "0.2.14")\n';
  return files;
}

export function largeWorkspace(packages: number, seed = 1): Record<string, string> {
  const random = new Random(seed);
  const files: Record<string, string> = { WORKSPACE: "", "tools/defs.bzl": DEFS, "tools/BUILD": CONDITIONS };
  for (let index = 0; index < packages; index++) {
    const deps = (name: string, most: number): string => {
      const picked =
        index === 0 ? [] : random.some(1, most, () => `"//${packagePath(random.below(index))}:${name}"`);
      return [...new Set(picked)].sort().join(", ");
    };
    const path = packagePath(index);
    for (const name of [
      "core.h",
      "core_test.cc",
      "api.h",
      "api_test.cc",
      "util.h",
      "util_test.cc",
      "main.cc",
      "src/a.cc",
      "src/b.cc",
      "data.json",
    ])
      files[`${path}/${name}`] = "";
    files[`${path}/BUILD`] = `load("//tools:defs.bzl", "bundle", "component")

package(default_visibility = ["//visibility:public"])

component(
    name = "core",
    srcs = glob(["src/*.cc"]),
    deps = [${deps("core", 3)}],
)

component(
    name = "util",
    srcs = [":version.cc"],
    copts = select({
        "//tools:opt": ["-O3"],
        "//conditions:default": [],
    }),
)

component(
    name = "api",
    srcs = [],
    deps = [":core"] + select({
        "//tools:opt": [${deps("api", 2)}],
        "//conditions:default": [":util"],
    }),
)

cc_binary(
    name = "main",
    srcs = ["main.cc"],
    data = [":assets"],
    deps = [":api"],
)

genrule(
    name = "version",
    outs = ["version.cc"],
    cmd = "echo 'int version = ${index};' > $@",
)

filegroup(
    name = "assets",
    srcs = glob(["*.json"]),
)

bundle(
    name = "bundle",
    srcs = [":assets"],
)
`;
  }
  return files;
}
