import { workbenchInMemory } from "../../../scripts/testing/workbench-in-memory";
import { Plan } from "../plan/plan";
import { Refusal } from "../plan/refusal";
import { prove } from "./proof";

const FILES = {
  WORKSPACE: "",
  "defs.bzl": 'SRCS = ["a.txt"]\n',
  BUILD:
    'load(":defs.bzl", "SRCS")\n\n# Why.\nfilegroup(name = "a", srcs = SRCS, visibility = ["//app:__pkg__"])\n',
  "a.txt": "",
  "app/BUILD": 'filegroup(name = "app", srcs = ["//:a"])\n',
};

function verdict(path, old, wanted, expectationOf = () => ({})) {
  const workbench = workbenchInMemory(FILES);
  const plan = new Plan(workbench);
  plan.write(path, FILES[path].replace(old, wanted));
  try {
    return prove(plan, expectationOf(workbench)).plan.changes.map(({ to }) => to);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.diagnostics[0]?.message ?? error.message;
  }
}

test("an edit that keeps the graph is proved", () =>
  expect(verdict("BUILD", "srcs = SRCS", 'srcs = ["//:a.txt"]')).toEqual(["BUILD"]));

test.each([
  ["a changed attribute", "BUILD", "srcs = SRCS", "srcs = []", 'in //:a, `srcs` would lack "//:a.txt"'],
  ["a change through a load", "defs.bzl", "a.txt", "b.txt", '`srcs` would have "//:b.txt"'],
  ["a lost target", "app/BUILD", /.*/, "", "//app:app would be missing"],
  ["a new target", "app/BUILD", /$/, 'filegroup(name = "b")\n', "//app:b would be new"],
  ["a package that no longer loads", "BUILD", "srcs = SRCS", "srcs = SRC", "`SRC` is not defined"],
  ["a lost comment", "BUILD", "# Why.\n", "", "would lose the comment `# Why.`"],
])("%s is refused", (_, path, old, wanted, reason) => expect(verdict(path, old, wanted)).toContain(reason));

test("a difference that is allowed must still leave every dependency usable", () => {
  const allowing = ({ packages }) => ({ mayDiffer: ({ part }) => part === "visibility", involved: packages });
  expect(verdict("BUILD", "//app:", "//other:", allowing)).toBe("//:a would not be visible from //app:app");
});
