import { parseCases } from "../../scripts/testing/cases";
import { outcomeOf } from "../../scripts/testing/command-cases";
import { fixtureNames, readFixture } from "../../scripts/testing/fixtures";

const cases = fixtureNames("refactor/commands").flatMap((path) => parseCases(readFixture(path)));

test.each(cases)("$name: $rest", (each) => expect(outcomeOf(each)).toEqual(each.after));
