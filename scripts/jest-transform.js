// Jest loads this before it can read TypeScript, so it is plain JavaScript.
const { transformSync } = require("esbuild");

module.exports = {
  process: (source, sourcefile) =>
    transformSync(source, {
      loader: "ts",
      format: "cjs",
      target: "node20",
      supported: { "dynamic-import": false },
      sourcemap: true,
      sourcefile,
    }),
};
