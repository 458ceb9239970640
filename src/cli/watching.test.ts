import { spawn } from "node:child_process";
import { LARKIT } from "../../scripts/reference";
import { Sandbox } from "../../scripts/testing/sandbox";

test("`check --watch` checks again after each change, and outlives broken settings", async () => {
  const box = new Sandbox({ "MODULE.bazel": "", BUILD: "" });
  const child = spawn(process.execPath, [LARKIT, "check", "--watch"], { cwd: box.path("") });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const until = async (text) => {
    while (!output.includes(text)) await new Promise((resolve) => setTimeout(resolve, 20));
  };
  try {
    await until("waiting for changes");
    box.write(".starlarkrc.json", "{");
    await until(".starlarkrc.json");
    box.write(".starlarkrc.json", "{}");
    box.write("new/BUILD", "nonsense()\n");
    await until("new/BUILD:1:1");
    expect(child.exitCode).toBe(null);
  } finally {
    child.kill();
  }
}, 60_000);
