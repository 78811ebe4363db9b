import { IntList, ShortList } from "../../write/lists.ts";
import { eachSlice, type Progress } from "../../write/progress.ts";
import type { SortedEntries } from "../../write/sorted_entries.ts";
import { BUMP, DROP, MAX_TAIL, VALUE_BYTE, ZERO } from "../tokens.ts";
import { ValueWriter } from "./value_writer.ts";

/** All entries as one string of tokens, of which every bucket will be a piece. */
export interface TokenText {
  /** The entries, and after them the large values. */
  readonly tokens: Uint16Array;
  /** Entry `i` is from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: Int32Array;
  /** Likewise for the distinct large values. */
  readonly largeBounds: Int32Array;
}

export function tokenize(entries: SortedEntries, progress: Progress): TokenText {
  const { count } = entries;
  const suffixes = entries.suffixes.items;
  const suffixBounds = entries.bounds.items;
  const out = new ShortList(entries.suffixes.length + entries.values.payloads.length + 2 * count);
  const values = new ValueWriter(entries.values, out);
  const bounds = new Int32Array(count + 1);
  const key = new Uint8Array(longestKey(entries));
  let bumped = false;

  eachSlice(count, progress, (from, to) => {
    for (let i = from; i < to; i++) {
      let length = entries.shared.items[i];
      for (let at = suffixBounds[i]; at < suffixBounds[i + 1]; at++) {
        key[length++] = suffixes[at];
        if (!bumped || at > suffixBounds[i]) out.push(suffixes[at]);
      }
      values.write(i);
      const kept = i + 1 < count ? entries.shared.items[i + 1] : length;
      bumped = kept < length && isNextDigit(key[kept], suffixes[suffixBounds[i + 1]]);
      // A longer drop can only end a bucket, where the number is not used.
      out.push((bumped ? BUMP : DROP) + Math.min(length - kept - (bumped ? 1 : 0), MAX_TAIL));
      bounds[i + 1] = out.length;
    }
  });

  const largeBounds = new IntList();
  largeBounds.push(out.length);
  for (const bytes of values.large) {
    for (let i = 0; i < bytes.length; i++) out.push(VALUE_BYTE + bytes[i]);
    largeBounds.push(out.length);
  }
  return { tokens: out.view(), bounds, largeBounds: largeBounds.view() };
}

function longestKey(entries: SortedEntries): number {
  let longest = 0;
  for (let i = 0; i < entries.count; i++) longest = Math.max(longest, entries.keyLength(i));
  return longest;
}

/** Counting is what `BUMP` is for. Among letters it would only hide the endings that words share. */
function isNextDigit(byte: number, next: number): boolean {
  return next === byte + 1 && byte >= ZERO && next <= ZERO + 9;
}
