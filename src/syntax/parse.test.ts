import fc from "fast-check";
import { readFixture } from "../../scripts/testing/fixtures";
import { format, forEachChild, parse, SourceError, unparse } from "../index";
import { LIMITS } from "./limits";
import { literalValue, quote } from "./strings";

/** The tree as nested brackets, which shows how it is grouped. */
function shape(node) {
  const parts = [];
  forEachChild(node, (child) => parts.push(shape(child)));
  if (node.kind === "Identifier") return node.name;
  return node.text ?? `(${[node.operators?.join(" ") ?? node.operator ?? node.kind, ...parts].join(" ")})`;
}

test.each([
  ["a + b * c - d", "(+ - a (* b c) d)"],
  ["a or b and not c == d | e", "(or a (and b (not (== c (| d e)))))"],
  ["not not a in b or c", "(or (not (not (in a b))) c)"],
  ["-a.b * c", "(* (- (Dot a)) c)"],
  ["a not in b", "(not in a b)"],
  ["a if b else c if d else e", "(Conditional a b (Conditional c d e))"],
  ["lambda a, *b: a if b else c", "(Lambda (Parameter a) (Parameter b) (Conditional a b c))"],
  ["[a for a, b in c if d]", "(Comprehension a (ForClause (Tuple a b) c) (IfClause d))"],
  ["f(a, b = 1, *c, **d)[1:]", "(Slice (Call f a (Keyword b 1) (* c) (** d)) 1)"],
  ["(a), (a,), {}, {a}", "(Tuple (Paren a) (Tuple a) (Dict) (Set a))"],
  ["x: int = 0in y", "(= x int (in 0 y))"],
  ["type T[U] = ...", "(TypeAlias T U (Ellipsis))"],
  ["type = type(x)", "(= type (Call type x))"],
  ["while a: b; c", "(While a b c)"],
  ["if a:\n\tb\nelse:\n\tc", "(If (Branch a b) (Branch c))"],
  ["naïve = 1.e3", "(= naïve 1.e3)"],
])("%j is grouped as %s", (text, expected) => {
  const tree = parse(text);
  expect(tree.root.body.map(shape)).toEqual([expected]);
  expect(unparse(tree)).toBe(text);
});

test.each([
  [String.raw`'\101\x42\u00e9\n\d\''`, "String", "ABé\n\\d'"],
  [String.raw`r"\n"`, "String", "\\n"],
  ['"""a\\\nb"""', "String", "ab"],
  [String.raw`b"\xff"`, "Bytes", "\uDCFF"],
  ['f"{a}"', "FString", "{a}"],
])("%s is a %s", (text, kind, value) => {
  expect(parse(text).root.body[0]).toMatchObject({ kind, value });
});

test("a quoted value is one string token with that value", () => {
  const value = fc.string({
    unit: fc.constantFrom('"', "'", "\\", "\n", "\r", "\0", "a", "é", "😀", "\uDCE9"),
  });
  const staysText = (text, triple) => {
    const literal = quote(text, { triple });
    expect(parse(`x = ${literal}\n`).root.body[0].value.text).toBe(literal);
    expect(literalValue(literal)).toBe(text);
  };
  fc.assert(fc.property(value, fc.boolean(), staysText), { seed: 1, numRuns: 2000 });
});

test("comments go to the nodes that they stand by", () => {
  const { body } = parse("# apart\n\n# above\nf(\n  a,  # beside\n  # last\n)\n# below\n").root;
  const texts = (comments) => comments.map(({ text }) => text);
  expect(texts(body[0].lines)).toEqual(["# apart"]);
  expect(texts(body[1].comments.before)).toEqual(["# above"]);
  expect(texts(body[1].args[0].comments.suffix)).toEqual(["# beside"]);
  expect(texts(body[1].comments.closing)).toEqual(["# last"]);
  expect(texts(body[1].comments.after)).toEqual(["# below"]);
});

test("printing back needs the tree: it does not just repeat the source", () => {
  const tree = parse("a = 1  # note\n");
  expect(unparse({ ...tree, root: { ...tree.root, body: [] } })).not.toMatch(/a|1|note/);
});

describe("syntax errors", () => {
  const cases = readFixture("syntax/errors.txt").split("\n---\n").slice(1);
  test.each(cases.map((chunk) => chunk.trimEnd().split("### ")))("%j", (text, expected) => {
    const [, place, words] = /^(\d+:\d+): (.*)/.exec(expected);
    expect(() => parse(text, { path: "BUILD" })).toThrow(`BUILD:${place}: `);
    expect(() => parse(text)).toThrow(words);
  });

  test.each([
    ["\uDCFF\uDCFEa\0=\0", "UTF-16"],
    ["\0a\0=", "UTF-16"],
    ["#\0 \0a\0", "UTF-16"],
    ["# a\rb = 1\r", "lone carriage return"],
    ["a =\uDCA01", "Windows-1252 no-break space"],
    ["a = 1\n\uFEFFb = 2", "byte-order mark"],
  ])("%j names its cause", (text, cause) => {
    expect(() => parse(text)).toThrow(cause);
  });
});

describe("limits", () => {
  const nested = (open, close, depth) => `x = ${open.repeat(depth)}1${close.repeat(depth)}\n`;
  const blocks = (depth) =>
    Array.from({ length: depth }, (_, level) => `${"    ".repeat(level)}if a:\n`).join("") +
    `${"    ".repeat(depth)}pass\n`;

  test.each([
    ["a sum of 50,000 terms", nested("a + ", "", 50_000)],
    ["5,000 elif branches", `if a:\n    pass\n${"elif a:\n    pass\n".repeat(5000)}`],
    ["brackets at the limit", nested("f(a = [", "])", LIMITS.openBrackets / 2)],
    ["blocks at the limit", blocks(LIMITS.indentedBlocks)],
    ["calls at the limit", `x = a${".b()".repeat(LIMITS.expressionDepth / 2 - 1)}\n`],
    ["conditionals at the limit", nested("a if b else ", "", LIMITS.expressionDepth - 2)],
    ["lambdas at the limit", nested("lambda: ", "", LIMITS.expressionDepth - 2)],
  ])("%s: formatted", (_, text) => {
    expect(format(text, { kind: "build" })).toBe(text);
  });

  test.each([
    ["brackets", nested("[", "]", 100_000), "brackets are nested more than 250 deep"],
    ["blocks", blocks(LIMITS.indentedBlocks + 1), "blocks are nested more than 100 deep"],
    ["calls", `x = a${".b()".repeat(100_000)}\n`, "nested more than 1000 deep"],
    ["signs", nested("-", "", 100_000), "nested more than 1000 deep"],
    ["conditionals", nested("a if b else ", "", 100_000), "nested more than 1000 deep"],
    ["lambdas with no else", nested("a if lambda: ", "", 200), "expected `else`"],
  ])("too many %s: refused", (_, text, message) => {
    expect(() => parse(text)).toThrow(SourceError);
    expect(() => parse(text)).toThrow(message);
  });
});
