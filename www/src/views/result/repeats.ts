export interface Run<T> {
  items: T[];
  times: number;
}

const LONGEST_PERIOD = 12;
/** A shorter repetition is easier to read written out. */
const SHORTEST_RUN = 4;

/** Greedily cuts a sequence into at most `limit` repeated blocks. What does not repeat is a run of one. */
export function runsOf<T>(
  items: readonly T[],
  areAlike: (one: T, other: T) => boolean,
  limit: number,
): Run<T>[] {
  const repeats = (index: number, period: number): boolean => {
    const [item, earlier] = [items[index], items[index - period]];
    return item !== undefined && earlier !== undefined && areAlike(item, earlier);
  };
  const runs: Run<T>[] = [];
  for (let start = 0; start < items.length && runs.length < limit;) {
    let best = { period: 1, times: 1 };
    for (let period = 1; period <= LONGEST_PERIOD; period++) {
      let end = start + period;
      while (repeats(end, period)) end++;
      const times = Math.floor((end - start) / period);
      const longest = Math.max(best.period * best.times, SHORTEST_RUN - 1);
      if (times > 1 && period * times > longest) best = { period, times };
    }
    runs.push({ items: items.slice(start, start + best.period), times: best.times });
    start += best.period * best.times;
  }
  return runs;
}
