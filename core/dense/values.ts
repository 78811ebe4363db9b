import { withRoom } from "../bytes.ts";
import { Cell } from "../cell.ts";
import { corrupt } from "../faults.ts";
import { BucketReader } from "./bucket.ts";
import type { Container } from "./container.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import { LARGE_FIELD_BYTES, MAX_CODED_VALUE_BYTES } from "./layout.ts";
import type { Phrases } from "./phrases.ts";
import * as kinds from "./tokens.ts";
import { decodeUtf8 } from "../utf8.ts";
import { MAX_INLINE_BYTES, MINUS, ZERO } from "./tokens.ts";
import { endsEntry, VALUE_BYTE, VALUE_KIND } from "./steps.ts";
import { Window, type WindowSource } from "./window.ts";

const NULL = -1;
/** As many as 2^64 - 1 and -2^63 have. */
const MAX_INTEGER_BYTES = 20;

/** A value's tokens, once read. It is apart from `Values` so that each cursor can keep its own. */
export class StoredValue {
  kind: number = NULL;
  bytes: Uint8Array = new Uint8Array(32);
  length: number = 0;

  /** Reads from the first token after a key, and stops on the token that ends the entry. */
  read(bucket: BucketReader): this {
    this.kind = NULL;
    if (endsEntry(bucket.action)) return this;
    this.kind = bucket.action - VALUE_KIND;
    bucket.pass();
    this.length = bucket.read(VALUE_BYTE, this.bytes, 0, this.bytes.length);
    if (!endsEntry(bucket.action)) {
      this.bytes = withRoom(this.bytes, MAX_INLINE_BYTES);
      this.length = bucket.read(VALUE_BYTE, this.bytes, this.length, MAX_INLINE_BYTES);
    }
    if (this.kind >= kinds.KIND_COUNT || !endsEntry(bucket.action)) {
      corrupt("an entry's tokens are out of order");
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
    if (!isValid) corrupt("a number is malformed");
    return start ? 0 - value : value;
  }
}

/** Turns stored values into cells, fetching the large ones. */
export class Values {
  readonly #cell: Cell = new Cell();
  readonly #float: DataView = new DataView(new ArrayBuffer(8));
  readonly #container: Container;
  readonly #source: WindowSource;
  readonly #phrases: Phrases;

  constructor(container: Container, source: WindowSource, phrases: Phrases) {
    this.#container = container;
    this.#source = source;
    this.#phrases = phrases;
  }

  toCell(value: StoredValue): Cell {
    const cell = this.#cell;
    const { kind, bytes, length } = value;
    switch (kind) {
      case NULL:
        return cell.setScalar("null", null);
      case kinds.FALSE:
      case kinds.TRUE:
        return cell.setScalar("bool", kind === kinds.TRUE);
      case kinds.INT:
      case kinds.UINT: {
        const integer = value.integer();
        const type = kind === kinds.INT ? "int" : "uint";
        if (Number.isSafeInteger(integer) && (type === "int" || integer >= 0)) {
          return cell.setScalar(type, integer);
        }
        const big = BigInt(decodeUtf8(bytes, 0, length)!);
        if (big !== (type === "int" ? BigInt.asIntN : BigInt.asUintN)(64, big)) {
          corrupt(`${big} is out of range for the type ${type}`);
        }
        return cell.setScalar(type, big);
      }
      case kinds.FLOAT32:
      case kinds.FLOAT64:
        if (length !== (kind === kinds.FLOAT32 ? 4 : 8)) corrupt(`a float has ${length} bytes`);
        for (let i = 0; i < length; i++) this.#float.setUint8(i, bytes[i]);
        return kind === kinds.FLOAT32
          ? cell.setScalar("float32", this.#float.getFloat32(0))
          : cell.setScalar("float64", this.#float.getFloat64(0));
      case kinds.STRING:
      case kinds.BLOB:
        return cell.setBytes(kind === kinds.STRING ? "string" : "blob", bytes, 0, length, true);
      case kinds.LARGE_STRING:
      case kinds.LARGE_BLOB: {
        const large = this.large(value.integer());
        const type = kind === kinds.LARGE_STRING ? "string" : "blob";
        return cell.setBytes(type, large, 0, large.length, false);
      }
    }
    // Multiplying is exact here in every engine; `**` need not be.
    let power = 1;
    for (let places = kind - kinds.DECIMAL; places > 0; places--) power *= 10;
    const digits = value.integer();
    if (!Number.isSafeInteger(digits)) corrupt("a number is malformed");
    return cell.setScalar("float64", digits / power);
  }

  /** The bytes of a large value: a view of the file, unless they are coded. */
  large(number: number): Uint8Array {
    const row = this.#bytes(2 * number * LARGE_FIELD_BYTES, 3 * LARGE_FIELD_BYTES + PADDING_BYTES);
    const table = new DataView(row.buffer, row.byteOffset, row.length);
    const [start, length, end] = [0, 1, 2].map((field) =>
      readField(table, field * LARGE_FIELD_BYTES, 0, 8 * LARGE_FIELD_BYTES)
    );
    const stored = this.#bytes(start, end - start + PADDING_BYTES);
    if (length === end - start) return stored.subarray(0, length);

    if (length < end - start || length > MAX_CODED_VALUE_BYTES) {
      corrupt(`a large value of ${end - start} bytes claims to hold ${length}`);
    }
    const reader = new BucketReader(this.#phrases, length);
    reader.open(new Window(stored, 0), 0, stored.length, 0, 1);
    // The buffer grows as bytes come, so a false length cannot make it huge.
    let bytes: Uint8Array = new Uint8Array(0);
    for (let at = 0; at < length; reader.pass()) {
      bytes = withRoom(bytes, Math.min(length, 2 * at + MAX_INLINE_BYTES));
      // A read looks at the step after its last, and after the last byte there is none.
      at = reader.read(VALUE_BYTE, bytes, at, Math.min(length, bytes.length) - 1);
      if (reader.action >> 8 !== VALUE_BYTE >> 8) corrupt("a large value holds more than bytes");
      bytes[at++] = reader.action;
    }
    return bytes.subarray(0, length);
  }

  #bytes(offset: number, length: number): Uint8Array {
    const section = this.#container.largeValues;
    if (offset < 0 || length < PADDING_BYTES || offset + length > section.bytes) {
      corrupt("a large value lies outside its section");
    }
    const start = section.offset + offset;
    const window = this.#source.window(start, start + length);
    return window.bytes.subarray(start - window.offset, start - window.offset + length);
  }
}
