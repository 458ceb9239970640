import { parseVersion, versionAskedFor, versionProblem } from "./version-names";
import { BazelVersions } from "./versions";

const ANY = Infinity;

test.each([
  ["7.4.1", [7, 4, 1]],
  ["9.0.0rc3", [9, 0, 0]],
  ["9.0.0-pre.20250608.1", [9, 0, 0]],
  ["8.x", [8, ANY, ANY]],
  ["8.*", [8, ANY, ANY]],
  ["8.4.x", [8, 4, ANY]],
  ["8", [8, ANY, ANY]],
  ["our-fork/7.1.0", [7, 1, 0]],
  ["our-fork/latest", [9, ANY, ANY]],
  ["latest", [9, ANY, ANY]],
  ["rolling", [10, ANY, ANY]],
  ["last_green", [10, ANY, ANY]],
  ["latest-1", undefined],
  ["7f3a9c0d7f3a9c0d7f3a9c0d7f3a9c0d7f3a9c0d", undefined],
  ["/opt/bazel/7.0.0", undefined],
  ["nine", undefined],
  ["", undefined],
])("the name %j", (name, numbers) => {
  expect(parseVersion(name)?.numbers).toEqual(numbers);
  expect(versionProblem(name) === undefined).toBe(numbers !== undefined);
});

test.each([
  ["", "\uFEFF8.4.0\r\n# A comment\r\n", "8.4.0"],
  ["USE_BAZEL_VERSION = 7.4.1\n", "8.4.0", "7.4.1"],
  ["# USE_BAZEL_VERSION=7.4.1\nUSE_BAZEL_VERSION=\n", "8.4.0", "8.4.0"],
  ["USE_BAZEL_VERSION=aspect/5.9.25\n", "8.4.0", "8.4.0"],
  ["", "buildbuddy-io/5.0.321\n8.4.0\n", "8.4.0"],
  ["USE_BAZEL_FALLBACK_VERSION=warn:7.x\n", "", "7.x"],
  ["USE_BAZEL_FALLBACK_VERSION=7.x\n", "8.4.0", "8.4.0"],
  ["USE_BAZEL_VERSION=/opt/bazel\n", "8.4.0", undefined],
  ["USE_BAZEL_VERSION=9.0.0\rBAZELISK_SHUTDOWN=1\r", "", "9.0.0"],
  ["", "", undefined],
])("the .bazeliskrc %j beside the .bazelversion %j", (rc, file, text) => {
  expect(versionAskedFor((path) => (path === ".bazeliskrc" ? rc : file))?.text).toBe(text);
});

test.each([
  ["7.7.1", true, [false, false]],
  ["8.0.0", true, [true, true]],
  ["rolling", true, [true, true]],
  ["", true, [true, false]],
  ["", false, [false, false]],
])("whether %j, with modules: %j, may and must have a feature of 8", (name, hasModuleFile, answers) => {
  const versions = new BazelVersions(parseVersion(name), hasModuleFile);
  expect([versions.mayHave("emptyGlobIsError"), versions.surelyHas("emptyGlobIsError")]).toEqual(answers);
});
