import { format, parse, SourceError, unparse } from "../../src";
import { buildifierFormat, installedBuildifier, type Buildifier, type Sample } from "./buildifier";
import { explain } from "./differences";

export const SAME = "the same bytes";
export const BOTH_REJECT = "both reject it";
export const UNEXPLAINED = "UNEXPLAINED";

export interface Comparison extends Sample {
  /** One of the constants above, or the name of a documented difference. */
  readonly verdict: string;
  readonly ours: string;
  readonly theirs: string;
}

const MOST_PASSES = 6;

export function compareFormatting(
  samples: readonly Sample[],
  buildifier = installedBuildifier(),
): Comparison[] {
  const firstPass = buildifierFormat(samples, buildifier);
  const rows = samples.map((sample, index) => ({
    ...sample,
    ours: larkitFormat(sample, buildifier),
    passes: [firstPass[index] ?? null],
  }));
  const disputed = rows.flatMap((row) =>
    typeof row.ours === "string" && row.ours !== row.passes[0] ? [{ row, ours: row.ours }] : [],
  );

  for (let pass = 1; pass < MOST_PASSES; pass++) {
    const unsettled = disputed
      .map(({ row }) => row)
      .filter(({ passes }) => passes.at(-1) !== null && passes.at(-1) !== passes.at(-2));
    const next = buildifierFormat(
      unsettled.map(({ path, passes }) => ({ path, text: passes.at(-1) ?? "" })),
      buildifier,
    );
    unsettled.forEach(({ passes }, index) => passes.push(next[index] ?? null));
  }
  const ofOurs = buildifierFormat(
    disputed.map(({ row, ours }) => ({ path: row.path, text: ours })),
    buildifier,
  );
  const explanations = new Map(
    disputed.map(({ row, ours }, index) => [
      row,
      explain({ input: row.text, ours, theirPasses: row.passes, theirsOfOurs: ofOurs[index] ?? null }),
    ]),
  );

  return rows.map((row) => {
    const { path, text, ours, passes } = row;
    const bothReject = ours instanceof SourceError && ours.diagnostic.rule === "syntax" && passes[0] === null;
    const verdict =
      ours === passes[0] ? SAME : bothReject ? BOTH_REJECT : (explanations.get(row) ?? UNEXPLAINED);
    return {
      path,
      text,
      verdict,
      ours: String(ours),
      theirs: passes.findLast((output) => output !== null) ?? "(rejected)",
    };
  });
}

function larkitFormat({ path, text }: Sample, { release }: Buildifier): string | Error {
  try {
    const tree = parse(text, { path });
    return unparse(tree) === text
      ? format(tree, { buildtools: release })
      : new Error("the tree does not print back to its source");
  } catch (error) {
    return error as Error;
  }
}
