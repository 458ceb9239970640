/** Gives all tests a cache folder that lasts as long as the run. */
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

module.exports = () => {
  const folder = mkdtempSync(join(tmpdir(), "larkit-cache-"));
  process.env.LARKIT_CACHE_DIR = folder;
  delete process.env.LARKIT_NO_CACHE;
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
};
