import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../scripts/reference";
import { readFixture } from "../scripts/testing/fixtures";
import { publicTypes } from "../scripts/testing/public-types";
import { Sandbox } from "../scripts/testing/sandbox";
import * as larkit from "./index";

test("the exports are the promised ones", () => {
  expect(Object.keys(larkit).sort()).toEqual([
    "CancelledError",
    "EditError",
    "HostValue",
    "SourceError",
    "StarlarkError",
    "decode",
    "edit",
    "encode",
    "evaluate",
    "forEachChild",
    "format",
    "lint",
    "openWorkspace",
    "parse",
    "query",
    "unparse",
  ]);
});

describe("the declared types", () => {
  test("are the promised ones", () =>
    expect(publicTypes().declarations).toBe(readFixture("library-types.txt")));

  test("are each named in the manual", () => {
    const { names } = publicTypes();
    const manual = readFixture("../docs/library.md");
    expect(names).toEqual(expect.arrayContaining(Object.keys(larkit)));
    expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([]);
  });
});

test("a tree keeps its path, and so its kind", () => {
  expect(larkit.format(larkit.parse("r(b=1,a=2)", { path: "x/BUILD" }))).toBe(
    "r(\n    a = 2,\n    b = 1,\n)\n",
  );
});

test("`lint` runs larkit's rules and the caller's, with their fixes", () => {
  const rename = (call, context) => {
    const { start, end } = call.callee;
    const fix = { title: "rename it", safe: false, edits: [{ start, end, text: "filegroup" }] };
    context.report(call.callee, { message: "no genrules", fix });
  };
  const options = {
    path: "BUILD",
    select: ["unused-variable"],
    rules: [{ name: "mine", calls: { genrule: rename } }],
  };
  const text = 'X = 1\n\ngenrule(name = "a")\n';
  const found = larkit.lint(text, options).diagnostics.map(({ rule, line }) => `${line} ${rule}`);
  expect(found).toEqual(["1 unused-variable", "3 mine"]);
  expect(larkit.lint(text, { ...options, fix: "unsafe" }).text).toContain('filegroup(name = "a")');
  expect(() => larkit.lint(text, { presets: ["dump"] })).toThrow("did you mean `damp`");
});

test("`buildtools` chooses the release for `format`, `edit` and `lint`", () => {
  const results = (buildtools) => {
    const options = { path: "z.BUILD.bazel", buildtools };
    return [
      larkit.format('r(b = 1, name = "a")\n', options),
      larkit.edit('r(name = "a")\nq()\n', "set b 1|:a", options).text,
      larkit.lint("r(**ARGUMENTS)\n", { ...options, select: ["build-args-kwargs"] }).diagnostics.length,
    ];
  };
  const asBuildFile = 'r(\n    name = "a",\n    b = 1,\n)\n';
  expect(results("8.5.1")).toEqual([asBuildFile, `${asBuildFile}q()\n`, 1]);
  expect(results(undefined)).toEqual(['r(b = 1, name = "a")\n', 'r(name = "a", b = 1)\nq()\n', 0]);
  for (const call of [larkit.format, larkit.lint])
    expect(() => call("", { buildtools: "8" })).toThrow('`buildtools` must be 8.2.1 or 8.5.1, not "8"');
});

test("wrong arguments are named", () => {
  expect(() => larkit.format("", { kind: "BUILD" })).toThrow(
    '`kind` must be build, bzl, workspace, module or default, not "BUILD"',
  );
  expect(() => larkit.format(Buffer.from(""))).toThrow("as a string");
});

test("the built package can be imported, with types that need nothing else", () => {
  const box = new Sandbox({
    "use.mts": `import { format, parse, type Statement } from "larkit";
      const first: Statement | undefined = parse("x=1").root.body[0];
      // @ts-expect-error: not a kind
      void (() => format("", { kind: "other" }));
      console.log(first?.kind, format("x=1"));`,
  });
  mkdirSync(box.path("node_modules"));
  symlinkSync(PROJECT_ROOT, box.path("node_modules/larkit"));
  const tsc = join(PROJECT_ROOT, "node_modules/typescript/bin/tsc");
  expect(box.run(process.execPath, [tsc, "--strict", "--module", "nodenext", "use.mts"]).stdout).toBe("");
  expect(box.run(process.execPath, ["use.mjs"]).stdout).toBe("Assignment x = 1\n\n");
});
