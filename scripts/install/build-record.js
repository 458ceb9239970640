/** Remembers the last build by a hash of all that it read and wrote, so that the same one is not made twice. */
const { createHash } = require("node:crypto");
const { existsSync, readdirSync, readFileSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");

const RECORD = "build.generated.txt";
const SOURCES = ["package.json", "package-lock.json", "tsconfig.json", "models", "src"];

function filesIn(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

function digestOf(heading, paths) {
  const hash = createHash("sha256").update(heading);
  for (const path of paths.flatMap(filesIn)) {
    const contents = readFileSync(path);
    hash.update(`\0${path}\0${contents.length}\0`).update(contents);
  }
  return hash.digest("hex");
}

function fingerprint(types) {
  return digestOf(`${process.platform} ${process.arch} ${process.version} ${types}`, [
    ...SOURCES,
    "scripts",
    "dist",
  ]);
}

function fingerprintOfSources() {
  return digestOf("", SOURCES);
}

function isBuilt(types) {
  return existsSync(RECORD) && readFileSync(RECORD, "utf8") === fingerprint(types);
}

function recordBuild(types) {
  writeFileSync(RECORD, fingerprint(types));
}

module.exports = { fingerprintOfSources, isBuilt, recordBuild };
