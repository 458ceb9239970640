import { chmodSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { LARKIT } from "./reference";
import { parseCases } from "./testing/cases";
import { readFixture } from "./testing/fixtures";
import { Sandbox } from "./testing/sandbox";

const codeBlock = (page, language) =>
  new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(readFileSync(page, "utf8"))[1];

test("the sample settings are valid", () => {
  const box = new Sandbox({
    ".starlarkrc.json": codeBlock("docs/settings.md", "json"),
    "windows/TARGETS": "r(a=1)\n",
  });
  expect(box.larkit(["fmt"]).status).toBe(0);
  expect(box.read("windows/TARGETS")).toBe("r(a = 1)\r\n");
});

test("the plain git hook formats staged files, and keeps unstaged changes out", () => {
  const box = new Sandbox({
    "a b/BUILD": "r(a=1)\n",
    "bin/larkit": `#!/bin/sh\nexec "${process.execPath}" "${LARKIT}" "$@"\n`,
  });
  const env = { PATH: `${box.path("bin")}:${process.env.PATH}`, GIT_CONFIG_GLOBAL: "/dev/null" };
  const git = (...args) =>
    box.run("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], { env });
  git("init");
  box.write(".git/hooks/pre-commit", codeBlock("docs/hooks.md", "sh"));
  for (const script of ["bin/larkit", ".git/hooks/pre-commit"]) chmodSync(box.path(script), 0o755);

  git("add", "a b");
  expect(git("commit", "-m", "one").status).toBe(0);
  expect(git("show", "HEAD:a b/BUILD").stdout).toBe("r(a = 1)\n");

  box.write("a b/BUILD", "r(a=2)\n");
  git("add", "a b");
  box.write("a b/BUILD", "r(a=3)\n");
  expect(git("commit", "-m", "two").status).toBe(1);
  expect(box.read("a b/BUILD")).toBe("r(a=3)\n");
});

test("the demo ends with a clean workspace", () => {
  const { status, stderr } = new Sandbox().run(process.execPath, [
    require.resolve("tsx/cli"),
    require.resolve("./demo.ts"),
  ]);
  expect([status, stderr.trimEnd().split("\n").at(-1)]).toEqual([0, "no findings in 5 files"]);
});

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].flatMap((page) => {
  const blocks = readFileSync(page, "utf8").match(/^```sh\n[^]*?^```/gm) ?? [];
  const lines = blocks.flatMap((block) => block.match(/^larkit\b.*/gm) ?? []);
  return lines.length > 0 ? [[page, lines]] : [];
});

test.each(pages)("the commands in %s run, in their order", (_, lines) => {
  const script = (target) => `#!/bin/sh\nexec "${process.execPath}" "${target}" "$@"\n`;
  const bin = {
    larkit: script(LARKIT),
    "larkit-buildifier": script(LARKIT.replace(/\.js$/, "-buildifier.js")),
    bazel: "#!/bin/sh\n",
  };
  const [box, tools] = [new Sandbox(parseCases(readFixture("manual.txt"))[0].files), new Sandbox(bin)];
  for (const name of Object.keys(bin)) chmodSync(tools.path(name), 0o755);
  cpSync("examples/scripts", box.path("examples/scripts"), { recursive: true });
  const env = { PATH: `${tools.root}:${process.env.PATH}`, GIT_CONFIG_GLOBAL: "/dev/null" };
  const shell = (line) => box.run("bash", ["-o", "pipefail", "-c", line], { env });
  shell(
    "git init && git add . && git -c user.name=test -c user.email=test@example.com commit -m one && git branch origin/main",
  );
  for (const line of lines) {
    const { status, stderr } = shell(line);
    expect({ line, status, stderr: status === 0 ? "" : stderr }).toEqual({ line, status: 0, stderr: "" });
  }
});
