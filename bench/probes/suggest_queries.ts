// The queries of the benchmarks of suggestions.

import { Random } from "../../tests/support/random.ts";

export const PREFIX_LENGTHS = [1, 2, 3, 4, 5, 6, 7, 8];

/** For each length, the starts of texts drawn evenly from those that are long enough. */
export function drawPrefixes(texts: readonly string[], count: number): string[][] {
  const random = new Random(1);
  return PREFIX_LENGTHS.map((length) => {
    const prefixes: string[] = [];
    while (prefixes.length < count) {
      const prefix = [...random.pick(texts)].slice(0, length);
      if (prefix.length === length && /[\p{L}\p{N}]/u.test(prefix.join(""))) {
        prefixes.push(prefix.join(""));
      }
    }
    return prefixes;
  });
}

/** Words with so many slips each: a letter added, left out or replaced, or two swapped. */
export function drawTypos(words: readonly string[], count: number, slips: number): string[] {
  const random = new Random(slips);
  return Array.from({ length: count }, () => {
    const letters = [...random.pick(words)];
    for (let slip = 0; slip < slips; slip++) {
      const at = random.below(letters.length);
      const letter = random.pick("abcdefghijklmnopqrstuvwxyz");
      random.pick([
        () => letters.splice(at, 0, letter),
        () => letters.splice(at, 1),
        () => letters.splice(at, 1, letter),
        () => letters.splice(at, 2, ...letters.slice(at, at + 2).reverse()),
      ])();
    }
    return letters.join("");
  });
}

/** Milliseconds a query for each contender. They take turns, and each gives its quickest round. */
export function timeQueries<Name extends string>(
  queries: readonly string[],
  rounds: number,
  contenders: Record<Name, (query: string) => readonly unknown[]>,
): Record<Name, number> {
  const timed = Object.entries<(query: string) => readonly unknown[]>(contenders)
    .map(([name, ask]) => ({ name, ask, ms: Infinity }));
  for (let round = 0; round < rounds; round++) {
    for (const contender of timed) {
      let found = 0;
      const start = performance.now();
      for (const query of queries) found += contender.ask(query).length;
      contender.ms = Math.min(contender.ms, (performance.now() - start) / queries.length);
      if (found === 0) throw new Error(`Cannot time ${contender.name}: it finds nothing`);
    }
  }
  return Object.fromEntries(timed.map(({ name, ms }) => [name, ms])) as Record<Name, number>;
}

export interface FirstAnswer {
  ms: number;
  /** What the heap and its buffers have grown by, once garbage is cleared. */
  memoryBytes: number;
  answer: string;
}

/** In a fresh process: the time from a file's bytes in memory to one answer. */
export async function firstAnswer<T>(
  file: string,
  load: (bytes: Uint8Array) => T | Promise<T>,
  ask: (loaded: T) => string,
): Promise<FirstAnswer> {
  const used = (): number => {
    (globalThis as { gc?: () => void }).gc?.();
    const { heapUsed, external } = Deno.memoryUsage();
    return heapUsed + external;
  };
  const timed = async (bytes: Uint8Array): Promise<{ loaded: T; ms: number }> => {
    const start = performance.now();
    const loaded = await load(bytes);
    ask(loaded);
    return { loaded, ms: performance.now() - start };
  };
  const before = used();
  const { loaded, ms } = await timed(Deno.readFileSync(file));
  return { ms, memoryBytes: used() - before, answer: ask(loaded) };
}

/** The middle one of three runs, each in a process of its own. */
export async function medianAnswer(run: () => Promise<FirstAnswer>): Promise<FirstAnswer> {
  return [await run(), await run(), await run()].sort((a, b) => a.ms - b.ms)[1];
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
