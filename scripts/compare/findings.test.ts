import { existsSync } from "node:fs";
import { format } from "../../src";
import { DEFAULT_BUILDTOOLS } from "../../src/bazel/buildtools";
import { allWarnings } from "../../src/cli/compat/buildifier/warnings";
import { nativeBinary } from "../reference";
import { lintInMemory } from "../testing/lint-in-memory";
import { ruleCases, ruleExamples } from "../testing/rule-cases";
import { Sandbox } from "../testing/sandbox";
import { faultsOfFix } from "./fixes";
import { randomProgram } from "./random-program";
import { scramble } from "./scramble";

const buildifier = nativeBinary("buildifier");
const ALL_WARNINGS = allWarnings(DEFAULT_BUILDTOOLS);

/** The lines that the real buildifier reports, whether it has a fix, and the text after its fixes. */
function theirs(files, rules) {
  const box = new Sandbox(files);
  if (!existsSync(box.path("WORKSPACE"))) box.write("WORKSPACE", "");
  const [path] = Object.keys(files);
  const flags = ["-config=off", `-warnings=${rules.join()}`];
  const [{ warnings }] = JSON.parse(
    box.run(buildifier, [...flags, "-mode=check", "-lint=warn", "-format=json", path]).stdout,
  ).files;
  box.run(buildifier, [...flags, "-lint=fix", path]);
  const lines = warnings.map(({ start }) => start.line).sort((a, b) => a - b);
  return { lines, fixable: warnings.some(({ autoFixable }) => autoFixable), fixed: box.read(path) };
}

function ours(files, select) {
  const { diagnostics, fixed } = lintInMemory(files, { select });
  const [path] = Object.keys(files);
  return {
    lines: diagnostics.map(({ line }) => line),
    fixable: diagnostics.some(({ fix }) => fix),
    fixed: format(fixed(true), { path }),
  };
}

test("we have every warning of buildifier, under its name", () => {
  expect(ALL_WARNINGS).toEqual(
    JSON.parse(new Sandbox().run(buildifier, ["-config=example"]).stdout).warningsList,
  );
});

test.each(ruleExamples().filter(({ rule }) => ALL_WARNINGS.includes(rule)))(
  "buildifier agrees on the examples of $rule",
  ({ rule, bad, good }) => {
    expect(ours(bad, [rule])).toEqual(theirs(bad, [rule]));
    expect(theirs(good, [rule]).lines).toEqual([]);
  },
);

const shared = ruleCases().filter(
  ({ rule, fields }) => ALL_WARNINGS.includes(rule) && !fields.has("differs") && !fields.has("buildtools"),
);
test.each(shared)("buildifier agrees on $rule: $name", ({ rule, fields, files }) => {
  const rules = [rule, ...(fields.get("rules")?.split(",") ?? [])];
  expect(ours(files, rules)).toEqual(theirs(files, rules));
});

test("on scrambled code, all fixes settle, keep the formatting and lose no comment", () => {
  const fixtures = [...ruleCases().map(({ files }) => files), ...ruleExamples().map(({ bad }) => bad)].map(
    (files) => Object.entries(files)[0],
  );
  const generated = Array.from({ length: 200 }, (_, seed) => [
    seed % 2 ? "BUILD" : "defs.bzl",
    randomProgram(seed),
  ]);
  let changed = 0;
  [...fixtures, ...generated].forEach(([path, original], seed) => {
    const messy = scramble(original, seed);
    for (const text of [messy, format(messy, { path })]) {
      const fix = (input) =>
        lintInMemory({ [path]: input }, { rules: new Map([["unsorted-dict-items", {}]]) }).fixed(true);
      const fixed = fix(text);
      expect({ text, faults: faultsOfFix(path, text, fixed) }).toEqual({ text, faults: [] });
      expect(fix(fixed)).toBe(fixed);
      changed += Number(fixed !== text);
    }
  });
  expect(changed).toBeGreaterThan(300);
});
