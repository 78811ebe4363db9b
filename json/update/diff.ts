// What changed between two files. Applied to the old one by `Patch`, it gives the new one's entries.

import { decodeUtf8, isUtf8 } from "../../core/internal.ts";
import { IntList } from "../../core/internal_write.ts";
import type { Key, TypedValue } from "../../core/mod.ts";
import { decodeName } from "../escapes.ts";
import { JoinedCursor, KEYS_PER_PAUSE } from "../write/key_cursor.ts";
import { jsonForm } from "../write/json_form.ts";
import { PayloadBuffer, samePayload, typedValueOf } from "../write/payloads.ts";
import {
  indexOfKey,
  type Input,
  type Layout,
  layoutOf,
  type MemberCursor,
  membersOf,
  type MemberValue,
  NO_MEMBERS,
  sharesKeys,
  valueAt,
} from "./top_level.ts";

/** A value of one of the stored types, or else JSON text. */
export type ChangedValue = TypedValue | string;

/** It comes first, if the files differ in what they hold. Only a scalar has a `value`. */
export interface LayoutChange {
  readonly kind: "layout";
  readonly before: Layout;
  readonly after: Layout;
  readonly value?: ChangedValue;
}

export interface MemberChange {
  readonly kind: "added" | "changed" | "removed" | "moved";
  /** Bytes only if it is not text; in an array, the index. */
  readonly key: Key | number;
  readonly before?: ChangedValue;
  readonly after?: ChangedValue;
  /** Its place in the new source order, unless it keeps its place among the others. */
  readonly index?: number;
}

/** Comes now and then, so that a long run of equal keys does not hold up the caller. */
export interface DiffProgress {
  readonly kind: "progress";
  readonly done: number;
  readonly total: number;
}

type Pairs = JoinedCursor<MemberCursor, MemberCursor>;

/** The changes in the order of their keys. If the keys mean different things, all of them are new. */
export function* diff(
  older: Input,
  newer: Input,
): Generator<LayoutChange | MemberChange | DiffProgress> {
  const before = layoutOf(older.reader);
  const after = layoutOf(newer.reader);
  const buffer = new PayloadBuffer();
  if (after.root === "scalar") {
    const value = valueAt(newer, [], buffer);
    if (before.root === "scalar" && isSame(valueAt(older, [], new PayloadBuffer()), value)) return;
    return yield { kind: "layout", before, after, value: kept(value) };
  }
  const changesRoot = before.root !== after.root;
  if (changesRoot || before.keepsOrder !== after.keepsOrder) {
    yield { kind: "layout", before, after };
  }

  const join = (): Pairs =>
    new JoinedCursor(sharesKeys(before, after) ? membersOf(older) : NO_MEMBERS, membersOf(newer));
  const stays = after.root === "object" && after.keepsOrder ? yield* unmoved(join()) : undefined;
  const pairs = join();
  for (let count = 1; pairs.next(); count++) {
    if (count % KEYS_PER_PAUSE === 0) yield progressOf(pairs);
    const { left, right } = pairs;
    const was = left?.value();
    if (right === undefined) {
      yield { kind: "removed", key: keyOf(left!, before), before: kept(was!) };
      continue;
    }
    const is = right.value();
    const index = stays && !stays[right.place] ? right.place : undefined;
    if (was === undefined) {
      yield { kind: "added", key: keyOf(right, after), after: kept(is), index };
    } else if (!isSame(changesRoot ? carried(right, was, after, buffer) : was, is)) {
      yield {
        kind: "changed",
        key: keyOf(right, after),
        before: kept(was),
        after: kept(is),
        index,
      };
    } else if (index !== undefined) yield { kind: "moved", key: keyOf(right, after), index };
  }
}

/** What a value becomes if its file turns from dictionary to document or back, if it can stay. */
function carried(
  { key, keyLength }: MemberCursor,
  value: MemberValue,
  { root }: Layout,
  buffer: PayloadBuffer,
): MemberValue | undefined {
  if (typeof value === "string" || !isUtf8(key, 0, keyLength)) return undefined;
  return root === "dictionary" ? value : jsonForm(value, buffer);
}

/**
 * Marks, by their new places, as many members as can keep their order among each other. The rest
 * have moved. That is a longest rising subsequence, found by patience sorting.
 */
function* unmoved(pairs: Pairs): Generator<DiffProgress, Uint8Array> {
  /** Each member's old place by its new one, or -1. */
  const oldPlaces = new IntList();
  for (let count = 1; pairs.next(); count++) {
    if (count % KEYS_PER_PAUSE === 0) yield progressOf(pairs);
    if (pairs.right === undefined) continue;
    const { place } = pairs.right;
    oldPlaces.pushMany(-1, Math.max(0, place + 1 - oldPlaces.length));
    oldPlaces.items[place] = pairs.left?.place ?? -1;
  }
  const { items, length } = oldPlaces;
  /** For each length, the member that ends the lowest subsequence that long. */
  const ends = new Int32Array(length);
  const previous = new Int32Array(length);
  let longest = 0;
  for (let place = 0; place < length; place++) {
    if (items[place] < 0) continue;
    let low = 0;
    for (let high = longest; low < high;) {
      const middle = low + high >>> 1;
      if (items[ends[middle]] < items[place]) low = middle + 1;
      else high = middle;
    }
    previous[place] = low > 0 ? ends[low - 1] : -1;
    ends[low] = place;
    if (low === longest) longest++;
  }
  const stays = new Uint8Array(length);
  for (let place = longest > 0 ? ends[longest - 1] : -1; place >= 0; place = previous[place]) {
    stays[place] = 1;
  }
  return stays;
}

function isSame(a: MemberValue | undefined, b: MemberValue): boolean {
  return typeof a === "object" && typeof b === "object" ? samePayload(a, b) : a === b;
}

/** A copy that outlasts the cursor's next move. */
function kept(value: MemberValue): ChangedValue {
  return typeof value === "string" ? value : typedValueOf(value);
}

function keyOf({ key, keyLength }: MemberCursor, { root }: Layout): Key | number {
  if (root === "array") return indexOfKey(key);
  const text = root === "object" ? decodeName(key, keyLength) : decodeUtf8(key, 0, keyLength);
  return text ?? key.slice(0, keyLength);
}

function progressOf({ bytesRead, totalBytes }: Pairs): DiffProgress {
  return { kind: "progress", done: bytesRead, total: totalBytes };
}
