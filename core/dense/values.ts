import { withRoom } from "../bytes.ts";
import { Cell } from "../cell.ts";
import { corrupt } from "../faults.ts";
import { BucketReader } from "./bucket.ts";
import type { Container } from "./container.ts";
import { PADDING_BYTES, readField } from "./fields.ts";
import type { Phrases } from "./phrases.ts";
import * as kinds from "./tokens.ts";
import { DROP, MAX_INLINE_BYTES, VALUE_BYTE, VALUE_KIND } from "./tokens.ts";
import type { WindowSource } from "./window.ts";

/** Each field of the table of large values has this many bytes. */
export const LARGE_FIELD_BYTES = 6;

const NULL = -1;

/** A value's tokens, once read. It is apart from `Values` so that each cursor can keep its own. */
export class StoredValue {
  kind: number = NULL;
  bytes: Uint8Array = new Uint8Array(32);
  length: number = 0;

  /** Reads from the first token after a key, and stops on the token that ends the entry. */
  read(bucket: BucketReader): this {
    if (bucket.token >= DROP) {
      this.kind = NULL;
      return this;
    }
    this.kind = bucket.token - VALUE_KIND;
    this.length = bucket.readRun(VALUE_BYTE, this.bytes, 0, this.bytes.length);
    if (bucket.token < DROP && this.length < MAX_INLINE_BYTES && bucket.token >> 8 === 1) {
      this.bytes = withRoom(this.bytes, MAX_INLINE_BYTES);
      this.bytes[this.length] = bucket.token;
      this.length = bucket.readRun(VALUE_BYTE, this.bytes, this.length + 1, MAX_INLINE_BYTES);
    }
    if (this.kind < 0 || bucket.token < DROP) corrupt("an entry's tokens are out of order");
    return this;
  }

  /** The bytes as an unsigned integer, which is exact only while it is safe. */
  integer(): number {
    if (this.length > 8) corrupt("an integer has more than 64 bits");
    let value = 0;
    for (let i = 0; i < this.length; i++) value = value * 256 + this.bytes[i];
    return value;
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
        const stored = value.integer();
        if (stored <= Number.MAX_SAFE_INTEGER) return cell.setInteger(kind === kinds.INT, stored);
        return cell.setBigInteger(kind === kinds.INT, this.#wordOf(value).getBigUint64(0));
      }
      case kinds.FLOAT32:
      case kinds.FLOAT64:
        if (length !== (kind === kinds.FLOAT32 ? 4 : 8)) corrupt(`a float has ${length} bytes`);
        return kind === kinds.FLOAT32
          ? cell.setScalar("float32", this.#wordOf(value).getFloat32(4))
          : cell.setScalar("float64", this.#wordOf(value).getFloat64(0));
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
    const places = kind - kinds.DECIMAL;
    if (places < 0 || places > kinds.MAX_DECIMAL_PLACES) {
      corrupt(`a value is of unknown kind ${kind}`);
    }
    const digits = cell.setInteger(true, value.integer()).scalar as number;
    return cell.setScalar("float64", digits / kinds.powerOfTen(places));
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

    const reader = new BucketReader(this.#phrases);
    reader.open(new DataView(stored.buffer, stored.byteOffset, stored.length), 0, end - start, 1);
    // The buffer grows as bytes come, so a false length cannot make it huge.
    let bytes: Uint8Array = new Uint8Array(0);
    for (let at = 0; at < length; bytes[at++] = reader.token) {
      bytes = withRoom(bytes, Math.min(length, 2 * at + MAX_INLINE_BYTES));
      at = reader.readRun(VALUE_BYTE, bytes, at, Math.min(length, bytes.length) - 1);
      if (reader.token >> 8 !== 1) corrupt("a large value holds a token that is no byte");
    }
    return bytes.subarray(0, length);
  }

  #bytes(offset: number, length: number): Uint8Array {
    const section = this.#container.largeValues;
    if (length < PADDING_BYTES || offset + length > section.bytes) {
      corrupt("a large value lies outside its section");
    }
    const start = section.offset + offset;
    const window = this.#source.window(start, start + length);
    return window.bytes.subarray(start - window.offset, start - window.offset + length);
  }

  /** The value's bytes at the low end of a 64-bit word. */
  #wordOf({ bytes, length }: StoredValue): DataView {
    for (let i = 0; i < 8; i++) this.#float.setUint8(i, i + length < 8 ? 0 : bytes[i + length - 8]);
    return this.#float;
  }
}
