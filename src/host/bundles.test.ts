import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as zlib from "node:zlib";
import { LARKIT } from "../../scripts/reference";
import { Sandbox } from "../../scripts/testing/sandbox";
import { Bundle } from "./bundles";

const DIST = dirname(LARKIT);
const NAME = "command-fmt";

/** A copy of the built `larkit fmt`, to be damaged. */
function installation() {
  const box = new Sandbox({ BUILD: "f( )\n" });
  for (const name of ["larkit.js", `${NAME}.js`]) copyFileSync(join(DIST, name), box.path(name));
  const { bytecodePath } = new Bundle(NAME, box.root);
  copyFileSync(new Bundle(NAME, DIST).bytecodePath, bytecodePath);
  const run = (...args) =>
    box.run(process.execPath, ["larkit.js", "fmt", ...args], {
      env: { NODE_PATH: join(DIST, "../node_modules") },
    });
  return { box, bytecodePath, run };
}

const change = (how) => (path) => writeFileSync(path, how(readFileSync(path)));

// A Node without `crc32` saves no bytecode.
if (zlib.crc32) {
  test("sound bytecode is used", () => {
    expect(new Bundle(NAME, DIST).script.cachedDataRejected).toBeDefined();
  });

  test.each([
    ["has a block of zeros", change((bytes) => bytes.fill(0, 4096, 65536))],
    ["has one wrong bit", change((bytes) => bytes.fill(bytes[9000] ^ 1, 9000, 9001))],
    ["is cut short", change((bytes) => bytes.subarray(0, bytes.length >> 1))],
    ["is shorter than its checksum", change((bytes) => bytes.subarray(0, 3))],
    ["is empty", change(() => "")],
    [
      "cannot be read",
      (path) => {
        rmSync(path);
        mkdirSync(path);
      },
    ],
  ])("the source runs where the bytecode %s", (_, damage) => {
    const { box, bytecodePath, run } = installation();
    damage(bytecodePath);
    expect(new Bundle(NAME, box.root).script.cachedDataRejected).toBeUndefined();
    expect(run("BUILD").status).toBe(0);
    expect(box.read("BUILD")).toBe("f()\n");
  });

  test("a patch of the source holds, also one that keeps its length", () => {
    const { box, run } = installation();
    box.write(`${NAME}.js`, box.read(`${NAME}.js`).replaceAll("larkit fmt --check", "LARKIT FMT --CHECK"));
    expect(run("--help").stdout).toContain("LARKIT FMT --CHECK");
  });
}

test("a bundle runs without bytecode", () => {
  const box = new Sandbox({ "plain.js": "module.exports = 42;" });
  expect(new Bundle("plain", box.root).run()).toBe(42);
});
