import { lintInMemory } from "../../scripts/testing/lint-in-memory";
import { lintCase, pinsOf, ruleCases, ruleExamples } from "../../scripts/testing/rule-cases";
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

// After a deliberate change to a message or a span, `npm run pin-findings` rewrites the pins.
test.each(ruleCases())("$rule: $name", (ruleCase) => {
  const { fields, files, after, pins } = ruleCase;
  const [[path, text]] = Object.entries(files);
  const expected = after[path] ?? text;
  for (const saved of [(plain) => plain, (plain) => `\uFEFF${crlf(plain)}`]) {
    const { diagnostics, fixed } = lintCase({ ...ruleCase, files: { ...files, [path]: saved(text) } });
    expect(diagnostics.map(({ line }) => line).join()).toBe(fields.get("lines") ?? "");
    expect(pinsOf(diagnostics)).toEqual(pins);
    expect(fixed(true)).toBe(saved(expected));
    expect(fixed(false)).toBe(saved(fields.has("unsafe") ? text : expected));
  }
});
