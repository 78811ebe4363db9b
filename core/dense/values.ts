import { viewOf, withRoom } from "../bytes.ts";
import { pooledBytes } from "../pool.ts";
import { ValueSlot } from "../slot.ts";
import { malformed } from "../faults.ts";
import { BLOB, FLOAT32, FLOAT64, INT, STRING, TYPE_NAMES, UINT } from "../tags.ts";
import { decodeUtf8 } from "../utf8.ts";
import { BucketReader } from "./bucket.ts";
import type { Container } from "./container.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import { LARGE_FIELD_BYTES, MAX_CODED_VALUE_BYTES } from "./layout.ts";
import type { Phrases } from "./phrases.ts";
import { addsToValue, endsEntry, KIND_ACTION, VALUE_ACTION } from "./steps.ts";
import * as kinds from "./tokens.ts";
import { MAX_INLINE_BYTES, MAX_INTEGER_BYTES, MINUS, ZERO } from "./tokens.ts";
import { bytesOf, Window, type WindowSource } from "./window.ts";

/** A value's tokens, once read. It is apart from `Values` so that each cursor can keep its own. */
export class StoredValue {
  kind: number = kinds.NO_VALUE;
  readonly bytes: Uint8Array = pooledBytes(MAX_INLINE_BYTES);
  length: number = 0;
  #bucket!: BucketReader;

  /** Reads from the first token after a key, and stops on the token that ends the entry. */
  read(bucket: BucketReader): this {
    this.#bucket = bucket;
    this.kind = kinds.NO_VALUE;
    if (endsEntry(bucket.action)) return this;
    this.kind = bucket.action - KIND_ACTION;
    bucket.pass();
    this.length = bucket.read(VALUE_ACTION, this.bytes, 0, MAX_INLINE_BYTES);
    if (this.kind >= kinds.KIND_COUNT || !endsEntry(bucket.action)) {
      this.fault("has a value that is too long, or whose tokens are out of order");
    }
    return this;
  }

  /** The integer that the bytes spell, which is exact only while it is safe. */
  integer(): number {
    const { bytes, length } = this;
    const start = bytes[0] === MINUS ? 1 : 0;
    let value = 0;
    let isValid = length > start && length <= MAX_INTEGER_BYTES;
    for (let i = start; i < length; i++) {
      const digit = bytes[i] - ZERO;
      isValid &&= digit >= 0 && digit <= 9;
      value = value * 10 + digit;
    }
    if (!isValid) this.fault("has a number that is not 1 to 20 digits");
    return start ? 0 - value : value;
  }

  /** Reports a fault in the bucket that the value was read from. */
  fault(problem: string): never {
    this.#bucket.fault(problem);
  }
}

/** Turns stored values into slots, fetching the large ones. */
export class Values {
  readonly #slot: ValueSlot = new ValueSlot();
  readonly #container: Container;
  readonly #source: WindowSource;
  readonly #phrases: Phrases;

  constructor(container: Container, source: WindowSource, phrases: Phrases) {
    this.#container = container;
    this.#source = source;
    this.#phrases = phrases;
  }

  toSlot(value: StoredValue): ValueSlot {
    const slot = this.#slot;
    const { kind, bytes, length } = value;
    if (kind === kinds.NO_VALUE) return slot.setScalar("null", null);
    if (kind <= kinds.TRUE) return slot.setScalar("bool", kind === kinds.TRUE);
    // From here to blobs, a kind has the number of its type.
    if (kind <= UINT) {
      const integer = value.integer();
      if (Number.isSafeInteger(integer) && (kind === INT || integer >= 0)) {
        return slot.setScalar(TYPE_NAMES[kind], integer);
      }
      const big = BigInt(decodeUtf8(bytes, 0, length)!);
      if (big !== (kind === INT ? BigInt.asIntN : BigInt.asUintN)(64, big)) {
        value.fault(`has the ${TYPE_NAMES[kind]} ${big}, which is out of range`);
      }
      return slot.setScalar(TYPE_NAMES[kind], big);
    }
    if (kind <= FLOAT64) {
      if (length !== (kind === FLOAT32 ? 4 : 8)) {
        value.fault(`has a ${TYPE_NAMES[kind]} of ${length} bytes`);
      }
      return slot.setFloat(bytes, length);
    }
    if (kind <= BLOB) return slot.setBytes(TYPE_NAMES[kind], bytes, 0, length, true);
    const digits = value.integer();
    if (!Number.isSafeInteger(digits)) value.fault("has a number of 2^53 or more");
    if (kind <= kinds.LARGE_BLOB) {
      const type = kind === kinds.LARGE_STRING ? "string" : "blob";
      const large = this.#large(...this.#locate(value));
      return slot.setBytes(type, large, 0, large.length, false);
    }
    // Multiplying is exact here in every engine; `**` need not be.
    let power = 1;
    for (let places = kind - kinds.DECIMAL; places > 0; places--) power *= 10;
    return slot.setScalar("float64", digits / power);
  }

  /** The length of a string or blob, without expanding it; 0 for any other value. */
  lengthOf(value: StoredValue): number {
    if (value.kind === STRING || value.kind === BLOB) return value.length;
    const isLarge = value.kind === kinds.LARGE_STRING || value.kind === kinds.LARGE_BLOB;
    return isLarge ? this.#locate(value)[2] : 0;
  }

  /** Checks a large value. One that is stored as it is can be of any size, so it is not read. */
  validateLarge(value: StoredValue): void {
    const [start, end, length] = this.#locate(value);
    if (length !== end - start) this.#large(start, end, length);
  }

  /** Where in the file a large value's stored bytes start and end, and its length. */
  #locate(value: StoredValue): [start: number, end: number, length: number] {
    const section = this.#container.largeValues;
    const number = value.integer();
    const rowAt = 2 * number * LARGE_FIELD_BYTES;
    const rowBytes = 3 * LARGE_FIELD_BYTES + PADDING_BYTES;
    if (number < 0 || rowAt + rowBytes > section.bytes) {
      value.fault(`uses large value ${number}, which does not exist`);
    }
    const at = section.offset + rowAt;
    const table = viewOf(bytesOf(this.#source, at, at + rowBytes));
    const [start, length, end] = [0, 1, 2].map((field) =>
      readField(table, field * LARGE_FIELD_BYTES, 0, 8 * LARGE_FIELD_BYTES)
    );
    if (end < start || end + PADDING_BYTES > section.bytes) {
      malformed("table of large values", at, `puts value ${number} outside its section`);
    }
    if (length < end - start || length > Math.max(end - start, MAX_CODED_VALUE_BYTES)) {
      malformed("table of large values", at, `gives ${end - start} bytes a length of ${length}`);
    }
    return [section.offset + start, section.offset + end, length];
  }

  /** The bytes of a large value: a view of the file, unless they are coded. */
  #large(start: number, end: number, length: number): Uint8Array {
    const stored = bytesOf(this.#source, start, end + PADDING_BYTES);
    if (length === end - start) return stored.subarray(0, length);

    const reader = new BucketReader(this.#phrases, "large value", length);
    reader.open(new Window(stored, start), start, end + PADDING_BYTES, 0, 1);
    // The buffer grows as bytes come, so a false length cannot make it huge.
    let bytes: Uint8Array = new Uint8Array(0);
    for (let at = 0; at < length; reader.pass()) {
      bytes = withRoom(bytes, Math.min(length, 2 * at + MAX_INLINE_BYTES));
      // A read looks at the step after its last, and after the last byte there is none.
      at = reader.read(VALUE_ACTION, bytes, at, Math.min(length, bytes.length) - 1);
      if (!addsToValue(reader.step)) {
        reader.fault("has a token that is no byte of a value");
      }
      bytes[at++] = reader.action;
    }
    return bytes.subarray(0, length);
  }
}
