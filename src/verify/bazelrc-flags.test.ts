import { treeOfTexts } from "../files/overlay";
import { LoadedWorkspace } from "../workspace/workspace";
import { checkRcFlags } from "./bazelrc-flags";

function check(text, bazelVersion, module = "") {
  const files = treeOfTexts({ "MODULE.bazel": module, ".bazelrc": text });
  const workspace = new LoadedWorkspace(files, { command: "build", bazelVersion });
  return checkRcFlags(workspace).map(({ severity, line, message }) => `${severity} ${line}: ${message}`);
}

const GOING = "Bazel has no flag `--keep_goign`; did you mean `--keep_going`?";

test.each([
  ["build -k\nbuild --keep_goign", undefined, `error 2: ${GOING}`],
  ["common --keep_goign=1", "8.4.0", `error 1: ${GOING}`],
  ["test --keep_goign", "9.0.0", `warning 1: ${GOING}`],
  ["build:ci --keep_goign", "9.0.0", `warning 1: ${GOING}`],
  ["build:ci --keep_goign\nbuild --config=ci", "9.0.0", `error 1: ${GOING}`],
  ["build --keep_goign", "6.5.0", "warning 1: neither Bazel 7 nor Bazel 9 has the flag `--keep_goign`; did"],
  [
    "build --nokeep_goign",
    "7.7.1",
    "error 1: Bazel has no flag `--nokeep_goign`; did you mean `--nokeep_going`?",
  ],
  ["build --verbose-explanations", "8.4.0", "error 1: Bazel has no flag `--verbose-explanations`; did"],
  ["startup --host_jvm_arg=-Xmx1g", "8.4.0", "error 1: Bazel has no flag `--host_jvm_arg`; did"],
  ["startup --keep_going", "8.4.0", "error 1: `--keep_going` is not a flag of `startup`"],
  ["common --output_base=/o", "8.4.0", "error 1: `--output_base` is not a flag of `common`"],
  ["always --output=label", "9.0.0", "error 1: `--output` is not a flag of `build`"],
  ["build --nojobs", "9.0.0", "error 1: `--jobs` is not a switch"],
  ["build --nokeep_going=true", "9.0.0", "error 1: `--nokeep_going` takes no value"],
  ["build -keep_going", "9.0.0", "error 1: `-keep_going` is not a flag"],
  ["build --copt=-g -Wall", "9.0.0", "error 1: `-Wall` is not a flag"],
  ["biuld -k", "9.0.0", "warning 1: Bazel has no command `biuld`"],
  ["build --local_ram_resources=9", "9.0.0", "error 1: Bazel 9 no longer has"],
  ["build --local_ram_resources=9", "9.1.0", "warning 1: Bazel 9 no longer has"],
  ["common --inject_repository=a=a", "7.7.1", "error 1: Bazel 7 does not have"],
  ["build --make_coffee", "9.0.0", "error 1: Bazel has no flag `--make_coffee`"],
  ["build --make_coffee", "8.4.0", "warning 1: neither"],
])("%j under %s", (text, version, start) => {
  expect(check(text, version).map((finding) => finding.slice(0, start.length))).toEqual([start]);
});

test.each([
  ["build --local_ram_resources=9 --inject_repository=a=a", undefined],
  ["build --local_ram_resources=9", "8.4.0"],
  ["build --experimental_only_in_eight", "8.4.0"],
  ["build --make_coffee", "9.1.0"],
  ["build --make_coffee", "6.5.0"],
  ["common --experimental_repository_disable_download", "7.7.1"],
  ["build --//a:b=1 --no//a:c --@r//a --no@r//a:d --:e", "9.0.0"],
  ["build:other --flag_alias=mine=//:mine\ntest --mine --nomine", "9.0.0"],
  ["lint --anything", "9.0.0"],
  ["build:ci -- -//a/...", "9.0.0"],
])("%j passes under %s", (text, version) => {
  expect(check(text, version)).toEqual([]);
});

test("a module may declare an alias", () => {
  const own = 'flag_alias(name = "stamps", starlark_flag = "//:stamps")';
  expect(check("build --stamps", "9.0.0", own)).toEqual([]);
  expect(check("build --make_coffee", "9.0.0", 'bazel_dep(name = "kitchen", version = "1")')).toEqual([
    expect.stringMatching(/^warning/),
  ]);
});
