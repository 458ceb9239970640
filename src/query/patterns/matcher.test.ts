import { RunBudget } from "../../starlark/budget";
import { Pattern } from "./matcher";

function matches(pattern: string, text: string): boolean {
  return new Pattern(pattern, new RunBudget({ limits: { patternSteps: 100_000 } })).test(text);
}

test.each([
  ["t[0-9]++$", "t12", "t12x"],
  ["^a*+a|b", "b", "aaa"],
  ["^(?>ab|a)b", "abb", "ab"],
  ["^(?:a{1,2}){2}+$", "aaa", "aa"],
  ["^(?!.*_test$).*lib", "//a:lib", "//a:lib_test"],
  ["(?<=:)a(?=b)", ":ab", "/ab"],
  ["(?<![a-z]{2})x", "1ax", "aax"],
  ["//(\\w+):\\1$", "//a:a", "//a:ab"],
  ["(?i)(?<n>a)\\k<n>", "aA", "ab"],
  ["a(?i)b(?-i:c)", "aBc", "aBC"],
  ["(?x) a b # c", "ab", "a b"],
  ["[a-z&&[^b]]", "a", "b"],
  ["^[]a-]+$", "]-a", "b"],
  ["\\Qa.b\\E", "a.b", "axb"],
  ["[\\p{Upper}\\d]\\P{L}", "A-", "Ab"],
  ["a$", "a\n", "a\nb"],
  ["(?m)^b$", "a\nb\nc", "ab"],
  ["(?s)\\Aa.b\\z", "a\nb", "a\nb\n"],
  ["\\ba\\b", "b a", "ba"],
  ["^.$", "😀", "ab"],
  ["^(a*)*?b{2,}$", "aabb", "aab"],
  ["\\x61\\u0062\\0143\\t", "abc\t", "abc"],
])("%s matches %j, and not %j", (pattern, wanted, unwanted) => {
  expect([matches(pattern, wanted), matches(pattern, unwanted)]).toEqual([true, false]);
});

test.each(["(a+)+$", "(a|aa)*c", "(.*a){20}c", "(a*)*c", "^(?=a)(a+)+$"])(
  "%s takes linear time",
  (pattern) => {
    expect(matches(pattern, `${"a".repeat(5000)}_b`)).toBe(false);
  },
);

test("what cannot take linear time ends at a limit", () => {
  expect(() => matches("(a+)+\\1$", `${"a".repeat(50)}_b`)).toThrow("100000 steps of backtracking");
});

test.each([
  ["(a", "unterminated group"],
  ["a)", "unmatched"],
  ["[a", "unterminated character class"],
  ["*a", "nothing to repeat"],
  ["[b-a]", "out of order"],
  ["\\p{Nothing}", "no class"],
  ["\\y", "not an escape"],
  ["(a{1000}){1000}", "too large"],
  ["(".repeat(300), "nested"],
])("%s is refused", (pattern, cause) => {
  expect(() => matches(pattern, "")).toThrow(cause);
});
