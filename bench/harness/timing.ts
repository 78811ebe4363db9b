// How time is taken, here and in the drivers in ../peers: with the input already in memory, by the
// monotonic clock, as the median of several rounds. Lookups are warmed up first, and their loops
// count their hits, so that no call can be optimised away and no quick wrong answer is timed.

const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;
const DEFAULT_BUDGET_MS = 1000;
/** A forced collection also drops optimised code, which a shorter job would spend its time redoing. */
const COLLECT_AFTER_MS = 100;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length - 1 >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Clears the garbage of earlier work, in a process started with `--expose-gc`. */
function collectGarbage(): void {
  (globalThis as { gc?: () => void }).gc?.();
}

/** The median time of one large job, run until it has had its rounds or spent its budget. */
export function timeJob<T>(job: () => T, budgetMs = DEFAULT_BUDGET_MS): { ms: number; result: T } {
  const times: number[] = [];
  for (let spent = 0;;) {
    if ((times.at(-1) ?? Infinity) > COLLECT_AFTER_MS) collectGarbage();
    const start = performance.now();
    const result = job();
    const ms = performance.now() - start;
    spent += ms;
    if (times.push(ms) === ROUNDS || spent >= budgetMs) return { ms: median(times), result };
  }
}

/**
 * Nanoseconds a query for each loop, which asks `queries` queries and returns its hits. The loops
 * take turns, so that drift in the machine's speed meets them alike. Callers write out each loop:
 * one loop over a callback would add a polymorphic call that the C++ side does not pay.
 */
export function timeLoops<Name extends string>(
  queries: number,
  loops: Record<Name, () => number>,
): Record<Name, number> {
  const timed = Object.entries<() => number>(loops)
    .map(([name, loop]) => ({ name, loop, times: [] as number[] }));
  collectGarbage();
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { name, loop, times } of timed) {
      const start = performance.now();
      const hits = loop();
      if (round >= 0) times.push(performance.now() - start);
      if (hits !== queries) throw new Error(`Cannot time ${name}: ${hits} of ${queries} are right`);
    }
  }
  const nanoseconds = timed.map(({ name, times }) => [name, median(times) * 1e6 / queries]);
  return Object.fromEntries(nanoseconds);
}
