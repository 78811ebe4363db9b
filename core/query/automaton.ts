import { orderBytes } from "../key.ts";
import { type Cursor, MissingBytes, type OrderedKeys, PAST_EVERY_BYTE } from "../store.ts";
import { MORE, type Scan } from "../task.ts";
import { MAX_POINT, pointAt, pointLength } from "../utf8.ts";
import type { Reader } from "./readers.ts";
import { type Advance, scanWith } from "./scan.ts";

/** Tests keys a code point at a time. State `n` is the one after `n` points; all are kept. */
export interface Automaton {
  /** Replaces state `n + 1`. Returns whether any key that starts so could still be accepted. */
  step(n: number, point: number): boolean;
  /** After `step` refused a point: a higher one, with none between that it would take. */
  above(n: number, point: number): number;
  accepts(n: number): boolean;
  /** Another that accepts the same keys, with states of its own. */
  copy?(): Automaton;
}

/** For `above`: no higher point would be taken. */
export const NO_POINT = MAX_POINT + 1;

/** The entries whose keys an automaton accepts. A paged store is first told what is coming. */
export function scanAccepted<T, C extends Cursor>(
  keys: OrderedKeys<C>,
  automaton: Required<Automaton>,
  read: Reader<T, C>,
): Scan<T> {
  const cursor = keys.cursor();
  const scan = scanWith(cursor, acceptedKeys(cursor, automaton), read);
  if (!keys.expect) return scan;
  let isExpected = false;
  return () => {
    if (!isExpected) keys.expect!(automaton.copy());
    isExpected = true;
    return scan();
  };
}

/**
 * Moves a new cursor through the keys that an automaton accepts. Work on a shared prefix is done
 * once, and a refusal skips every key that must fail in the same way. Keys that are not UTF-8 have
 * no code points, and are passed over.
 */
export function acceptedKeys(cursor: Cursor, automaton: Automaton): Advance {
  const search = { automaton, cursor };
  // State `n` covers the key up to byte `ends[n]`; those up to `count` are valid.
  const ends = [0];
  let count = 0;
  // The next move: a skip with these arguments, or at first a seek.
  let depth = -1;
  let byte = 0;

  const skipTo = (at: number, point: number): void => {
    depth = at;
    byte = point < NO_POINT ? point : PAST_EVERY_BYTE;
    if (point < 0x80 || point >= NO_POINT) return;
    for (byte of orderBytes(String.fromCodePoint(point))) {
      if (byte !== cursor.key[depth]) return;
      depth++;
    }
  };

  return () => {
    try {
      if (!(depth < 0 ? cursor.seek(cursor.key, 0) : cursor.skip(depth, byte))) return false;
    } catch (error) {
      if (error instanceof MissingBytes) {
        // Whoever loads the bytes may step the automaton, so its states are worked out again.
        error.search = search;
        count = 0;
      }
      throw error;
    }
    const { key, length, shared } = cursor;
    while (ends[count] > shared) count--;
    depth = length;
    byte = 0;
    for (let at = ends[count]; at < length; ends[++count] = at) {
      const point = pointAt(key, at, length);
      if (point < 0) return MORE;
      if (!automaton.step(count, point)) {
        skipTo(at, automaton.above(count, point));
        return MORE;
      }
      at += pointLength(point);
    }
    return automaton.accepts(count) || MORE;
  };
}
