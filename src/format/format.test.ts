import fc from "fast-check";
import { Random } from "../../scripts/compare/random";
import { randomProgram } from "../../scripts/compare/random-program";
import { scramble } from "../../scripts/compare/scramble";
import { formatFixtures } from "../../scripts/testing/fixtures";
import { format, parse, SourceError, unparse } from "../index";

const crlf = (text) => text.replaceAll("\n", "\r\n");

/** Two comments can come to share a line, so each `#` starts a comment here. */
const commentsIn = (text) =>
  parse(text)
    .comments.flatMap((comment) => comment.text.split("#").slice(1))
    .map((words) => words.trim())
    .sort();

const fixtures = ["format", "format/differences", "format/fmt-off"].flatMap(formatFixtures);

test.each(fixtures)("$path", ({ path, text, formatted }) => {
  expect(unparse(parse(text))).toBe(text);
  expect(format(text, { path })).toBe(formatted);
  expect(format(formatted, { path })).toBe(formatted);
  expect(commentsIn(formatted)).toEqual(commentsIn(text));
  expect(format(crlf(text), { path })).toBe(crlf(formatted));
  expect(format(crlf(text), { path, lineEndings: "lf" })).toBe(formatted);
  expect(format(text, { path, lineEndings: "crlf" })).toBe(crlf(formatted));
  expect(format(`\uFEFF${text}`, { path })).toBe(`\uFEFF${formatted}`);
  expect(format(text.trimEnd(), { path })).toBe(formatted);
});

test.each([
  ["an empty file", "\n\n", ""],
  ["bytes that are not UTF-8", "x='caf\uDCE9' #\uDCE9\n", 'x = "caf\uDCE9"  #\uDCE9\n'],
  ["a CRLF inside a string of an LF file", 'x="""a\r\nb"""\ny=1\n', 'x = """a\r\nb"""\ny = 1\n'],
  [
    "tabs",
    'def f():\n\t"""A.\n\n\tB.\n\t"""\n\tpass\n',
    'def f():\n    """A.\n\n    B.\n    """\n    pass\n',
  ],
  [
    "a `fmt off` region with tabs and spaces",
    "def f():\n\t# larkit: fmt off\n\tif a:\n\t\tb( )\n        c( )\n",
    "def f():\n    # larkit: fmt off\n    if a:\n            b( )\n    c( )\n",
  ],
  [
    "`fmt off` at the end of a block",
    "def f():\n  x\n  # larkit: fmt off\n\ny=1\n",
    "def f():\n    x\n    # larkit: fmt off\n\ny = 1\n",
  ],
  [
    "directives around a header",
    '# keep sorted\n# Copyright X\n# keep\nA = ["b", "a"]\nload(":a", "a")\n',
    '# Copyright X\nload(":a", "a")\n\n# keep sorted\n# keep\nA = ["a", "b"]\n',
  ],
  [
    "talk of licences below the header",
    '# Copyright X\n\n# Checks each license.\nf()\nload(":a", "a")\n',
    '# Copyright X\n\nload(":a", "a")\n\n# Checks each license.\nf()\n',
  ],
  [
    "a header below a mode line",
    '# -*- python -*-\n\n# MIT License\nload(":z", "z")\nload(":a", "a")\n',
    '# -*- python -*-\n\n# MIT License\nload(":a", "a")\nload(":z", "z")\n',
  ],
  ["`while` as a name", "while=1\n", "while = 1\n"],
  ["a stray tab", "a()\n\tb()\n", "a()\nb()\n"],
  [
    "an ordinary first comment",
    '# For b.\nload(":b", "b")\nload(":a", "a")\n',
    'load(":a", "a")\n\n# For b.\nload(":b", "b")\n',
  ],
])("%s", (_, text, formatted) => {
  expect(format(text)).toBe(formatted);
});

describe("tables", () => {
  const rule = 'r(name = "n", deps = ["//pkg:b", "//other:a"], mine = ["y", "x"])';
  const compact = (options) => format(rule, { path: "pkg/BUILD", ...options }).replace(/\s+/g, "");

  test.each([
    [
      { addTables: { IsSortableListArg: { mine: true, deps: false } } },
      'name="n",mine=["x","y",],deps=["//pkg:b","//other:a",]',
    ],
    [
      { addTables: { SortableAllowlist: { "r.mine": true }, NamePriority: { "r.mine": -100 } } },
      'mine=["x","y",],name="n"',
    ],
    [{ addTables: { ShortenAbsoluteLabelsToRelative: true } }, 'deps=[":b","//other:a",]'],
    [{ addTables: { StripLabelLeadingSlashes: true } }, 'deps=["other:a","pkg:b",]'],
    [{ tables: {} }, 'deps=["//pkg:b","//other:a",],mine=["y","x",],name="n"'],
  ])("%j", (options, expected) => {
    expect(compact(options)).toContain(expected);
  });
});

describe("on generated programs", () => {
  const kind = fc.constantFrom("build", "bzl", "workspace", "module", "default");
  const program = fc.nat().map((seed) => scramble(randomProgram(seed, true), seed));
  const holds = (property, numRuns) => fc.assert(property, { seed: 2, numRuns, endOnFailure: true });

  test("the tree prints back byte for byte", () => {
    const printsBack = (text, windows) => {
      const saved = windows ? `\uFEFF${crlf(text)}` : text;
      expect(unparse(parse(saved))).toBe(saved);
    };
    holds(fc.property(program, fc.boolean(), printsBack), 300);
  });

  test("a second pass changes nothing, and no comment is lost", () => {
    const settles = (text, kind) => {
      const formatted = format(text, { kind });
      expect(format(formatted, { kind })).toBe(formatted);
      expect(commentsIn(formatted)).toEqual(commentsIn(text));
    };
    holds(fc.property(program, kind, settles), 500);
  });

  test("a `fmt off` region comes through, wherever its comments stand", () => {
    const survives = (text, kind, seed) => {
      const random = new Random(seed);
      const marked = text.replace(/# note \d+/g, (note) =>
        random.pick([note, "# larkit: fmt off", "# larkit: fmt on"]),
      );
      const region = "# larkit: fmt off\nkept  =  [ 'b','a' ]\n# larkit: fmt on\n";
      const formatted = format(`${marked}\n${region}`, { kind });
      expect(formatted).toContain("kept  =  [ 'b','a' ]\n");
      expect(commentsIn(formatted)).toEqual(commentsIn(`${marked}\n${region}`));
    };
    holds(fc.property(program, kind, fc.nat(), survives), 300);
  });

  test("damaged input is formatted or gets a syntax error, and never crashes", () => {
    const junk = fc.constantFrom(
      "",
      ..."()[]{},:=.*\\\"'#\n\t\r\0 é“",
      "\n  ",
      " if ",
      " else ",
      " for ",
      "lambda ",
      "\\\n",
      "\uDCE9",
    );
    const damage = fc.array(fc.record({ at: fc.nat(), cut: fc.nat(4), junk }), {
      minLength: 1,
      maxLength: 2,
    });
    const outcomes = { formatted: 0, rejected: 0 };
    const neverCrashes = (original, damages, kind) => {
      const hurt = (text, { at, cut, junk }) =>
        text.slice(0, at % (text.length + 1)) + junk + text.slice((at % (text.length + 1)) + cut);
      const text = damages.reduce(hurt, original);
      try {
        format(text, { kind });
        outcomes.formatted++;
      } catch (error) {
        expect(error).toBeInstanceOf(SourceError);
        expect(error.diagnostic.rule).toBe("syntax");
        expect(error.diagnostic.line).toBeLessThanOrEqual(text.split("\n").length);
        expect(error.message).not.toMatch(/expected ,|undefined|``/);
        outcomes.rejected++;
      }
    };
    holds(fc.property(program, damage, kind, neverCrashes), 1500);
    expect(Math.min(outcomes.formatted, outcomes.rejected)).toBeGreaterThan(100);
  });
});
