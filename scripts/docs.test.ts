import { chmodSync, cpSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { COMMANDS } from "../src/cli/command-list";
import { LARKIT } from "./reference";
import { parseCases } from "./testing/cases";
import { readFixture } from "./testing/fixtures";
import { codeBlocks, PAGES } from "./testing/manual";
import { Sandbox } from "./testing/sandbox";

const codeBlock = (page, language) => codeBlocks(page, language)[0];

test("the sample settings are valid", () => {
  const box = new Sandbox({
    ".starlarkrc.json": codeBlock("docs/settings.md", "json"),
    "windows/TARGETS": "r(a=1)\n",
  });
  expect(box.larkit(["fmt"]).status).toBe(0);
  expect(box.read("windows/TARGETS")).toBe("r(a = 1)\r\n");
});

test("the demo ends with a clean workspace", () => {
  const { status, stderr } = new Sandbox().run(process.execPath, [
    require.resolve("tsx/cli"),
    require.resolve("./demo.ts"),
  ]);
  expect([status, stderr.trimEnd().split("\n").at(-1)]).toEqual([0, "no findings in 5 files"]);
});

/** A shell in a git repository of the manual's workspace, with larkit on its PATH. */
function manualWorkspace() {
  const script = (target) => `#!/bin/sh\nexec "${process.execPath}" "${target}" "$@"\n`;
  const bin = {
    larkit: script(LARKIT),
    "larkit-buildifier": script(LARKIT.replace(/\.js$/, "-buildifier.js")),
    bazel: "#!/bin/sh\n",
    jq: "#!/bin/sh\ncat\n",
  };
  const [box, tools] = [new Sandbox(parseCases(readFixture("manual.txt"))[0].files), new Sandbox(bin)];
  for (const name of Object.keys(bin)) chmodSync(tools.path(name), 0o755);
  cpSync("examples", box.path("examples"), { recursive: true });
  const env = {
    PATH: `${tools.root}:${process.env.PATH}`,
    GIT_CONFIG_GLOBAL: "/dev/null",
    GITHUB_BASE_REF: "main",
  };
  const shell = (line) => box.run("bash", ["-o", "pipefail", "-c", line], { env });
  shell(
    "git init && git add . && git -c user.name=test -c user.email=test@example.com commit -m one && git branch origin/main",
  );
  return { box, shell };
}

function expectToPass(lines, shell) {
  for (const line of lines) {
    const { status, stderr } = shell(line);
    expect({ line, status, stderr: status === 0 ? "" : stderr }).toEqual({ line, status: 0, stderr: "" });
  }
}

const commandsByPage = PAGES.flatMap((page) => {
  const lines = codeBlocks(page, "sh|yaml").flatMap(
    (block) => block.match(/(?<=^|npx --no-install )larkit(?!:)\b.*/gm) ?? [],
  );
  return lines.length > 0 ? [[page, lines]] : [];
});

test.each(commandsByPage)("the commands in %s run, in their order", (_, lines) => {
  expectToPass(lines, manualWorkspace().shell);
});

// The language server needs a client, and has tests of its own.
test.each([...COMMANDS.keys()].filter((name) => name !== "lsp"))(
  "the examples of `larkit %s --help` run",
  (name) => {
    const { examples } = jest.requireActual(`../dist/command-${name}.js`).command;
    const forBash = examples.map(([line]) => line).filter((line) => !line.includes(" zsh"));
    expectToPass(forBash, manualWorkspace().shell);
  },
);

test("the sample rule and its settings find what they say", () => {
  const page = "docs/custom-rules.md";
  const { box, shell } = manualWorkspace();
  box.write(".starlarkrc.json", codeBlock(page, "json"));
  box.write("tools/lint/test_size.star", codeBlock(page, "python"));
  box.write("tools/lint/layers.star", box.read("examples/rules/layers.star"));
  box.write("base/BUILD", 'my_test(name = "t", deps = ["//app"])\n');
  expect(shell("larkit lint base --select test-size,layers --statistics").stdout).toBe(
    "1  layers\n1  test-size  (1 fixable)\n",
  );
});

/** Reads a page's example: each file stands under its path, and a console block has the command and its output. */
function exampleOf(page) {
  const [section] = /^## An example\n[^]*?(?=^## )/m.exec(readFileSync(page, "utf8"));
  const files = Array.from(section.matchAll(/^`(.+)`:\n\n```\w+\n([^]*?)^```/gm), (match) => match.slice(1));
  const [, command, output] = /^```console\n\$ (.*)\n([^]*?)^```/m.exec(section);
  return { files: Object.fromEntries(files), command, output };
}

test.each([
  ["docs/refactoring.md", 0],
  ["docs/upgrading.md", 1],
  ["docs/verifying.md", 1],
  ["docs/workspaces.md", 0],
])("the example of %s prints what the page shows", (page, status) => {
  const { files, command, output } = exampleOf(page);
  expect(new Sandbox(files).shell(`${command} 2>&1`)).toEqual({ status, stdout: output, stderr: "" });
});

test.each(PAGES)("the links and npm scripts in %s exist", (page) => {
  const anchorsOf = (path) =>
    Array.from(readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const text = readFileSync(page, "utf8");
  const links = Array.from(text.matchAll(/\]\((?!https:)([^)\s]+)\)/g), ([, link]) => link);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split("#");
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  const unknown = (text.match(/(?<=npm run )[\w:-]+/g) ?? []).filter((name) => !(name in scripts));
  expect([...broken, ...unknown]).toEqual([]);
});

test("the examples pass `larkit check`, since people copy them", () => {
  const box = new Sandbox();
  cpSync("examples", box.root, { recursive: true });
  expect(box.larkit(["check"])).toMatchObject({ status: 0, stdout: "" });
});

test("the README lists every page", () => {
  const readme = readFileSync("README.md", "utf8");
  expect(PAGES.slice(1).filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});
