/** Builds dist/. With --no-types, it skips the library's type declarations, which take longest. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { buildSync, type BuildOptions } from "esbuild";
import { Project } from "ts-morph";
import { bundleOf, COMMANDS } from "../src/cli/command-list";
import "./generate/sources";
import { fingerprintOfSources } from "./install/build-record";

const options: BuildOptions = {
  bundle: true,
  packages: "external",
  platform: "node",
  target: "node20",
  // CommonJS throughout, `import()` included: Node takes some milliseconds more to start an ES module.
  format: "cjs",
  supported: { "dynamic-import": false },
  // V8 assigns a field in a constructor faster than it defines one.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, strict: true } },
  // Node reads less at each start. Names stay, for the trace of a bug.
  minifyWhitespace: true,
  lineLimit: 200,
  // The cache of results knows a build by the one bundle that runs.
  banner: { js: `// ${fingerprintOfSources()}` },
  logLevel: "warning",
};

// Bytecode that another version of Node left would stay for good, and be packed.
for (const name of existsSync("dist") ? readdirSync("dist") : [])
  if (name.endsWith(".bytecode")) rmSync(`dist/${name}`);

buildSync({
  ...options,
  entryPoints: {
    index: "src/index.ts",
    larkit: "src/cli/bin/larkit.ts",
    "larkit-buildifier": "src/cli/bin/larkit-buildifier.ts",
    "larkit-buildozer": "src/cli/bin/larkit-buildozer.ts",
    buildifier: "src/cli/compat/buildifier/main.ts",
    buildozer: "src/cli/compat/buildozer/main.ts",
    "lint-extras": "src/project/lint/lint-extras.ts",
    declarations: "src/project/declarations-bundle.ts",
    worker: "src/project/worker.ts",
  },
  outdir: "dist",
});

// Node scans all of a file before it runs any, so each command has one that holds only its own code.
for (const name of COMMANDS.keys()) {
  const contents = `import command from "./commands/${name}";
import { runCommand } from "./run-command";
export { command };
export const main = (args) => runCommand("${name}", command, args);`;
  buildSync({ ...options, stdin: { contents, resolveDir: "src/cli" }, outfile: `dist/${bundleOf(name)}.js` });
}

for (const flags of [[], ["--tuned"]]) {
  const args = [...process.execArgv, "scripts/generate/bytecode.ts", ...flags];
  execFileSync(process.execPath, args, { stdio: "pipe", maxBuffer: 1 << 28 });
}

if (!process.argv.includes("--no-types")) {
  rmSync("dist/types", { recursive: true, force: true });
  const project = new Project({
    tsConfigFilePath: "tsconfig.json",
    skipAddingFilesFromTsConfig: true,
    // `npm run lint` checks the types, and doing so here too would double the time.
    compilerOptions: {
      noEmit: false,
      noCheck: true,
      declaration: true,
      rootDir: "src",
      outDir: "dist/types",
    },
  });
  project.addSourceFileAtPath("src/index.ts");
  project.resolveSourceFileDependencies();
  project.emitSync({ emitOnlyDtsFiles: true });
}
