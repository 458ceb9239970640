import { Sandbox } from "../../scripts/testing/sandbox";

/** Preloaded, this prints each folder of `models/` that the run touches. */
const SPY = `const fs = require("node:fs");
for (const name of ["readFileSync", "readdirSync", "openSync", "statSync"]) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    const model = /[\\\\/]models[\\\\/]([^\\\\/]+)/.exec(String(path))?.[1];
    if (model) fs.writeSync(2, "model: " + model + "\\n");
    return real(path, ...rest);
  };
}`;

const FILES = {
  "spy.js": SPY,
  "MODULE.bazel": ["rules_cc", "rules_go", "rules_rust"]
    .map((name) => `bazel_dep(name = "${name}")\n`)
    .join(""),
  "cc/BUILD": 'load("@rules_cc//cc:cc_library.bzl", "cc_library")\n\ncc_library(name = "cc")\n',
  "go/BUILD": 'load("@rules_go//go:def.bzl", "go_library")\n\ngo_library(name = "go")\n',
  "rust/BUILD": 'load("@rules_rust//rust:defs.bzl", "rust_library")\n\nrust_library(name = "rust")\n',
};

test.each([
  ["fmt", []],
  ["lint --fix", []],
  ["check", []],
  ["query //cc", []],
  ["query //go", ["rules_go"]],
  ["query //...", ["rules_go", "rules_rust"]],
])("`larkit %s` reads the models %j", (command, models) => {
  const { status, stderr } = new Sandbox(FILES).shell(`NODE_OPTIONS="--require ./spy.js" larkit ${command}`);
  const read = new Set(stderr.match(/(?<=^model: ).*/gm));
  expect({ status, models: [...read].sort() }).toEqual({ status: 0, models });
});
