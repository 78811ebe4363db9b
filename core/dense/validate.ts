import { invalid } from "../faults.ts";
import { type Container, verifyPage } from "./container.ts";
import type { DenseCursor, Trie } from "./cursor.ts";
import { LARGE_BLOB, LARGE_STRING } from "./tokens.ts";

export function verifyPages(container: Container, file: Uint8Array): void {
  const { headBytes, pageBytes } = container;
  for (let page = 0, at = headBytes; at < file.length; page++, at += pageBytes) {
    verifyPage(container, page, file.subarray(at, at + pageBytes));
  }
}

/** Reads every symbol and entry. The cursor checks the order of keys, and of buckets in the file. */
export function validateTrie(trie: Trie, cursor: DenseCursor, flagged: boolean): void {
  const { phrases, values } = trie;
  for (let symbol = 0; symbol < phrases.decoder.symbolCount; symbol++) phrases.load(symbol);
  let largeCount = 0;
  let hasValues = false;
  for (let found = cursor.seekIndex(0); found; found = cursor.next()) {
    const value = cursor.storedValue();
    if (value.kind === LARGE_STRING || value.kind === LARGE_BLOB) {
      // Large values are numbered in order of first use, so each is read only once here.
      const number = value.integer();
      if (number >= 0 && number < largeCount) continue;
      if (number > largeCount++) invalid("large value order");
    }
    if (values.toSlot(value).type !== "null") hasValues = true;
  }
  if (hasValues !== flagged) invalid("flags");
}
