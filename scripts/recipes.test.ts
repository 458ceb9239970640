/** Runs the manual's recipes as they stand in it. None may pass when larkit fails. */
import { chmodSync, readFileSync } from "node:fs";
import { COMMANDS } from "../src/cli/command-list";
import { codeBlocks, PAGES } from "./testing/manual";
import { Sandbox } from "./testing/sandbox";

/** Gives the shell's line that puts these programs first on the PATH. */
function standIns(scripts) {
  const tools = new Sandbox();
  for (const [name, script] of Object.entries(scripts)) {
    tools.write(name, `#!/bin/sh\n${script}\n`);
    chmodSync(tools.path(name), 0o755);
  }
  return `export PATH=${tools.root}:$PATH`;
}

/** Runs the steps before a recipe, which must all pass. */
function prepare(box, script) {
  expect(box.shell(`set -e\n${script}`)).toMatchObject({ status: 0 });
}

const GIT_HOOK = codeBlocks("docs/hooks.md", "sh")[0];
const AFFECTED = codeBlocks("docs/querying.md", "sh").find((block) => block.includes("bazel test"));

describe("a command that pipes, redirects or substitutes larkit's output", () => {
  const commands = [
    ...PAGES.flatMap((page) => codeBlocks(page, "sh"))
      .filter((block) => block !== GIT_HOOK && block !== AFFECTED)
      .flatMap((block) => block.split("\n")),
    ...PAGES.flatMap((page) => codeBlocks(page, "yaml")).flatMap(
      (block) => block.match(/(?<=- (run: )?)npx .*/g) ?? [],
    ),
    ...[...COMMANDS.keys()].flatMap((name) =>
      jest.requireActual(`../dist/command-${name}.js`).command.examples.map(([line]) => line),
    ),
  ].filter((line) => /^npx |\blarkit\b.* [|>;&]|[(`]larkit\b/.test(line.replace(/ +# .*/, "")));

  const others = { bazel: "", jq: "cat", npx: 'shift; exec "$@"' };
  const larkits = (script) => ({ larkit: script, "larkit-buildifier": script, "larkit-buildozer": script });
  const [passing, failing] = ["exit 0", "exit 2"].map((script) =>
    standIns({ ...others, ...larkits(script) }),
  );

  test("is found in the pages, the workflows and the help", () => {
    for (const part of ["completion zsh", "> larkit.xml", "> larkit.sarif", "| jq"])
      expect(commands.join("\n")).toContain(part);
  });

  test.each([...new Set(commands), AFFECTED])("fails when larkit does: %s", (command) => {
    const box = new Sandbox();
    expect(box.shell(`${passing}\n${command}`).status).toBe(0);
    expect(box.shell(`${failing}\n${command}`).status).not.toBe(0);
    expect(box.shell(`set -e\n${failing}\n${command}\necho went on`).stdout).not.toContain("went on");
  });

  test("is not let off by its workflow", () => {
    expect(readFileSync("docs/ci.md", "utf8")).not.toMatch(/continue-on-error|allow_failure/);
  });
});

describe("the recipe for the affected tests", () => {
  const box = new Sandbox({
    "up/MODULE.bazel": "",
    "up/t.sh": "",
    "up/BUILD": `sh_test(name = "t", srcs = ["t.sh"])\nsh_test(name = "it's a test", srcs = ["t.sh"])\n`,
  });
  beforeAll(() =>
    prepare(
      box,
      `cd up; git init -q -b main; git add -A; git commit -qm a
      git checkout -qb pr; echo false > t.sh; git commit -qam b; cd ..
      git clone -q -b pr up whole
      git clone -q -b main up unchanged
      git clone -q -b pr --depth 1 "file://$PWD/up" shallow
      git clone -q -b pr --depth 1 --no-single-branch "file://$PWD/up" shallow-with-main`,
    ),
  );
  const run = (cwd, bazel = 'printf "%s\\n" "$@"') =>
    box.shell(`${standIns({ bazel })}; sh -c "$RECIPE"`, { cwd, env: { RECIPE: AFFECTED } });

  test("gives Bazel each test", () =>
    expect(run("whole")).toMatchObject({ status: 0, stdout: "test\n//:it's a test\n//:t\n" }));
  test("runs no Bazel for no test", () => expect(run("unchanged")).toMatchObject({ status: 0, stdout: "" }));
  test("fails when a test does", () => expect(run("whole", "exit 3").status).not.toBe(0));
  test.each(["shallow", "shallow-with-main"])("fails in the clone %s", (cwd) =>
    expect(run(cwd)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("revision") }),
  );
});

describe("the plain git hook", () => {
  const [UNTIDY, TIDY] = ["r(a=1)\n", "r(a = 1)\n"];

  function repository() {
    const box = new Sandbox({ BUILD: "", "other.bzl": "", hook: GIT_HOOK });
    prepare(
      box,
      "git init -q; mkdir -p .git/hooks; mv hook .git; git add -A; git commit -qm a; install .git/hook .git/hooks/pre-commit",
    );
    box.write("BUILD", UNTIDY);
    return box;
  }

  test.each([
    "git add BUILD; git commit -qm b",
    "git commit -qam b",
    "git commit -qm b BUILD",
    "git commit -qm b --include BUILD",
    "git commit -q --amend -m b BUILD",
    "mkdir sub; cd sub; git commit -qm b ../BUILD",
    "git stash -q; git worktree add -q w; cd w; git stash pop -q; git commit -qm b BUILD",
  ])("commits the formatted text, and leaves nothing staged: %s", (commit) => {
    const { stdout } = repository().shell(
      `set -e; { ${commit}; } >&2; git show HEAD:BUILD; git status --short`,
    );
    expect(stdout).toBe(TIDY);
  });

  test("leaves a staged file alone that is no part of the commit", () => {
    const box = repository();
    box.write("other.bzl", UNTIDY);
    prepare(box, "git add other.bzl; git commit -qm b BUILD");
    expect(box.shell("git status --short; git show :other.bzl").stdout).toBe(`M  other.bzl\n${UNTIDY}`);
  });

  test("only checks a file that is partly staged", () => {
    const box = repository();
    expect(box.shell("git add BUILD; echo 'r(a=2)' > BUILD; git commit -qm b").status).toBe(1);
    expect(box.shell("git show :BUILD; cat BUILD").stdout).toBe(`${UNTIDY}r(a=2)\n`);
    box.write("BUILD", TIDY);
    prepare(box, "git add BUILD; echo 'r(a=2)' > BUILD; git commit -qm b");
    expect(box.shell("git show HEAD:BUILD; cat BUILD").stdout).toBe(`${TIDY}r(a=2)\n`);
  });

  test("takes odd names and ignored files, and passes over links and removed files", () => {
    const names = [
      "a b/BUILD",
      "-x.bzl",
      "@r/BUILD",
      ":x.bzl",
      "*.bzl",
      "é\n'\".bzl",
      "out/zlib.bazel",
      "BUILD.oss",
    ];
    const box = repository();
    for (const name of names) box.write(name, UNTIDY);
    box.write(".gitignore", "out/\n");
    prepare(box, "ln -s nowhere link.bzl; rm other.bzl; git add -Af; git commit -qm b");
    expect(names.map((name) => box.read(name))).toEqual(names.map(() => TIDY));
    expect(box.shell("git status --short").stdout).toBe("");
  });

  test("stops at a file that does not parse, and passes once that is mended", () => {
    const box = repository();
    expect(box.shell("echo 'f(' > other.bzl; git add -A; git commit -qm b").status).toBe(1);
    prepare(box, "echo 'f()' > other.bzl; git add other.bzl; git commit -qm b");
    expect(box.shell("git show HEAD:BUILD").stdout).toBe(TIDY);
  });

  test.each([
    ["larkit fails", { larkit: "exit 2" }, "git commit -qam b"],
    [
      "larkit fails on a partly staged file",
      { larkit: "exit 2" },
      "git add BUILD; echo > BUILD; git commit -qm b",
    ],
    ["git fails", { git: "exit 128" }, ".git/hooks/pre-commit"],
  ])("fails when %s", (_, scripts, commit) => {
    expect(repository().shell(`${standIns(scripts)}; ${commit}`).status).toBe(scripts.git ? 128 : 1);
  });
});
