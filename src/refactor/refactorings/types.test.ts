import { plantWrongLiterals } from "../../../scripts/compare/planted-types";
import { checkRoundTrips, lossesBetween } from "../../../scripts/compare/type-conversions";
import { parseCases } from "../../../scripts/testing/cases";
import { readFixture } from "../../../scripts/testing/fixtures";
import { Sandbox } from "../../../scripts/testing/sandbox";
import { parseSource } from "../../syntax/parse";
import { applyEdits } from "../../text/edit";
import { Source } from "../../text/source";
import { convertTypes } from "./types";

const parse = (text) => parseSource(new Source("defs.bzl", text));

test.each(parseCases(readFixture("refactor/types.txt")))("$name", ({ fields, files, after }) => {
  const to = fields.get("to");
  for (const saved of [(plain) => plain, (plain) => `\uFEFF${plain.replaceAll("\n", "\r\n")}`]) {
    const tree = parse(saved(files["defs.bzl"]));
    const { edits, skipped } = convertTypes(tree, to);
    const converted = parse(applyEdits(tree.source.text, edits));
    expect(converted.source.text).toBe(saved(after["defs.bzl"] ?? files["defs.bzl"]));
    expect(skipped.map(({ span }) => tree.source.line(span.start)).join()).toBe(fields.get("skipped") ?? "");
    expect(lossesBetween(tree, converted)).toEqual([]);
    expect(convertTypes(converted, to).edits).toEqual([]);
    if (!fields.has("reversible")) continue;
    const back = convertTypes(converted, to === "comments" ? "annotations" : "comments");
    expect(applyEdits(converted.source.text, back.edits)).toBe(tree.source.text);
  }
});

test("the comparison notices a changed type and a lost comment", () => {
  expect(lossesBetween(parse("x: int = 1  # why\n"), parse("x = 1  # type: str\n"))).toHaveLength(2);
});

test("the comparison plants literals in a workspace, and takes its files there and back", () => {
  const root = new Sandbox({
    ".buckconfig": "",
    "lib/defs.bzl": "def f(a: list[str], b: typing.Any, c: Mystery):\n    pass\n",
    "use.bzl": 'load("@prelude//lib:defs.bzl", g = "f")\n\ng([], 1, c = x)\n',
  }).path(".");
  expect(
    plantWrongLiterals([root], 10, 1)
      .map(({ isFound }) => isFound)
      .sort(),
  ).toEqual([false, true]);
  expect(checkRoundTrips([root])).toEqual({ converted: 1, identical: 1, skipped: [], faults: [] });
});
