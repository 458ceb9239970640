import { format } from "../../src";
import { parseCases } from "../testing/cases";
import { fixtureNames, readFixture } from "../testing/fixtures";
import { explainEdit } from "./edit-differences";
import { compareEdits, FRONT_ENDS_DIFFER } from "./edits";
import { UNEXPLAINED } from "./formatting";
import { checkMinimality, findFault } from "./minimal-edits";

const fixes = parseCases(readFixture("edit/fixes.txt"))[0].files["pkg/BUILD"];
const files = [
  ...fixtureNames("edit-samples").map((path) => ({
    path: path.replace(/.*\.(?=BUILD|MODULE)/, ""),
    text: readFixture(path),
  })),
  { path: "BUILD", text: fixes },
].map(({ path, text }) => ({ path, text: format(text, { path }) }));
const samples = Array.from({ length: 600 }, (_, index) => files[index % files.length]);

test("random commands give buildozer's text and output, through both front ends", () => {
  const { comparisons, printed } = compareEdits(samples, 1);
  expect(comparisons.filter(({ verdict }) => [UNEXPLAINED, FRONT_ENDS_DIFFER].includes(verdict))).toEqual([]);
  expect(comparisons.filter(({ dropIn, theirs }) => dropIn === theirs).length).toBeGreaterThan(550);
  expect(printed.missed).toEqual([]);
  expect(printed.same).toBeGreaterThan(20);
}, 60_000);

test("on scrambled files, no byte outside the edited rule or the loads changes", () => {
  const { checked, faults } = checkMinimality(samples, 1);
  expect(faults).toEqual([]);
  expect(checked).toBeGreaterThan(500);
});

describe("the checks can fail", () => {
  const before = "a(name='a', x=1, y=2)\nb(name='b')\n";
  const set = { command: "set x 3", selector: "a" };

  test.each([
    ["a(name='a', x=3, y=2)\nb(name = 'b')\n", "text outside the rule changed"],
    ["a(name='a', x=3, y=2)\n\nb(name='b')\n\n", "text outside the rule changed"],
    ["a(name='a', x=3, y = 2)\nb(name='b')\n", "another attribute changed"],
  ])("%j", (after, fault) => expect(findFault("BUILD", before, after, set)).toBe(fault));

  test("a missed item is no documented difference", () => {
    const rule = (items) => `a(name = "a", deps = select({":x": [${items}]}))\n`;
    expect(
      explainEdit({ command: "add deps :b", before: rule(""), ours: rule('":c"'), theirs: rule('":b"') }),
    ).toBeUndefined();
  });
});
