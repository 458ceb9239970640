import { lintInMemory } from "../../scripts/testing/lint-in-memory";
import { ruleCases, ruleExamples } from "../../scripts/testing/rule-cases";
import { format } from "../index";

const crlf = (text) => text.replaceAll("\n", "\r\n");

test.each(ruleExamples())("the examples of $rule", ({ rule, bad, good, options, hasFix }) => {
  const choice = {
    select: [rule],
    rules: new Map(options ? [[rule, { options: JSON.parse(options) }]] : []),
  };
  const { diagnostics, fixed } = lintInMemory(bad, choice);
  expect(diagnostics).not.toEqual([]);
  expect(diagnostics.some(({ fix }) => fix)).toBe(hasFix);
  expect(lintInMemory(good, choice).diagnostics).toEqual([]);
  const [[path, goodText]] = Object.entries(good);
  if (hasFix) expect(format(fixed(true), { path })).toBe(format(goodText, { path }));
});

test.each(ruleCases())("$rule: $name", ({ rule, fields, files, after }) => {
  const [[path, text]] = Object.entries(files);
  const expected = after[path] ?? text;
  const options = fields.has("options") ? [[rule, { options: JSON.parse(fields.get("options")) }]] : [];
  const choice = { select: [rule, ...(fields.get("rules")?.split(",") ?? [])], rules: new Map(options) };
  const settings = { buildtools: fields.get("buildtools") };
  for (const saved of [(plain) => plain, (plain) => `\uFEFF${crlf(plain)}`]) {
    const { diagnostics, fixed } = lintInMemory({ ...files, [path]: saved(text) }, choice, settings);
    expect(diagnostics.map(({ line }) => line).join()).toBe(fields.get("lines") ?? "");
    expect(fixed(true)).toBe(saved(expected));
    expect(fixed(false)).toBe(saved(fields.has("unsafe") ? text : expected));
  }
});
