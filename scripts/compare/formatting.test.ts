import { formatFixtures } from "../testing/fixtures";
import { buildifierFormat } from "./buildifier";
import { explain } from "./differences";
import { compareFormatting, SAME, UNEXPLAINED } from "./formatting";
import { randomProgram } from "./random-program";
import { scramble } from "./scramble";

const shared = formatFixtures("format");
const unexplained = (comparisons) => comparisons.filter(({ verdict }) => verdict === UNEXPLAINED);

test("the real buildifier gives the expected text of every shared fixture", () => {
  expect(buildifierFormat(shared)).toEqual(shared.map(({ formatted }) => formatted));
});

test("each documented difference is one: buildifier gives another text", () => {
  const differences = formatFixtures("format/differences");
  buildifierFormat(differences).forEach((theirs, index) =>
    expect(theirs).not.toBe(differences[index].formatted),
  );
});

test("buildifier leaves our text alone where we keep a comment, a header or readable text", () => {
  const kept = formatFixtures("format/differences").filter(({ path }) =>
    /header|comments|readable|one-pass/.test(path),
  );
  expect(buildifierFormat(kept.map(({ path, formatted }) => ({ path, text: formatted })))).toEqual(
    kept.map(({ formatted }) => formatted),
  );
});

test("scrambled fixtures and generated programs come out as from buildifier", () => {
  const names = ["BUILD", "a.bzl", "MODULE.bazel", "WORKSPACE", "a.star"];
  const samples = Array.from({ length: 600 }, (_, seed) => {
    const { path, text } =
      seed % 2
        ? shared[seed % shared.length]
        : { path: names[seed % names.length], text: randomProgram(seed) };
    return { path, text: scramble(text, seed) };
  });
  const comparisons = compareFormatting(samples);
  expect(unexplained(comparisons)).toEqual([]);
  expect(comparisons.filter(({ verdict }) => verdict === SAME).length).toBeGreaterThan(450);
});

test.each([
  ["other spacing", "x=1\n"],
  ["other code", "x = 2\n"],
  ["a comment more", "x = 1  # new\n"],
])("%s is not taken for a documented difference", (_, ours) => {
  const theirs = "x = 1\n";
  expect(explain({ input: "x=1", ours, theirPasses: [theirs, theirs], theirsOfOurs: ours })).toBeUndefined();
});
