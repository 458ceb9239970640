import { Source } from "../../text/source";
import { parseRecovering } from "./recover";

const mended = (text) => parseRecovering(new Source("BUILD", text)).tree.source.text;

test.each([
  ["an open call", "a(\n    x = 1,\n\nb()\n", "a(\n    x = 1,)\n\nb()\n"],
  ["an open string and list", 'a(\n    x = ["y\n    z = 1,\n)\n', 'a(\n    x = ["y"],\n    z = 1,\n)\n'],
  [
    "an open list before an argument",
    'a(\n    x = ["y",\n    z = 1,\n)\n',
    'a(\n    x = ["y"],\n    z = 1,\n)\n',
  ],
  ["a missing comma", "a(\n    x = 1  # c\n    y = 2,\n)\n", "a(\n    x = 1,  # c\n    y = 2,\n)\n"],
  ["a missing value", "a(x = , y = 2)\n", "a(      y = 2)\n"],
  ["a dot", "def f(c):\n    x = c.\n    return x\n", "def f(c):\n    x = c \n    return x\n"],
  ["a header", "def f(c)\n    return c\n", "def f(c):\n    return c\n"],
  ["an empty block", "if a:\nb = 1\n", "if a: pass\nb = 1\n"],
  ["a stray bracket", "a = 1)\nb = 2\n", "a = 1 \nb = 2\n"],
  ["nonsense in a function", "def f():\n    $ $ ?\n    return 1\n", "def f():\n    pass\n    return 1\n"],
  ["CRLF", 'a(\r\n    x = "y\r\n)\r\n', 'a(\r\n    x = "y"\r\n)\r\n'],
])("recovers from %s", (_, text, wanted) => expect(mended(text)).toBe(wanted));

test("every start of a file keeps its lines, and the statements before it", () => {
  const whole =
    'A = 1\n\ndef f(a, b = {"c": [1]}):\n    """Doc."""\n    for x in a:\n        if not x.y:\n            return b["\\n"] + 1\n';
  for (let at = 7; at < whole.length; at++) {
    const text = whole.slice(0, at);
    expect(mended(text)).toMatch(/^A = 1\n/);
    expect(mended(text).split("\n")).toHaveLength(text.split("\n").length);
  }
});
