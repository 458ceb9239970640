import { LARKIT_BUILDOZER, nativeBinary } from "../../../../scripts/reference";
import { Sandbox } from "../../../../scripts/testing/sandbox";

const FILES = {
  WORKSPACE: 'new_local_repository(name = "ext", build_file = "pkg/BUILD")\n',
  "pkg/BUILD": `lib(name='a', deps=[':b'],  # why\n  doc = "a <b>\\t", n = 1)\nother(name='b', deps = DEPS)\n`,
  "tables.json": '{"IsListArg": {"mine": true}}',
  commands: "add deps :x|//pkg:a|//pkg:b\n\n# Both.\nset n 2|*\n",
};

const outcome = (program, args, input) => {
  const box = new Sandbox(FILES);
  const { status, stdout } = box.run(program[0], [...program.slice(1), ...args], { input });
  return { status, stdout: stdout.replaceAll(box.root, ""), file: box.read("pkg/BUILD") };
};
const OURS = [process.execPath, LARKIT_BUILDOZER];

test.each([
  [["add deps //pkg:b", "//pkg:a"]],
  [["remove gone", "//pkg:a"]],
  [["add deps", "//pkg:a"]],
  [["ad deps :x", "//pkg:a"]],
  [["delete", "//pkg:gone", "//pkg:a"]],
  [["-k", "delete", "//pkg:gone", "//pkg:a"]],
  [["delete", "//gone:a"]],
  [["delete"]],
  [["-nonsense"]],
  [["-numio=0", "delete", "//pkg:a"]],
  [["-stdout", "delete", "@ext//:a"]],
  [["-types=other", "-P=1", "-quiet", "delete", "//...:*"]],
  [["-root_dir=.", "new lib c before b", "pkg/BUILD"]],
  [["-shorten_labels=false", "add deps //pkg:c //x:x", "pkg:a"]],
  [["-eol-comments=false", "comment n note", "pkg:a"]],
  [["-add_tables=tables.json", "set mine x", "pkg:a"]],
  [["-buildifier=false", "delete", "pkg:a"]],
  [["-f", "commands", "pkg:b"]],
  [["print name doc n deps gone path startline attrs", "print_comment deps", "//pkg:a"]],
  [["-output_json", "print name doc n deps gone endline", "//pkg:*"]],
  [["-output_json", "delete", "//pkg:a"]],
  [["-output_proto", "print name doc n deps gone endline", "//pkg:*"]],
  [["-k", "-output_proto", "print_comment deps :gone", "//pkg:a"]],
  [["add deps :x", "print label", "-:a"]],
])("%j does what buildozer does", (args) => {
  const input = 'lib(name="a")';
  expect(outcome(OURS, args, input)).toEqual(outcome([nativeBinary("buildozer")], args, input));
});

test("no load moves in a file of unknown kind", () => {
  const input = 'repo(name = "r")\n\nload("@r//:a.bzl", "a")\n';
  expect(outcome(OURS, ["format", "-:r"], input).stdout).toBe(input);
});

test("a variable in the way is a warning, and the exit code is buildozer's", () => {
  const box = new Sandbox({
    WORKSPACE: "",
    BUILD: 'D = [":x"]\n\nlib(\n    name = "a",\n    deps = D,\n)\n',
  });
  const { status, stderr } = box.run(OURS[0], [OURS[1], "remove deps :x", ":a"]);
  expect([status, stderr]).toEqual([3, expect.stringContaining("--edit-variables")]);
});

describe.each([
  ["8.2.1", { status: 3, stderr: "" }, false],
  ["8.5.1", { status: 0, stderr: "fixed -\n" }, true],
])("as release %s", (release, expected, keepsTestOnly) => {
  const run = (args, input) =>
    new Sandbox().run(OURS[0], [OURS[1], ...args], { input, env: { LARKIT_BUILDTOOLS: release } });

  test("it names the release", () => expect(run(["-version"]).stdout).toContain(`version: ${release} `));
  test("it reports and fixes as that one does", () => {
    const result = run(["format", "fix removeTestOnly", "-:a"], 'sh_test(name="a", testonly=True)');
    expect(result.stdout.includes("testonly")).toBe(keepsTestOnly);
    expect(run(["format", "-:a"], 'lib(name="a")')).toMatchObject(expected);
  });
});
