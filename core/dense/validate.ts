import { corrupt } from "../faults.ts";
import { type Container, verifyPage } from "./container.ts";
import type { DenseCursor, Trie } from "./cursor.ts";
import { Node } from "./node.ts";
import type { Place } from "./place.ts";
import { LARGE_BLOB, LARGE_STRING } from "./tokens.ts";

export function verifyPages(container: Container, file: Uint8Array): void {
  const { headBytes, pageBytes } = container;
  for (let page = 0, at = headBytes; at < file.length; page++, at += pageBytes) {
    verifyPage(container, page, file.subarray(at, at + pageBytes));
  }
}

/** Checks all that a read could find wrong, and that lookups and listings will agree. */
export function validateTrie(
  trie: Trie & { cursor(): DenseCursor },
  container: Container,
  place: Place,
): void {
  const { phrases, values } = trie;
  for (let symbol = 0; symbol < phrases.decoder.symbolCount; symbol++) phrases.load(symbol);
  if (trie.size === 0) return;
  checkNothingIsShared(container, place);

  const cursor = trie.cursor();
  let last: Uint8Array = new Uint8Array(0);
  let lastLength = -1;
  let largeCount = 0;
  let hasValues = false;
  for (let found = cursor.seekIndex(0); found; found = cursor.next()) {
    const { key, length, shared } = cursor;
    const replaced = shared < lastLength ? last[shared] : -1;
    if (lastLength >= 0 && (shared >= length || key[shared] <= replaced)) {
      corrupt("its keys are out of order");
    }
    if (last.length < length) last = key.slice();
    for (let i = shared; i < length; i++) last[i] = key[i];
    lastLength = length;

    const value = cursor.storedValue();
    const isLarge = value.kind === LARGE_STRING || value.kind === LARGE_BLOB;
    // Large values are numbered in order of first use, so each is read only once here.
    if (isLarge && value.integer() >= 0 && value.integer() < largeCount) continue;
    if (isLarge && value.integer() > largeCount++) corrupt("its large values are out of order");
    if (values.toCell(value).type !== "null") hasValues = true;
  }
  if (hasValues !== container.info.hasValues) corrupt("its flags do not match its values");
}

/** A trie that reached one node by two ways could take far longer to list than its size implies. */
function checkNothingIsShared({ blocks }: Container, place: Place): void {
  const upper = new Set<number>();
  const pending: [Node, number][] = [];
  let lastInBlocks = -1;
  for (place.toRoot();;) {
    const offset = place.start;
    const isNew = offset < blocks.offset ? !upper.has(offset) : offset > lastInBlocks;
    if (!isNew) corrupt("its nodes and buckets are shared or out of order");
    if (offset < blocks.offset) upper.add(offset);
    else lastInBlocks = offset;
    if (place.isNode) {
      const node = new Node();
      node.read(place);
      for (let child = node.last; child >= 0; child--) pending.push([node, child]);
    }
    const next = pending.pop();
    if (!next) return;
    next[0].locate(next[1], place);
  }
}
