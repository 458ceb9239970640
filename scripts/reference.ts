/** Finds the native binaries that larkit is compared with. Only development scripts and tests call them. */
import { existsSync } from "node:fs";
import { join } from "node:path";

export const PROJECT_ROOT = join(__dirname, "..");
export const LARKIT = join(PROJECT_ROOT, "dist", "larkit.js");

export const LARKIT_BUILDIFIER = join(PROJECT_ROOT, "dist", "larkit-buildifier.js");

export const LARKIT_BUILDOZER = join(PROJECT_ROOT, "dist", "larkit-buildozer.js");

export function nativeBinary(tool: "buildifier" | "buildozer"): string {
  const system = process.platform === "win32" ? "windows" : process.platform;
  const name = `${tool}-${system}_${process.arch === "x64" ? "amd64" : process.arch}${system === "windows" ? ".exe" : ""}`;
  const path = join(PROJECT_ROOT, "node_modules", "@bazel", tool, name);
  if (!existsSync(path))
    throw new Error(`${path} is missing; run \`npm ci\` on a system that ${tool} supports`);
  return path;
}
