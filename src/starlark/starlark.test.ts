import fc from "fast-check";
import { chunksOf, runChunk } from "../../scripts/testing/chunks";
import { fixtureNames, readFixture } from "../../scripts/testing/fixtures";
import { Source } from "../text/source";
import { evaluate, HostValue, StarlarkError } from "..";
import { UNIVERSE } from "./library/universe";
import { runFile, withUniverse } from "./module";
import { Thread } from "./thread";
import { Dict } from "./values/tables";
import { StarlarkObject } from "./values/value";

const paths = fixtureNames("starlark");

describe.each(paths)("%s", (path) => {
  test.each(chunksOf(readFixture(path)))("line $line", (chunk) => {
    const error = runChunk(path, chunk);
    const { marker } = chunk;
    expect(error && [error.diagnostic.line, error.message]).toEqual(
      marker && [marker.line, expect.stringMatching(marker.pattern)],
    );
  });
});

test("the fixtures call every built-in and method", () => {
  const text = paths.map(readFixture).join("");
  const methods = evaluate('dir("") + dir([]) + dir({}) + dir(set()) + dir(b"") + dir(json)').value;
  const calls = [
    ...[...UNIVERSE.keys()].filter((name) => /^(?!json)[a-z]/.test(name)),
    ...methods.map((name) => `.${name}`),
  ];
  expect(calls.filter((call) => !text.includes(`${call}(`))).toEqual([]);
});

test("an assertion of the fixtures can fail", () => {
  expect(runChunk("a.star", chunksOf("assert_eq(1, 2)")[0]).message).toContain("1 != 2");
});

test("a line break in a literal is a line feed also in a CRLF file", () => {
  expect(evaluate('"""a\r\nb\\r"""\r\n').value).toBe("a\nb\r");
});

describe("loading", () => {
  const files = {
    lib: 'print("once")\nITEMS = [[]]\ndef add(to = []):\n    to.append(1)\ndef broken():\n    return 1 // 0',
    middle: 'load("lib", "ITEMS")\nX = 1',
    one: 'load("two", "B")\nA = 1',
    two: 'load("one", "A")\nB = 1',
  };
  const run = (text, print) => evaluate(text, { path: "main", load: (name) => files[name], print });

  test("a module runs once, and its symbols are not passed on", () => {
    const printed = [];
    expect(
      run('load("lib", i = "ITEMS")\nload("middle", "X")\nY = i', (line) => printed.push(line)).globals,
    ).toEqual({ Y: [[]] });
    expect(printed).toEqual(["once"]);
  });

  test.each([
    ['load("lib", "ITEMS")\nITEMS[0].append(1)', "frozen list"],
    ['load("lib", "add")\nadd()', "frozen list"],
    ['load("middle", "ITEMS")', "has no symbol `ITEMS`"],
    ['load("lib", "ITEM")', "did you mean `ITEMS`?"],
    ['load("lib", "_x")', "is private"],
    ['load("gone", "x")', "there is no file gone"],
    ['load("one", "A")', "cycle: one -> two -> one"],
  ])("%j fails", (text, message) => expect(() => run(text)).toThrow(message));

  test("an error has the stack, through built-ins too", () => {
    expect.assertions(2);
    try {
      run('load("lib", "broken")\nsorted([1], key = lambda x: broken())');
    } catch (error) {
      expect(error).toBeInstanceOf(StarlarkError);
      expect(error.callStack.map((entry) => Object.values(entry).join(" "))).toEqual([
        "<toplevel> main 2 1",
        "lambda main 2 29",
        "broken lib 6 12",
      ]);
    }
  });
});

test.each([
  ["steps", "[0 for x in range(1 << 50) if False]"],
  ["steps", "def f(t = ()):\n    for _ in range(99):\n        t = (t, t)\n    return t\nf() == f()"],
  ["stringLength", '"ab" * 1000'],
  ["stringLength", '("a" * 99).replace("a", "a" * 99)'],
  ["collectionSize", "[0] * 2000"],
  ["collectionSize", "{x: 0 for x in range(2000)}"],
  ["intBits", "(1 << 900) * (1 << 900)"],
])("the limit %s stops %j", (name, text) => {
  expect(() => evaluate(text, { limits: { [name]: 1000 } })).toThrow(`raise the limit \`${name}\``);
});

test("the limit on memory stops many small values", () => {
  const text = "[[0] * 1000 for _ in range(1000000)]";
  expect(() => evaluate(text, { limits: { memoryBytes: 20_000_000 } })).toThrow("`memoryBytes`");
});

test("a value that holds itself is an error of Starlark's", () => {
  expect(() => evaluate("a, b = [], []\na.append(a)\nb.append(b)\na == b")).toThrow(StarlarkError);
});

describe("the host", () => {
  test("values are converted both ways", () => {
    const given = [
      null,
      1,
      1.5,
      1n << 70n,
      "a",
      new Uint8Array([255]),
      new Set([1]),
      new Map([[1, 2]]),
      { a: [true] },
    ];
    expect(evaluate("x", { globals: { x: given } }).value).toEqual(given);
  });

  test("`__proto__` stays a key", () => {
    const { globals } = evaluate('__proto__ = {"__proto__": {"polluted": 1}}');
    expect(JSON.stringify(globals)).toBe('{"__proto__":{"__proto__":{"polluted":1}}}');
  });

  test("functions can be called from either side", () => {
    const twice = (f, x, { plus }) => f(f(x)) + plus;
    const { globals } = evaluate("def f(x):\n    return twice(lambda n: n * 3, x, plus = 1)", {
      globals: { twice },
    });
    expect(globals.f(1)).toBe(10);
  });

  test("what a host function throws gets its place", () => {
    const broken = () => JSON.parse("{");
    expect(() => evaluate("\nbroken()", { path: "a.star", globals: { broken } })).toThrow(
      /^a.star:2:1: .*JSON/,
    );
  });

  test("a type has operators and attributes, and nothing else", () => {
    class Path extends HostValue {
      type = "path";
      constructor(text) {
        super();
        this.attributes = { text };
      }
      binary(operator, other) {
        return operator === "/" ? new Path(`${this.attributes.text}/${other}`) : undefined;
      }
    }
    const run = (text) => evaluate(text, { globals: { root: new Path("a") } }).value;
    expect(run('[(root / "b").text, type(root), hasattr(root, "constructor")]')).toEqual([
      "a/b",
      "path",
      false,
    ]);
    expect(() => run("root + 1")).toThrow("path + int");
  });

  test("an unknown value passes through operations", () => {
    class Unknown extends StarlarkObject {
      type = "unknown";
      get isUnknown() {
        return true;
      }
    }
    const predeclared = withUniverse([["u", new Unknown()]]);
    const text = '[u.a(1)[0], [1] + u, len(u), "a".startswith(u), -u, u == 1, 1 in u]';
    const { result } = runFile(new Source("", text), { predeclared }, new Thread());
    expect(result.items).toEqual(Array(7).fill(predeclared.get("u")));
  });
});

test("dicts that share an index behave as separate ones", () => {
  const step = fc.tuple(fc.constantFrom("set", "set", "pop", "copy", "fill"), fc.nat(2), fc.nat(15));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
      const thread = new Thread();
      const dicts = [0, 1, 2].map(() => new Dict());
      const models = dicts.map(() => new Map());
      const keys = Array.from({ length: 16 }, (_, index) => `k${index}`);
      steps.forEach(([action, which, number], turn) => {
        if (action === "copy") {
          dicts[which] = new Dict().update(dicts[number % 3], thread);
          models[which] = new Map(models[number % 3]);
        } else if (action === "pop") {
          dicts[which].delete(keys[number], thread);
          models[which].delete(keys[number]);
        } else {
          for (const key of action === "set" ? [keys[number]] : keys.slice(0, number)) {
            dicts[which].set(key, turn, thread);
            models[which].set(key, turn);
          }
        }
        const found = dicts.map((dict) => keys.map((key) => dict.get(key, thread)));
        expect(found).toEqual(models.map((model) => keys.map((key) => model.get(key))));
      });
      expect(dicts.map(({ entries }) => entries)).toEqual(models.map((model) => [...model]));
    }),
    { seed: 1 },
  );
});
