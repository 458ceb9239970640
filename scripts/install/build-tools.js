/**
 * Supplies the packages that the build needs, where npm has not installed them: in a global install from git, which is
 * how pre-commit installs a hook, and under `NODE_ENV=production` or `--omit=dev`.
 */
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join, resolve } = require("node:path");

/** The devDependencies that scripts/build.ts needs. It needs the dependencies too, since it runs the commands. */
const BUILD_TOOLS = ["@types/node", "esbuild", "peggy", "ts-morph", "tsx"];

/**
 * npm hands the settings of the outer command down to this one. Those of the registry and the cache must hold, and
 * these flags overrule the ones that would change what is installed, or where.
 */
const NPM_FLAGS = [
  "--global=false",
  "--location=project",
  "--dry-run=false",
  "--package-lock",
  "--package-lock-only=false",
  "--include=dev",
  "--include=optional",
  "--omit=peer",
  "--ignore-scripts",
  "--prefer-offline",
  "--no-audit",
  "--no-fund",
];

/** Calls `build` with each missing package linked into node_modules, and takes the links away afterwards. */
function withBuildTools(build) {
  const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
  const missing = [...Object.keys(manifest.dependencies), ...BUILD_TOOLS]
    .map((name) => join("node_modules", name))
    .filter((path) => !fs.existsSync(path));
  if (missing.length === 0) return build();

  const folder = fs.mkdtempSync(join(tmpdir(), "larkit-build-"));
  const made = [folder];
  try {
    install(manifest, folder);
    for (const path of missing) {
      const newParent = fs.mkdirSync(dirname(path), { recursive: true });
      // A build that was killed leaves links that lead nowhere.
      if (fs.lstatSync(path, { throwIfNoEntry: false })) fs.unlinkSync(path);
      fs.symlinkSync(resolve(folder, path), path, "junction");
      made.unshift(newParent ?? path);
    }
    return build();
  } finally {
    for (const path of made) fs.rmSync(path, { recursive: true, force: true });
  }
}

/** With the whole lock file and a shorter manifest, npm installs just what that manifest needs, as it is locked. */
function install({ name, version, dependencies, devDependencies }, folder) {
  const tools = Object.fromEntries(BUILD_TOOLS.map((tool) => [tool, devDependencies[tool]]));
  const manifest = { name, version, dependencies, devDependencies: tools };
  fs.writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  fs.copyFileSync("package-lock.json", join(folder, "package-lock.json"));
  // On Windows, `npm` is a script that only a shell can start.
  const { status } = spawnSync(`npm ci ${NPM_FLAGS.join(" ")}`, {
    cwd: folder,
    shell: true,
    stdio: ["ignore", "ignore", "inherit"],
  });
  if (status !== 0) throw new Error(`npm could not install the build's tools (${BUILD_TOOLS.join(", ")})`);
}

module.exports = { withBuildTools };
