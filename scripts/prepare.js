/**
 * Brings dist/ up to date. npm runs this when it installs or packs the package, often twice in a row and at times
 * without the devDependencies. So it is plain JavaScript, and needs nothing but Node.
 */
const { spawnSync } = require("node:child_process");
const { existsSync, realpathSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { isBuilt, recordBuild } = require("./install/build-record");
const { withBuildTools } = require("./install/build-tools");

/** Nothing imports a package that is installed globally or as a hook, so it needs no type declarations. */
function needsTypes(env) {
  const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";
  // Older versions of pre-commit run `npm pack` in their clone, which also holds the hook's environment.
  const environment = env.NODE_VIRTUAL_ENV;
  const isHook = environment !== undefined && isSameFolder(dirname(environment), ".");
  return !isGlobal && !isHook;
}

function isSameFolder(first, second) {
  return existsSync(first) && realpathSync(first) === realpathSync(second);
}

function build(types) {
  const args = ["--require", "tsx/cjs", "scripts/build.ts", ...(types ? [] : ["--no-types"])];
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) throw new Error("the build failed");
}

process.chdir(join(__dirname, ".."));
const types = needsTypes(process.env);
try {
  if (!isBuilt(types)) {
    withBuildTools(() => build(types));
    recordBuild(types);
  }
} catch (error) {
  console.error(`cannot build larkit: ${error.message}`);
  process.exitCode = 1;
}
