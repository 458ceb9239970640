/** Finds the runs of commands that give values to one list, as a generated command file has them. */
import type { Step } from "./engine";

/** Splits the steps into runs. A run of several has one target, and commands that differ only in their values. */
export function inSeries(steps: readonly Step[]): Step[][] {
  const runs: Step[][] = [];
  let previous: string | undefined;
  for (const step of steps) {
    const key = keyOf(step);
    if (key !== undefined && key === previous) runs.at(-1)?.push(step);
    else runs.push([step]);
    previous = key;
  }
  return runs;
}

/** One step that does what the run does, if the run has several commands that can be joined. */
export function joinSeries(run: readonly Step[]): Step | undefined {
  const [first] = run;
  const series = first?.commands[0]?.series;
  if (!first || !series || run.length + first.commands.length < 3 || keyOf(first) === undefined)
    return undefined;
  const values = run.flatMap(({ commands }) => commands.map((command) => command.series?.values));
  return { ...first, commands: [series.withValues(values.join(" "))] };
}

/** Steps with equal keys can be joined. A target with a filter has no key, since what it picks may change with each command. */
function keyOf({ selector, commands }: Step): string | undefined {
  const head = commands[0]?.series?.head;
  if (head === undefined || selector.includes("[")) return undefined;
  return commands.every(({ series }) => series?.head === head) ? `${selector}\n${head}` : undefined;
}
