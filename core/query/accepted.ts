import { type Cursor, MissingBytes, type OrderedKeys, type Search } from "../store.ts";
import { MORE, type Scan } from "../task.ts";
import type { Automaton } from "./automaton.ts";
import type { Reader } from "./readers.ts";
import { type Advance, scanWith } from "./scan.ts";
import { Sieve } from "./sieve.ts";

/**
 * The entries whose keys an automaton accepts. Work on a shared prefix is done once, and a refusal
 * skips every key that must fail in the same way.
 */
export function scanAccepted<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  automaton: Automaton,
  read: Reader<T, C>,
): Scan<T> {
  const cursor = keys.cursor(true);
  const sieve = new Sieve(automaton);
  const advance = cursor.sift?.(sieve) ?? siftBySkips(cursor, sieve);
  let search: Search | undefined;
  return scanWith(cursor, () => {
    try {
      return advance();
    } catch (error) {
      if (error instanceof MissingBytes) {
        error.search = search ??= { automaton: automaton.copy(), cursor };
      }
      throw error;
    }
  }, read);
}

/** Moves a new cursor through the keys that a sieve accepts, looking at one whole key a step. */
export function siftBySkips(cursor: Cursor, sieve: Sieve): Advance {
  let hasStarted = false;
  return () => {
    if (!(hasStarted ? cursor.skip(sieve.depth, sieve.byte) : cursor.seek(cursor.key, 0))) {
      return false;
    }
    const { key, length, shared } = cursor;
    let at = hasStarted ? shared : 0;
    hasStarted = true;
    for (; at < length; at++) if (!sieve.take(key, at)) return MORE;
    sieve.skipTo(length, 0);
    return sieve.accepts(length) && !cursor.isPartial || MORE;
  };
}
