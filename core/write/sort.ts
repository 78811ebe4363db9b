import { viewOf } from "../bytes.ts";
import { numbersBelow } from "./lists.ts";

/** Below this many keys, insertion beats another pass over the byte counts. */
const SMALL_RUN = 24;
/** One class for keys that have ended, then one for each byte. */
const CLASSES = 257;

/** Keys in byte order. */
export interface KeyOrder {
  /** The numbers of the keys. Equal ones stay in the order given. */
  readonly order: Int32Array;
  /** For each place in that order: how many leading bytes the key shares with the one before. */
  readonly shared: Int32Array;
}

/**
 * As `sortKeys`, with what the keys share. Keys that are in order already are compared only once.
 */
export function orderKeys(bytes: Uint8Array, bounds: Int32Array): KeyOrder {
  const order = numbersBelow(bounds.length - 1);
  const shared = new Int32Array(order.length);
  if (!measureShared(bytes, bounds, order, shared)) {
    radixSort(bytes, bounds, order);
    measureShared(bytes, bounds, order, shared);
  }
  return { order, shared };
}

/** Fills in `shared`, and returns `true`, unless it meets a key that is below the one before. */
function measureShared(
  bytes: Uint8Array,
  bounds: Int32Array,
  order: Int32Array,
  shared: Int32Array,
): boolean {
  const view = viewOf(bytes);
  for (let i = 1; i < order.length; i++) {
    const last = bounds[order[i - 1]];
    const lastLength = bounds[order[i - 1] + 1] - last;
    const start = bounds[order[i]];
    const most = Math.min(lastLength, bounds[order[i] + 1] - start);
    let same = 0;
    while (
      same + 4 <= most && view.getInt32(last + same, true) === view.getInt32(start + same, true)
    ) same += 4;
    while (same < most && bytes[last + same] === bytes[start + same]) same++;
    if (same < most ? bytes[last + same] > bytes[start + same] : same < lastLength) return false;
    shared[i] = same;
  }
  return true;
}

/**
 * The numbers of the keys in byte order, equal keys in the order given. Key `i` is `bytes` from
 * `bounds[i]` up to `bounds[i + 1]`. The time is linear whatever the keys are.
 */
export function sortKeys(bytes: Uint8Array, bounds: Int32Array): Int32Array {
  const count = bounds.length - 1;
  const order = numbersBelow(count);
  let sorted = 1;
  while (sorted < count && compareKeys(bytes, bounds, sorted - 1, sorted, 0) <= 0) sorted++;
  if (sorted < count) radixSort(bytes, bounds, order);
  return order;
}

function radixSort(bytes: Uint8Array, bounds: Int32Array, order: Int32Array): void {
  const count = order.length;
  const spare = new Int32Array(count);
  const classes = new Uint16Array(count);
  const places = new Int32Array(CLASSES);
  const runs = [0, count, 0];
  while (runs.length > 0) {
    const depth = runs.pop()!;
    const end = runs.pop()!;
    const start = runs.pop()!;
    if (end - start < SMALL_RUN) {
      insertionSort(bytes, bounds, order, start, end, depth);
      continue;
    }
    let lowest = CLASSES;
    let highest = 0;
    for (let i = start; i < end; i++) {
      const at = bounds[order[i]] + depth;
      const kind = at < bounds[order[i] + 1] ? bytes[at] + 1 : 0;
      classes[i] = kind;
      places[kind]++;
      if (kind < lowest) lowest = kind;
      if (kind > highest) highest = kind;
    }
    for (let kind = lowest, place = start; kind <= highest; kind++) {
      const size = places[kind];
      if (size > 1 && kind > 0) runs.push(place, place + size, depth + 1);
      places[kind] = place;
      place += size;
    }
    if (lowest < highest) {
      for (let i = start; i < end; i++) spare[places[classes[i]]++] = order[i];
      for (let i = start; i < end; i++) order[i] = spare[i];
    }
    places.fill(0, lowest, highest + 1);
  }
}

/** Compares keys `a` and `b`, which share their first `depth` bytes. */
export function compareKeys(
  bytes: Uint8Array,
  bounds: Int32Array,
  a: number,
  b: number,
  depth: number,
): number {
  const aEnd = bounds[a + 1];
  const bEnd = bounds[b + 1];
  let i = bounds[a] + depth;
  let j = bounds[b] + depth;
  for (; i < aEnd && j < bEnd; i++, j++) {
    if (bytes[i] !== bytes[j]) return bytes[i] - bytes[j];
  }
  return (aEnd - i) - (bEnd - j);
}

function insertionSort(
  bytes: Uint8Array,
  bounds: Int32Array,
  order: Int32Array,
  start: number,
  end: number,
  depth: number,
): void {
  for (let i = start + 1; i < end; i++) {
    const key = order[i];
    let place = i;
    for (; place > start && compareKeys(bytes, bounds, order[place - 1], key, depth) > 0; place--) {
      order[place] = order[place - 1];
    }
    order[place] = key;
  }
}
