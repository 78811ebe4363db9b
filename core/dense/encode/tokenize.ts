import { IntList, ShortList } from "../../write/lists.ts";
import { RecordScanner } from "../../write/records.ts";
import { withRoom } from "../../bytes.ts";
import { NULL } from "../../tags.ts";
import { BUMP, DROP, MAX_TAIL, ZERO } from "../tokens.ts";
import { NO_NEIGHBOUR, type Segment } from "./segments.ts";
import { ValueWriter } from "./value_writer.ts";

/** A segment's entries as one string of tokens, of which every bucket will be a piece. */
export interface TokenText {
  readonly tokens: Uint16Array;
  /** Entry `i` is from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: Int32Array;
}

/**
 * Turns segments into tokens. Each text overwrites the last, since fresh memory is slow to touch.
 */
export class Tokenizer {
  readonly #tokens: ShortList = new ShortList(0);
  readonly #bounds: IntList = new IntList();
  readonly #record: RecordScanner = new RecordScanner();
  /** The key of the entry that is being written. */
  #key: Uint8Array = new Uint8Array(64);

  read({ records, count, before, after }: Segment): TokenText {
    const out = this.#tokens;
    const bounds = this.#bounds.resize(count + 1);
    const values = new ValueWriter(records, out);
    const record = this.#record.open(records);
    out.length = 0;
    out.reserve(records.length);
    // The bytes of the key that need no token: those shared, and one more after a bump.
    let known = Math.max(before, 0);
    record.scan();
    for (let i = 1; i <= count; i++) {
      const length = record.keyLength;
      this.#writeKey(known);
      if (record.tag !== NULL) values.write(record.tag, record.start, record.end);

      let bumped = false;
      if (i < count) {
        record.scan();
        const { shared } = record;
        bumped = shared < length && isNextDigit(this.#key[shared], records[record.suffixAt]);
        known = shared + (bumped ? 1 : 0);
      } else known = after === NO_NEIGHBOUR ? length : after;
      // A longer drop can only end a bucket, where the number is not used.
      out.push((bumped ? BUMP : DROP) + Math.min(length - known, MAX_TAIL));
      bounds[i] = out.length;
    }
    return { tokens: out.view(), bounds };
  }

  /** Writes the current record's key from its byte `known` on. */
  #writeKey(known: number): void {
    const out = this.#tokens;
    const { bytes, shared, keyLength, suffixAt } = this.#record;
    if (keyLength > this.#key.length) this.#key = withRoom(this.#key, keyLength);
    const key = this.#key;
    const origin = suffixAt - shared;
    for (let depth = shared; depth < known; depth++) key[depth] = bytes[origin + depth];
    const tokens = out.reserve(keyLength - known);
    const shift = out.length - known;
    for (let depth = known; depth < keyLength; depth++) {
      tokens[shift + depth] = key[depth] = bytes[origin + depth];
    }
    out.length = shift + keyLength;
  }
}

/**
 * Counting is what `BUMP` is for. Among letters it would only hide the endings that words share.
 */
function isNextDigit(byte: number, next: number): boolean {
  return next === byte + 1 && byte >= ZERO && next <= ZERO + 9;
}
