/** A formatted BUILD file with so many libraries, each of which depends on the next. */
export function buildFile(rules: number): string {
  const rule = (index: number): string => `
cc_library(
    name = "lib${index}",
    srcs = ["lib${index}.cc"],
    hdrs = ["lib${index}.h"],
    deps = [
        ":lib${index + 1}",
        "//util:strings",
    ],
)
`;
  return `load("@rules_cc//cc:defs.bzl", "cc_library")\n${Array.from({ length: rules }, (_, index) => rule(index)).join("")}`;
}
