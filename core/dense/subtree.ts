// Reads all the entries under one prefix, in a single pass over their phrases. Where a cursor
// spells each key and makes each string, this gives keys as numbers and strings as parts of one
// text:
//
//   under `[7]`         keys    textEnds   values        text
//   .lat = "51.5"       4       4                        `51.5 Leeds `
//   .name = "Leeds"     8       10
//   .rank = 3           12      NO_TEXT    3
//
// The records of a file have the same few keys below their prefixes, so what a key means need be
// worked out only once. And one call that decodes all the strings costs less than a call for each.

import { corrupt } from "../faults.ts";
import type { Cursor } from "../store.ts";
import * as tags from "../tags.ts";
import type { Value } from "../types.ts";
import { decodeUtf8, MAX_BYTES_PER_UNIT } from "../utf8.ts";
import type { DenseCursor } from "./cursor.ts";
import { numberOfDigits } from "./digits.ts";
import type { KeyTree } from "./key_tree.ts";
import * as keyTree from "./key_tree.ts";
import * as listed from "./phrase_list.ts";
import * as rows from "./steps.ts";
import * as tokens from "./tokens.ts";
import { StoredValue, type Values } from "./values.ts";

// These are bound here for speed: see "Hot loops" in docs/architecture.md.
const { STRING, UINT } = tags;
const { edgeOf, NO_KEY } = keyTree;
const { DECIMAL, KIND_COUNT, MAX_INLINE_BYTES, MAX_PHRASE_TOKENS, TRUE } = tokens;
const { listedAt, listedOrigin, listedStep, listPhrases, newPhraseList, nextListed } = listed;
const { actionOf, addsToKey, addsToValue, BUMP_ACTION, byteOf, cutOf, END_OF_PHRASE } = rows;
const { endsEntry, KIND_ACTION } = rows;

/** A subtree may have no more entries than this, and no key more bytes beyond the prefix. */
const MAX_ENTRIES = 1 << 11;
export const MAX_SUFFIX_BYTES = 255;
/** Nor more bytes in its values, large ones included. */
const MAX_VALUE_BYTES = 1 << 16;

/** For each value of a byte's top four bits, from 15 down: its `excessOf`, in two signed bits. */
const EXCESSES = 0xc0550000 | 0;
/** It follows each string in the text, so that two halves of a character cannot make a whole. */
const SPACE = 0x20;

export const NO_TEXT = -1;

// How a read ends.
/** The subtree is too large, or something in it is amiss. */
export const GAVE_UP = 0;
/** The key after its last has the prefix too, followed by a higher byte. */
export const AT_PREFIX = 1;
export const PAST_PREFIX = 2;
const GOES_ON = 3;

/**
 * How much longer a byte makes UTF-8 than UTF-16: 1 for a continuation byte, -1 for the first of
 * four bytes, and else 0.
 */
function excessOf(byte: number): number {
  return (EXCESSES << ((~byte >> 3) & 30)) >> 30;
}

/**
 * A value that no bucket's reader has read. To say where its fault lies is left to one that does.
 */
class CopiedValue extends StoredValue {
  override fault(problem: string): never {
    corrupt(`a bucket ${problem}`);
  }
}

/** The entries last read. One serves any number of files, a read at a time. */
export class Subtree {
  count: number = 0;
  /** No less than the bytes of its strings and blobs. */
  size: number = 0;
  text: string = "";
  readonly keys: Uint16Array = new Uint16Array(MAX_ENTRIES);
  /** Where an entry's string ends in the text. It starts one after the end of the last. */
  readonly textEnds: Int32Array = new Int32Array(MAX_ENTRIES);
  readonly values: Value[] = new Array(MAX_ENTRIES).fill(null);
  // Limits are checked between phrases, so these two have room for some more.
  readonly #bytes: Uint8Array = new Uint8Array(MAX_VALUE_BYTES + 2 * MAX_INLINE_BYTES);
  /** The numbers of the current key's beginnings, by their length beyond the prefix. */
  readonly #path: Int32Array = new Int32Array(MAX_SUFFIX_BYTES + 2 * MAX_PHRASE_TOKENS);
  readonly #list: Int32Array = newPhraseList();
  readonly #stored: CopiedValue = new CopiedValue();
  #length: number = 0;
  /** How many bytes the text has, and by how many that is more than its UTF-16 units. */
  #textBytes: number = 0;
  #excess: number = 0;

  /**
   * Reads on from a cursor while keys have its first `base` bytes and the one after. The cursor can
   * then only seek. Without a dense file's values, it reads an entry at a time.
   */
  read(cursor: Cursor, base: number, tree: KeyTree, dense: Values | undefined): number {
    this.count = this.size = 0;
    this.#length = this.#textBytes = this.#excess = 0;
    let outcome = GOES_ON;
    for (let shared = base; outcome === GOES_ON;) {
      if (!this.#follow(cursor, base, shared, tree)) return GAVE_UP;
      outcome = dense
        ? this.#readBucket(cursor as DenseCursor, base, tree, dense)
        : this.#readEntry(cursor);
      if (outcome !== GOES_ON) break;
      shared = (dense ? (cursor as DenseCursor).nextBucket() : cursor.next()) ? cursor.shared : -1;
      if (shared <= base) outcome = shared < base ? PAST_PREFIX : AT_PREFIX;
    }
    const text = outcome === GAVE_UP ? undefined : decodeUtf8(this.#bytes, 0, this.#textBytes);
    this.text = text ?? "";
    this.size += this.#textBytes;
    return text === undefined ? GAVE_UP : outcome;
  }

  /** Makes the cursor's key the current one, if there is room for it and it is above the last. */
  #follow({ key, length }: Cursor, base: number, shared: number, tree: KeyTree): boolean {
    const path = this.#path;
    const kept = shared - base;
    if (length - base > MAX_SUFFIX_BYTES || kept > this.#length) return false;
    if (kept < this.#length && key[shared] <= tree.lastByteOf(path[kept + 1])) return false;
    for (let at = shared, last = path[kept]; at < length; at++) {
      if ((last = path[at - base + 1] = tree.child(last, key[at])) === NO_KEY) return false;
    }
    this.#length = length - base;
    return true;
  }

  #readEntry(cursor: Cursor): number {
    if (this.count === MAX_ENTRIES) return GAVE_UP;
    this.keys[this.count] = this.#path[this.#length];
    this.textEnds[this.count] = NO_TEXT;
    return this.#keep(this.count++, cursor.value().value()) ? GOES_ON : GAVE_UP;
  }

  /**
   * Reads the rest of the cursor's bucket. Each round starts with `step` on the first step after a
   * key, whose number is `key`, and reads the value, then the drop or bump, then the next key. At
   * the end of a phrase, it takes the next from the list.
   */
  #readBucket(cursor: DenseCursor, base: number, tree: KeyTree, dense: Values): number {
    const { bucket } = cursor;
    const { keys, textEnds, values } = this;
    const path = this.#path;
    const bytes = this.#bytes;
    const list = this.#list;
    listPhrases(bucket, base, list);
    const { steps } = bucket.phrases;
    let count = this.count | 0;
    let size = this.#textBytes | 0;
    let excess = this.#excess | 0;
    let length = this.#length | 0;
    let key = path[length];
    let at = bucket.at | 0;
    let step = steps[at];
    let origin = (bucket.origin - base) | 0;
    // Where the next phrase lies in the list.
    let cell = 0;
    let outcome = GOES_ON;
    for (let left = cursor.left | 0;;) {
      if (count === MAX_ENTRIES || size > MAX_VALUE_BYTES) return GAVE_UP;
      keys[count] = key;
      textEnds[count] = NO_TEXT;
      const kind = actionOf(step) - KIND_ACTION;
      if (kind >= 0 && kind < KIND_COUNT) {
        const start = size;
        let more = 0;
        for (step = steps[at = (at + 1) | 0];; cell = nextListed(cell)) {
          for (; addsToValue(step); step = steps[at = (at + 1) | 0]) {
            const byte = bytes[size] = byteOf(step);
            size = (size + 1) | 0;
            more = (more + excessOf(byte)) | 0;
          }
          if (size - start > MAX_INLINE_BYTES) return GAVE_UP;
          if (step !== END_OF_PHRASE) break;
          if ((at = listedAt(list, cell)) === 0) return GAVE_UP;
          step = listedStep(list, cell);
          origin = listedOrigin(list, cell);
        }
        if (kind === STRING) {
          textEnds[count] = size - (excess = (excess + more) | 0);
          bytes[size++] = SPACE;
        } else if (kind > TRUE) {
          // Only strings stay in the text. The next one overwrites these bytes.
          if (!this.#readOther(count, kind, start, size, dense)) return GAVE_UP;
          size = start;
        } else if (size === start) values[count] = kind === TRUE;
        else return GAVE_UP;
      } else values[count] = null;
      count++;

      const action = actionOf(step);
      if (!endsEntry(action)) return GAVE_UP;
      if (--left === 0) {
        if (steps[at + 1] !== END_OF_PHRASE) return GAVE_UP;
        break;
      }
      const kept = (origin - cutOf(step)) | 0;
      if (kept <= 0) {
        outcome = kept < 0 ? PAST_PREFIX : AT_PREFIX;
        break;
      }
      const replaced = kept < length ? tree.edges[path[kept + 1]] : 0;
      key = path[length = kept];
      if (action === BUMP_ACTION) key = path[++length] = tree.child(key, (replaced + 1) & 0xff);
      for (step = steps[at = (at + 1) | 0];;) {
        if (key === NO_KEY || length > MAX_SUFFIX_BYTES) return GAVE_UP;
        // A key that was numbered straight after its parent needs no search.
        const { edges } = tree;
        for (; addsToKey(step); step = steps[at = (at + 1) | 0]) {
          const next = (key + 1) | 0;
          if (edges[next] !== edgeOf(key, byteOf(step))) break;
          path[length = (length + 1) | 0] = key = next;
        }
        if (addsToKey(step)) {
          key = path[++length] = tree.child(key, byteOf(step));
          step = steps[at = (at + 1) | 0];
        } else if (step === END_OF_PHRASE) {
          if ((at = listedAt(list, cell)) === 0) return GAVE_UP;
          step = listedStep(list, cell);
          origin = listedOrigin(list, cell);
          cell = nextListed(cell);
        } else break;
      }
      // The edges of siblings compare as their bytes do, and keys must rise.
      if (length === kept || tree.edges[path[kept + 1]] <= replaced) return GAVE_UP;
      if (length > MAX_SUFFIX_BYTES) return GAVE_UP;
    }
    this.count = count;
    this.#textBytes = size;
    this.#excess = excess;
    this.#length = length;
    return outcome;
  }

  /** Reads a number, a blob or a large value from its bytes. Returns whether to go on. */
  #readOther(index: number, kind: number, start: number, end: number, dense: Values): boolean {
    const bytes = this.#bytes;
    if (kind <= UINT || kind >= DECIMAL) {
      return (this.values[index] = numberOfDigits(kind, bytes, start, end) ?? null) !== null;
    }
    const stored = this.#stored;
    stored.kind = kind;
    stored.length = end - start;
    for (let at = start; at < end; at++) stored.bytes[at - start] = bytes[at];
    return this.#keep(index, dense.toSlot(stored).value());
  }

  /** Holds a value that is no part of the text. Returns whether there is room for more. */
  #keep(index: number, value: Value): boolean {
    this.values[index] = value;
    if (typeof value === "string") this.size += value.length * MAX_BYTES_PER_UNIT;
    else if (typeof value === "object" && value !== null) this.size += value.length;
    if (this.size <= MAX_VALUE_BYTES) return true;
    this.values[index] = null;
    return false;
  }
}
