import { ShortList } from "../../write/lists.ts";
import { RecordScanner } from "../../write/records.ts";
import { withRoom } from "../../bytes.ts";
import { NULL } from "../../tags.ts";
import { BUMP, DROP, MAX_TAIL, ZERO } from "../tokens.ts";
import type { Segment } from "./segments.ts";
import { ValueWriter } from "./value_writer.ts";

/** A segment's entries as one string of tokens, of which every bucket will be a piece. */
export interface TokenText {
  readonly tokens: Uint16Array;
  /** Entry `i` is from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: Int32Array;
}

export function tokenize({ records, count, before, after }: Segment): TokenText {
  const out = new ShortList(records.length);
  const values = new ValueWriter(records, out);
  const bounds = new Int32Array(count + 1);
  const record = new RecordScanner().open(records);
  let key: Uint8Array = new Uint8Array(64);
  // The bytes of the key that need no token: those shared, and one more after a bump.
  let known = Math.max(before, 0);
  record.scan();
  for (let i = 1; i <= count; i++) {
    const { shared, keyLength: length } = record;
    const origin = record.suffixAt - shared;
    if (length > key.length) key = withRoom(key, length);
    for (let depth = shared; depth < known; depth++) key[depth] = records[origin + depth];
    const tokens = out.reserve(length - known);
    const shift = out.length - known;
    for (let depth = known; depth < length; depth++) {
      tokens[shift + depth] = key[depth] = records[origin + depth];
    }
    out.length = shift + length;
    if (record.tag !== NULL) values.write(record.tag, record.start, record.end);

    let bumped = false;
    if (i < count) {
      record.scan();
      bumped = record.shared < length && isNextDigit(key[record.shared], records[record.suffixAt]);
      known = record.shared + (bumped ? 1 : 0);
    } else known = after < 0 ? length : after;
    // A longer drop can only end a bucket, where the number is not used.
    out.push((bumped ? BUMP : DROP) + Math.min(length - known, MAX_TAIL));
    bounds[i] = out.length;
  }
  return { tokens: out.view(), bounds };
}

/** Counting is what `BUMP` is for. Among letters it would only hide the endings that words share. */
function isNextDigit(byte: number, next: number): boolean {
  return next === byte + 1 && byte >= ZERO && next <= ZERO + 9;
}
