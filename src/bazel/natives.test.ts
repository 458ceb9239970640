import { openWorkspace } from "../library/workspace";
import { attributesOf, nativeRule } from "../workspace/loading/rule-class";
import recorded from "./rules/natives.json";

/** Bazel lists a label that is no dependency as a string. */
const listedType = ({ type, isDependency }) => (isDependency ? type : type.replace("label", "string"));

test.each([7, 9])("each rule takes the attributes of the real Bazel %d, with their types", (major) => {
  const differences = Object.entries(recorded[major].rules).flatMap(([kind, table]) => {
    const { attributes } = nativeRule(kind);
    return [...attributesOf(table)]
      .filter(([name, { type }]) => !attributes.has(name) || listedType(attributes.get(name)) !== type)
      .filter(([name]) => name !== "build_setting_default")
      .map(([name, { type }]) => `${kind}.${name}: ${type}`);
  });
  expect(differences).toEqual([]);
});

test("the library takes a version", () => {
  const files = { "MODULE.bazel": "", BUILD: 'sh_library(name = "a")\npy_library(name = "b")' };
  const errorsUnder = (bazelVersion) =>
    openWorkspace(files, { bazelVersion })
      .query("//...")
      .errors.map(({ line, rule }) => `${line} ${rule}`);
  expect(errorsUnder("8.x")).toEqual([]);
  expect(errorsUnder("9.0.0")).toEqual(["1 missing-load", "2 missing-load"]);
  expect(() => errorsUnder("nine")).toThrow("is not a version of Bazel");
});
