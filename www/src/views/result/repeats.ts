export interface Run<T> {
  items: T[];
  times: number;
}

const LONGEST_PERIOD = 12;
/** A shorter repetition is easier to read written out. */
const SHORTEST_RUN = 4;

/** Items with equal keys get equal numbers. A long path holds the same few objects many times. */
function numbered<T>(items: readonly T[], keyOf: (item: T) => string): number[] {
  const [byItem, byKey] = [new Map<T, number>(), new Map<string, number>()];
  for (const item of new Set(items)) {
    const key = keyOf(item);
    const number = byKey.get(key) ?? byKey.size;
    byKey.set(key, number);
    byItem.set(item, number);
  }
  return items.map((item) => byItem.get(item) ?? NaN);
}

/** Greedily cuts a sequence into repeated blocks; what does not repeat is a run of one item. */
export function runsOf<T>(items: readonly T[], keyOf: (item: T) => string): Run<T>[] {
  const keys = numbered(items, keyOf);
  const runs: Run<T>[] = [];
  for (let start = 0; start < keys.length;) {
    let best = { period: 1, times: 1 };
    for (let period = 1; period <= LONGEST_PERIOD; period++) {
      let end = start + period;
      while (end < keys.length && keys[end] === keys[end - period]) end++;
      const times = Math.floor((end - start) / period);
      const longest = Math.max(best.period * best.times, SHORTEST_RUN - 1);
      if (times > 1 && period * times > longest) best = { period, times };
    }
    runs.push({ items: items.slice(start, start + best.period), times: best.times });
    start += best.period * best.times;
  }
  return runs;
}
