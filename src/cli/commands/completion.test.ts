import { chmodSync } from "node:fs";
import { LARKIT } from "../../../scripts/reference";
import { Sandbox } from "../../../scripts/testing/sandbox";

const box = new Sandbox({ "bin/larkit": `#!/bin/sh\nexec "${process.execPath}" "${LARKIT}" "$@"\n` });
chmodSync(box.path("bin/larkit"), 0o755);
const env = { PATH: `${box.path("bin")}:${process.env.PATH}` };

test.each([
  ["re", "refactor"],
  ["--v", "--version"],
  ["help fm", "fmt"],
  ["refactor un", "unroll unused"],
  ["fmt BUILD --ch", "--check"],
  ["fmt --type b", "build bzl"],
  ["fmt --type=w", "workspace"],
  ["lint --preset damp,pig", "damp,pigweed"],
  ["check --ignore=git-b", "git-branch"],
  ["explain not-vis", "not-visible"],
  ["query //... --output=m", "minrank maxrank mermaid"],
  ["query --keep", "--keep_going"],
  ["fmt app", ""],
  ["nonsense --", ""],
])("bash completes `larkit %s`", (typed, offered) => {
  const line = `larkit ${typed}`;
  const ask = `eval "$(larkit completion bash)"; COMP_LINE="${line} more"; COMP_POINT=${line.length}
_larkit larkit; echo "\${COMPREPLY[*]}"`;
  expect(box.run("bash", ["-c", ask], { env }).stdout).toBe(`${offered}\n`);
});
