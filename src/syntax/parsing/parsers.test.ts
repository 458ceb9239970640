import { Random } from "../../../scripts/compare/random";
import { randomProgram } from "../../../scripts/compare/random-program";
import { mutated } from "../../../scripts/fuzz/readers";
import { Source } from "../../text/source";
import { TreeBuilder } from "./builder";
import * as grammar from "./grammar.generated";
import { lex } from "./lexer";
import { Parser } from "./parser.generated";

function orNothing(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

test("the two parsers accept the same programs, and make the same trees", () => {
  const random = new Random(1);
  const verdicts = { accepted: 0, rejected: 0 };
  for (let seed = 0; seed < 1500; seed++) {
    const source = new Source("", mutated(randomProgram(seed), random));
    const tokens = source.text.length < 10_000 && orNothing(() => lex(source).tokens);
    if (!tokens) continue;
    const builder = new TreeBuilder(source, tokens);
    const fast = orNothing(() => new Parser(tokens.kinds, builder).File());
    const explaining = orNothing(() => grammar.parse(tokens.kindString(), { builder }));
    expect([source.text, JSON.stringify(fast)]).toEqual([source.text, JSON.stringify(explaining)]);
    verdicts[fast ? "accepted" : "rejected"]++;
  }
  expect(Math.min(verdicts.accepted, verdicts.rejected)).toBeGreaterThan(100);
});
