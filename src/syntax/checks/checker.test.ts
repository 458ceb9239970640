import { Source } from "../../text/source";
import { parseSource } from "../parse";
import { resolveScopes } from "../scopes";
import { findStaticErrors } from "./checker";
import { STANDARD_SYNTAX } from "./dialect";

function errorsIn(text, dialect = {}) {
  const tree = parseSource(new Source("a.star", text));
  const errors = findStaticErrors(
    tree,
    resolveScopes(tree.root),
    { ...STANDARD_SYNTAX, ...dialect },
    new Set(["print"]),
  );
  return errors.map(({ kind, node, span = node }) => `${kind} ${tree.source.slice(span)}`);
}

test("all errors are collected, each with its kind and its place", () => {
  const text = 'load("a", "_b", "c", "c")\nx = prnt(a = 1, a = 2, "\\d\\e")\nx = {1, 2}\nbreak\n';
  expect(errorsIn(text)).toEqual([
    'private-symbol "_b"',
    'repeated-load "c"',
    'misplaced "\\d\\e"',
    "repeated-name a",
    "unknown-escape \\d",
    "unknown-escape \\e",
    "forbidden {1, 2}",
    "misplaced break",
    'reassigned-global "c"',
    "reassigned-global x",
    "undefined-name prnt",
  ]);
});

test.each([
  ["def f(): pass", { functions: false }, "forbidden def f"],
  ["print(*[])", { unpacking: "none" }, "unpacked-argument *[]"],
  ['x = 1\nload("a", "b")', { loads: "first" }, "misplaced load"],
  ['x = "\\x41"', { hexadecimalEscapes: false }, "forbidden-escape \\x"],
  ["def f(): ...", { ellipsisBodies: false }, "forbidden ..."],
])("%j is standard, and a dialect can forbid it", (text, dialect, error) => {
  expect(errorsIn(text)).toEqual([]);
  expect(errorsIn(text, dialect)).toEqual([error]);
});
