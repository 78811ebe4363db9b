// Searches. Each gives places in key order, so a result costs nothing until its rows are shown.

import { keyBytes } from "../../core/key.ts";
import { intervalOf } from "../../core/query/bounds.ts";
import { fuzzy } from "../../core/query/fuzzy.ts";
import { count } from "../../core/query/order.ts";
import { MORE, run, type Task } from "../../core/task.ts";
import type { Key } from "../../core/types.ts";
import { isHidden, METADATA_KEYS } from "../../json/read/listing.ts";
import type { JsonReader } from "../../json/read/reader.ts";
import type { Matches } from "../protocol.ts";
import { readEscapes } from "../escaped_text.ts";

const MAX_FUZZY_MATCHES = 1000;
/** For how long a search runs before the worker takes its next message. */
const SLICE_MS = 15;
const STEPS_PER_CLOCK_READ = 256;

export interface Selection extends Matches {
  /** The place in the file of a match. */
  rankAt(index: number): number;
  distanceAt?(index: number): number;
}

/** The keys that start with the text as typed, or failing that, with its escapes read. */
export function byPrefix(reader: JsonReader, text: string): Selection {
  const asTyped = startingWith(reader, text);
  return asTyped.count > 0 ? asTyped : startingWith(reader, readEscapes(text));
}

function startingWith({ source: { store }, plain }: JsonReader, prefix: Key): Selection {
  const first = run(count(store, { lt: intervalOf({ prefix }).lower }));
  const hidden = plain ? 0 : run(count(store, { prefix, ...METADATA_KEYS }));
  const beforeHidden = run(count(store, { prefix, lt: METADATA_KEYS.gte }));
  return {
    count: run(count(store, { prefix })) - hidden,
    isCut: false,
    rankAt: (index) => first + index + (index < beforeHidden ? 0 : hidden),
  };
}

/** The keys nearest the text. In a document a key need only start near it, as a path's keys do. */
export async function nearest(
  { source: { store }, plain }: JsonReader,
  text: string,
  distance: number,
  isWanted: () => boolean,
): Promise<Selection | undefined> {
  const options = { distance, ignoreCase: true, transpositions: true, prefix: !plain };
  const task = fuzzy(store, text, { ...options, limit: MAX_FUZZY_MATCHES + 1 });
  const found = await runInSlices(task, isWanted);
  if (found === undefined) return undefined;
  const matches = found.slice(0, MAX_FUZZY_MATCHES).filter(({ key }) => !isHidden(key, plain));
  return {
    count: matches.length,
    isCut: found.length > MAX_FUZZY_MATCHES,
    rankAt(index: number): number {
      const key = keyBytes(matches[index].key)!;
      return store.indexOf(key, key.length);
    },
    distanceAt: (index) => matches[index].distance,
  };
}

async function runInSlices<T>(task: Task<T>, isWanted: () => boolean): Promise<T | undefined> {
  while (isWanted()) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const result = advance(task, STEPS_PER_CLOCK_READ);
      if (result !== MORE) return result;
    }
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Calls a task at most `steps` times. */
export function advance<T>(task: Task<T>, steps: number): T | typeof MORE {
  let result: T | typeof MORE = MORE;
  while (result === MORE && steps-- > 0) result = task();
  return result;
}
