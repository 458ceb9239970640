import { parseVersion } from "../version-names";
import { BazelVersions } from "../versions";
import { importConditionHolds } from "./import-condition";

test.each([
  ["9.1.2", ">9.1.1 >=9.1.2 <10.0.0 <=9.1.2 ==9.1.2 !=9.1.0 ~9 ~9.1 ~9.1.1", ">9.1.2 <9.1.2 ==9.1.0 !=9.1.2"],
  ["9.1.2", "~9.1.2", "~8 ~9.0 ~9.1.3 ~9.2 9.1.2 >=x"],
  ["9.x", ">=9.5.0 <10.0.0 ~9", "<9.5.0"],
  ["", ">=9.0.0", "<9.0.0"],
  ["7.7.1", "", "<8.0.0 >=7.0.0"],
])("Bazel %s meets `%s` and not `%s`", (version, met, unmet) => {
  const versions = new BazelVersions(parseVersion(version), true);
  const all = `${met} ${unmet}`.trim().split(" ");
  expect(all.filter((condition) => importConditionHolds(condition, versions)).join(" ")).toBe(met);
});
