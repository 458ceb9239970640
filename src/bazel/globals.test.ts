import { UNIVERSE } from "../starlark/library/universe";
import { STARLARK_GLOBALS } from "./globals";

test("the linter knows the evaluator's built-ins, but for those that are no part of the language", () => {
  expect([...UNIVERSE.keys()].filter((name) => !STARLARK_GLOBALS.has(name)).sort()).toEqual([
    "json",
    "struct",
  ]);
});
