/** Shows larkit at work on a scratch copy of the sample workspace. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LARKIT, PROJECT_ROOT } from "./reference";

const STEPS = [
  { args: ["fmt", "--diff"], status: 1 },
  { args: ["fmt"], status: 0 },
  { args: ["lint"], status: 1 },
  { args: ["lint", "--fix"], status: 0 },
  { args: ["check"], status: 0 },
];

const copy = mkdtempSync(join(tmpdir(), "larkit-demo-"));
cpSync(join(PROJECT_ROOT, "fixtures", "workspace"), copy, { recursive: true });
for (const { args, status } of STEPS) {
  console.log(`\n$ larkit ${args.join(" ")}`);
  if (spawnSync(process.execPath, [LARKIT, ...args], { cwd: copy, stdio: "inherit" }).status !== status)
    process.exitCode = 1;
}
rmSync(copy, { recursive: true });
