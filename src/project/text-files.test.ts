import { Sandbox } from "../../scripts/testing/sandbox";

/** The workspace lies two folders down in its git repository, beside another one. */
function refactor(args) {
  const box = new Sandbox({
    ".github/workflows/ci.yml": "run: bazel run //:release\n",
    "code/shop/MODULE.bazel": "",
    "code/shop/BUILD": ["app", "release", "stale", "draft"]
      .map((name) => `filegroup(name = "${name}")\n`)
      .join("\n"),
    "code/other/MODULE.bazel": "",
    "code/other/run.sh": "bazel run //:stale\n",
  });
  const run = box.shell(
    `git init -q; git add -A; cd code/shop; echo //:draft > notes.txt; larkit refactor ${args}`,
  );
  return { box, ...run };
}

test("a workflow around the workspace keeps a target, and another workspace or an untracked file does not", () => {
  const { stdout } = refactor("unused //:app");
  expect(stdout.match(/\/\/:\w+/g).sort()).toEqual(["//:draft", "//:stale"]);
});

test("a mention around the workspace is listed, and never rewritten", () => {
  const { box, status, stderr } = refactor("move //:release ship --mentions");
  expect(status).toBe(0);
  expect(stderr).toContain("../../.github/workflows/ci.yml:1:16 still mentions `//:release`");
  expect(box.read(".github/workflows/ci.yml")).toContain("//:release");
});
