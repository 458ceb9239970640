import { lintInMemory } from "../../scripts/testing/lint-in-memory";

const messages = (path, text, settings) =>
  lintInMemory({ [path]: text }, { select: ["undefined-name"] }, settings).diagnostics.map(
    ({ message }) => message,
  );

test.each([
  ["BUILD", "cc_libary()", "`cc_libary` is not defined; did you mean `cc_library`?"],
  ["BUILD", "go_library()", "`go_library` is not defined"],
  ["BUILD", "struct()", "`struct` is not defined in a BUILD file, only in a .bzl file"],
  ["a.bzl", "glob()", "`glob` is not defined in a .bzl file; write `native.glob`"],
  ["a.bzl", "def f(name): return nmae", "`nmae` is not defined; did you mean `name`?"],
])("the advice in %s for %s", (path, text, message) => {
  expect(messages(path, text)).toEqual([message]);
});

test("the setting `globals` adds to Bazel's names", () => {
  expect(messages("BUILD", "extra(glob([]))", { globals: ["extra"] })).toEqual([]);
});

test("the setting `globals` turns the rule on for another dialect", () => {
  expect(messages("Tiltfile", "local(chr(depset))", { globals: ["local"] })).toEqual([
    "`depset` is not defined",
  ]);
});

test("the setting `dialect` overrules the file's name", () => {
  expect(messages("BUILD", "python_sources()", { dialect: "other" })).toEqual([]);
  expect(messages("a.star", "rule(missing)", { dialect: "bazel" })).toEqual(["`missing` is not defined"]);
});
