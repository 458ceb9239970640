/**
 * Preloaded with `node --require`, this shows larkit its current folder as `C:\ws`, with `path.win32`.
 * A path of the real system is no path there, and fails, unless it is of larkit's own files.
 */
const Module = require("node:module");
const fs = require("node:fs");
const path = require("node:path");

const [REAL, SHOWN] = [process.cwd(), "C:\\ws"];
const OWN_FILES = path.join(__dirname, "..", "..");
process.cwd = () => SHOWN;

function real(given) {
  if (typeof given !== "string") return given;
  if (given.replaceAll("\\", "/").startsWith(OWN_FILES)) return given.replaceAll("\\", "/");
  const full = path.win32.resolve(given);
  return full.startsWith(SHOWN) ? REAL + full.slice(SHOWN.length).replaceAll("\\", "/") : "/nonexistent";
}

const translating =
  (name, call) =>
  (first, second, ...rest) => {
    const result = call(real(first), name.startsWith("rename") ? real(second) : second, ...rest);
    const isPath = typeof result === "string" && /^(realpath|mkdir)/.test(name);
    return isPath ? path.win32.join(SHOWN, path.relative(REAL, result)) : result;
  };

const shownFs = { ...fs };
for (const name of Object.keys(fs).filter((each) => /Sync$|^rename$/.test(each)))
  shownFs[name] = translating(name, fs[name]);
shownFs.realpathSync.native = shownFs.realpathSync;

const load = Module._load;
Module._load = (name, ...rest) =>
  /^(node:)?path$/.test(name) ? path.win32 : /^(node:)?fs$/.test(name) ? shownFs : load(name, ...rest);
