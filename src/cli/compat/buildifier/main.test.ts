import { LARKIT_BUILDIFIER, nativeBinary } from "../../../../scripts/reference";
import { Sandbox } from "../../../../scripts/testing/sandbox";

const MESSY = `x = ([1] +\n  [.5, 01])\nload(":b.bzl", "z", "y")\nload(":a.bzl", "a")\nload(":a.bzl", "unused")\na(x, srcs=["//p:p", "b", "a"], name=y, mine=["d", "c"], *z)\nf(\n)\n# keep sorted\nk = ["b", "a"]\n`;
const FILES = {
  WORKSPACE: "",
  "p/BUILD": MESSY,
  "p/tidy.bzl": '"""Doc."""\n',
  "p/warn.bzl": '"""Doc."""\n\nprint({"b": 1, "a": 2})\n',
  "p/crlf.star": '"""Doc."""\r\n',
  "p/zlib.BUILD": "a( )\n",
  "bad/BUILD": "f(\n",
  ".gitignore": "p/\n",
  "tables.json":
    '{"isSortableListArg": {"mine": true}, "ShortenAbsoluteLabelsToRelative": true, "Unknown": 1}',
  "other.json": '{"Mode": "check", "lint": "warn", "warningsList": ["print"], "unknown": 1}',
};

/** What a script or a plug-in can rely on: everything but the wording of messages, and columns. */
function observe(launcher, args, { files = {}, ...options }) {
  const box = new Sandbox({ ...FILES, ...files });
  const { status, stdout, stderr } = box.run(launcher[0], [...launcher.slice(1), ...args], options);
  const shape = (text) =>
    text
      .replace(/^(\S+:\d+: [\w-]+: )[^]*?( \(https:\S+\))$/gm, "$1$2")
      .replace(/^(\S+):\d+:\d+: syntax error.*/gm, "$1: syntax error")
      .replace(/"message": ?"(\\.|[^"])*"/g, '"message"')
      .replace(/"column": ?\d+/g, '"column"')
      .replace(/^(---|\+\+\+) .*/gm, "$1")
      .replace(/^buildifier: .*/gm, "buildifier:")
      .split("\n");
  const after = Object.keys(FILES).map((path) => box.read(path));
  return {
    status,
    stdout: shape(stdout),
    stderr: status === 2 ? stderr !== "" : shape(stderr).sort(),
    after,
  };
}

const REWRITES =
  "removeParens callsort label listsort unsafesort multiplus loadTop sameOriginLoad sortLoadStatements loadsort reorderarguments editoctal editfloat collapseEmpty";

test.each([
  ...[
    "-r .",
    "-v -r p",
    "p/BUILD missing p/zlib.BUILD",
    "-r missing",
    "p",
    "--mode check -r=true -- p",
    "-mode=check p/tidy.bzl",
    "-mode=check bad/BUILD p/tidy.bzl",
    "-mode=check -lint=warn p/warn.bzl",
    "-mode=check -format=text -lint=warn -warnings=all p/warn.bzl p/crlf.star bad/BUILD",
    "-mode=check -format=json -lint=warn -warnings=load,print -r .",
    "-mode=check -format=json -v -lint=warn p/warn.bzl",
    "-lint=warn -warnings=-print,+unsorted-dict-items p/warn.bzl",
    "-lint=fix -v p/BUILD",
    "-d p/BUILD p/crlf.star",
    "-mode=diff -diff_command=: p/BUILD",
    "-mode=diff -diff_command=true -multi_diff p/BUILD",
    "-mode=print_if_changed p/BUILD",
    "-mode=print_if_changed p/tidy.bzl",
    "-type=bzl p/BUILD",
    "-tables=tables.json p/BUILD",
    "-add_tables tables.json p/BUILD",
    "-allowsort=a.mine p/BUILD",
    "-config=other.json p/warn.bzl",
    "-config=other.json -warnings=load p/warn.bzl p/BUILD",
    "-config=example",
    "-nope",
    "-mode",
    "-r=maybe",
    "-mode=nope",
    "-d -mode=fix",
    "-format=json",
    "-lint=fix -mode=check",
    "-warnings=+print,load",
    "-path=BUILD p/BUILD p/tidy.bzl",
    "-config=missing.json",
    "-tables=missing.json",
    ...REWRITES.split(" ").map((name) => `-buildifier_disable=${name} p/BUILD`),
  ].map((line) => [line, {}]),
  ["", { input: MESSY }],
  ["-type=build -", { input: MESSY }],
  ["-path=p/BUILD -lint=fix", { input: MESSY }],
  ["-mode=check -format=json -lint=warn -path=p/x.bzl", { input: "print(1)\n" }],
  ["-mode=check -format=json", { input: "f(" }],
  ["-d", { input: "x=1\n" }],
  ["warn.bzl", { cwd: "p", files: { ".buildifier.json": FILES["other.json"] } }],
  ["-add_tables=tables.json BUILD", { cwd: "p" }],
  ["-config=off p/warn.bzl", { files: { ".buildifier.json": FILES["other.json"] } }],
  ["p/warn.bzl", { env: { BUILDIFIER_CONFIG: "other.json" } }],
  ["-d p/crlf.star", { env: { BUILDIFIER_DIFF: "diff -b" } }],
])("as buildifier: %s %j", (line, options) => {
  const args = line.split(" ").filter(Boolean);
  expect(observe([process.execPath, LARKIT_BUILDIFIER], args, options)).toEqual(
    observe([nativeBinary("buildifier")], args, options),
  );
});

test.each([
  [["-version"], 0, /^buildifier version: 8\.2\.1 \n/],
  [["--help"], 0, /-add_tables/],
  [["-lint=warn", "-warnings=pritn", "-"], 1, /did you mean `print`/],
  [["-lint=warn", "-warnings=+undefined-name", "-path=BUILD"], 4, /BUILD:1: undefined-name/],
])("%j gives %d", (args, expected, pattern) => {
  const { status, stdout, stderr } = new Sandbox().run(process.execPath, [LARKIT_BUILDIFIER, ...args], {
    input: "nope()\n",
  });
  expect([status, stdout + stderr]).toEqual([expected, expect.stringMatching(pattern)]);
});

describe("LARKIT_BUILDTOOLS", () => {
  const run = (release, args, files = {}) =>
    new Sandbox(files).run(process.execPath, [LARKIT_BUILDIFIER, ...args], {
      env: { LARKIT_BUILDTOOLS: release },
    });

  test("it chooses the version, and the warnings of the example", () => {
    expect(run("8.5.1", ["-version"]).stdout).toMatch(/^buildifier version: 8\.5\.1 \n/);
    const [earlier, later] = ["", "8.5.1"].map(
      (release) => JSON.parse(run(release, ["-config=example"]).stdout).warningsList,
    );
    expect(later).toEqual(
      [...earlier, "allowed-symbol-load-locations", "canonical-repository", "external-path"].sort(),
    );
  });

  test.each([
    ["8.2.1", "default", ["positional-args"]],
    ["8.2.1", "all", ["positional-args"]],
    ["8.5.1", "default", ["canonical-repository", "external-path"]],
    ["8.5.1", "all", ["canonical-repository", "external-path"]],
    ["8.5.1", "-external-path", ["canonical-repository"]],
  ])("%s with -warnings=%s finds %j", (release, warnings, expected) => {
    const args = ["-mode=check", "-format=json", "-lint=warn", `-warnings=${warnings}`, "BUILD"];
    const { stdout } = run(release, args, { BUILD: 'f("@@a", "b/external/c")\n' });
    expect(JSON.parse(stdout).files[0].warnings.map(({ category }) => category)).toEqual(expected);
  });

  test.each([
    ["8.2.1", ["BUILD.x.oss", "MODULE.bazel", "MODULE.oss", "MODULE.x.bazel"]],
    ["8.5.1", ["BUILD.x.oss", "MODULE.bazel", "go.MODULE.bazel"]],
  ])("with %s, -r takes %j", (release, expected) => {
    const names =
      "BUILD.x.oss MODULE.bazel MODULE.bazel.lock MODULE.oss MODULE.x.bazel go.MODULE.bazel z.BUILD.bazel";
    const files = Object.fromEntries(names.split(" ").map((name) => [name, ""]));
    const { stdout } = run(release, ["-mode=check", "-format=json", "-r", "."], files);
    expect(JSON.parse(stdout).files.map(({ filename }) => filename)).toEqual(expected);
  });

  test.each([
    ["8.2.1", 0],
    ["8.5.1", 4],
  ])(
    "with %s, the check of a `.BUILD.bazel` file that is tidy as plain Starlark gives %d",
    (release, status) => {
      const files = { "z.BUILD.bazel": "a()\nb()\n" };
      expect(run(release, ["-mode=check", "z.BUILD.bazel"], files).status).toBe(status);
    },
  );

  test("another value is wrong usage", () => {
    const { status, stderr } = run("8.3", ["-version"]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/LARKIT_BUILDTOOLS.*8\.5\.1.*8\.3/)]);
  });
});
