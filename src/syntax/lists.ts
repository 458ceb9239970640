/** Works like `map`, but gives back the very same array when no item changed. */
export function mapPreserving<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  let changed: T[] | null = null;
  for (let index = 0; index < items.length; index++) {
    const item = items[index] as T;
    const result = change(item);
    if (result === item) continue;
    changed ??= items.slice();
    changed[index] = result;
  }
  return changed ?? items;
}

/** A stable sort that gives back the very same array when it is in order already. */
export function sortPreserving<T>(items: readonly T[], compare: (a: T, b: T) => number): readonly T[] {
  for (let index = 1; index < items.length; index++) {
    if (compare(items[index - 1] as T, items[index] as T) > 0) return items.toSorted(compare);
  }
  return items;
}

/** Splits items into runs, starting a new one wherever `continues` is false. */
export function splitIntoRuns<T>(items: readonly T[], continues: (previous: T, item: T) => boolean): T[][] {
  const runs: T[][] = [];
  let run: T[] = [];
  for (const item of items) {
    if (run.length > 0 && continues(run[run.length - 1] as T, item)) {
      run.push(item);
    } else {
      run = [item];
      runs.push(run);
    }
  }
  return runs;
}
