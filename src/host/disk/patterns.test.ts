import { Patterns } from "./patterns";

test.each([
  [["**/a/**/b/**/c"], "x/a/b/y/c", true],
  [["**/a/**/b/**/c"], "a/b/c/inside", true],
  [["**/a/**/b/**/c"], "b/a/c", undefined],
  [["**/a/**/b/**/c/"], "a/b/c", undefined],
  [["**/a/**/b/**/c/**"], "a/b/c", undefined],
  [["*.bzl", "!**/a/**/[bc]/**/*.bzl"], "a/c/d.bzl", false],
  [["**/a/**/b/**/*.bzl", "!d.bzl"], "a/b/d.bzl", false],
  [[`${"**/a/".repeat(20)}b`], `${"a/".repeat(60)}c`, undefined],
  [[`${"*a".repeat(20)}*b`], "a".repeat(80), undefined],
])("%j on %s", (lines, path, verdict) => {
  expect(new Patterns(lines).verdict(path)).toBe(verdict);
});
