import { malformed } from "../faults.ts";
import { type Container, verifyPage } from "./container.ts";
import type { DenseCursor } from "./cursor.ts";
import type { Trie } from "./trie.ts";
import { FLAGS_AT } from "./layout.ts";
import { LARGE_BLOB, LARGE_STRING } from "./tokens.ts";
import { bytesOf, type WindowSource } from "./window.ts";

/** Checks every page against the head, one at a time. */
export function verifyPages(container: Container, source: WindowSource): void {
  const { headBytes, pageBytes, info } = container;
  for (let page = 0, start = headBytes; start < info.bytes; page++, start += pageBytes) {
    verifyPage(container, page, bytesOf(source, start, Math.min(start + pageBytes, info.bytes)));
  }
}

/**
 * Reads every symbol and entry. The cursor checks the order of keys, and of buckets in the file.
 */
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
      if (number > largeCount) value.fault(`uses large value ${number} before ${largeCount}`);
      largeCount++;
      values.validateLarge(value);
      hasValues = true;
    } else if (values.toSlot(value).type !== "null") hasValues = true;
  }
  if (hasValues !== flagged) {
    malformed("head", FLAGS_AT, `says that there are ${flagged ? "values" : "no values"}, wrongly`);
  }
}
