import { parseCases } from "../../scripts/testing/cases";
import { unmetExpectations } from "../../scripts/testing/expectation-cases";
import { fixtureNames, readFixture } from "../../scripts/testing/fixtures";

const cases = fixtureNames("commands").flatMap((path) => parseCases(readFixture(path)));

test.each(cases)("$name: $rest", (each) => expect(unmetExpectations(each)).toEqual([]));

test("a case that is wrong is told apart", () => {
  const [wrong] = parseCases("=== wrong fmt\n? exit 1\n? has nonsense\n--- BUILD\nf( )\n");
  expect(unmetExpectations(wrong).slice(0, 3)).toEqual([
    "exit 1",
    "has nonsense",
    "the contents of BUILD, which are:\nf()\n",
  ]);
});
