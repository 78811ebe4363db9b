// How a row is put aside while the rows are sorted: its place in the input, and then for each cell
// a varint of its column and its form, followed by what that form needs.

import { ByteReader, encodeUtf8, MAX_BYTES_PER_UNIT } from "../../core/internal.ts";
import { ByteList } from "../../core/internal_write.ts";
import { decodeString } from "../strings.ts";
import { type Cell, JsonCell } from "./cells.ts";

const NULL_FORM = 0;
const FALSE = 1;
const TRUE = 2;
/** Followed by a varint. */
const NATURAL = 3;
/** Followed by eight bytes. */
const FLOAT = 4;
/** These two are followed by their bytes, and then by `END`. */
const STRING = 5;
const JSON_TEXT = 6;
const FORM_BITS = 3;
const END = 0xff;

const FLOAT_BYTES = 8;
/** Text is encoded so much at a time, since the room that it may need is three times its size. */
const TEXT_PIECE = 1 << 12;

/** Adds a string's bytes to a list, and then the byte that no string has. */
export function appendTerminated(out: ByteList, text: string): void {
  for (let at = 0; at < text.length;) {
    let end = Math.min(text.length, at + TEXT_PIECE);
    if (end < text.length && text.codePointAt(end - 1)! > 0xffff) end++;
    const part = text.slice(at, at = end);
    out.length = encodeUtf8(part, out.reserve(part.length * MAX_BYTES_PER_UNIT), out.length);
  }
  out.push(END);
}

export class RowPacker {
  readonly bytes: ByteList = new ByteList();
  readonly #float: Float64Array = new Float64Array(1);
  readonly #floatBytes: Uint8Array = new Uint8Array(this.#float.buffer);

  start(place: number): void {
    this.bytes.length = 0;
    this.bytes.appendVarint(place);
  }

  add(column: number, cell: Cell): void {
    const out = this.bytes;
    const head = column << FORM_BITS;
    if (typeof cell === "string" || cell instanceof JsonCell) {
      out.appendVarint(head | (typeof cell === "string" ? STRING : JSON_TEXT));
      appendTerminated(out, typeof cell === "string" ? cell : cell.text);
    } else if (typeof cell !== "number") {
      out.appendVarint(head | (cell === null ? NULL_FORM : cell ? TRUE : FALSE));
    } else if (Object.is(cell >>> 0, cell)) {
      out.appendVarint(head | NATURAL);
      out.appendVarint(cell);
    } else {
      out.appendVarint(head | FLOAT);
      this.#float[0] = cell;
      out.append(this.#floatBytes, 0, FLOAT_BYTES);
    }
  }
}

/** The last row that was unpacked: the first `count` of `columns` and `cells`. */
export class UnpackedRow extends ByteReader {
  place: number = 0;
  count: number = 0;
  readonly columns: number[] = [];
  readonly cells: Cell[] = [];
  readonly #numbers: readonly number[];
  readonly #float: Float64Array = new Float64Array(1);
  readonly #floatBytes: Uint8Array = new Uint8Array(this.#float.buffer);

  /** `numbers` has the final number of each column, by the one that it was packed with. */
  constructor(numbers: readonly number[]) {
    super();
    this.#numbers = numbers;
  }

  unpack(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.at = start;
    this.place = this.varint();
    for (this.count = 0; this.at < end; this.count++) {
      const head = this.varint();
      this.columns[this.count] = this.#numbers[head >> FORM_BITS];
      this.cells[this.count] = this.#cell(head & ((1 << FORM_BITS) - 1));
    }
  }

  cellIn(column: number): Cell | undefined {
    for (let i = 0; i < this.count; i++) if (this.columns[i] === column) return this.cells[i];
    return undefined;
  }

  #cell(form: number): Cell {
    const { bytes } = this;
    if (form < NATURAL) return form === NULL_FORM ? null : form === TRUE;
    if (form === NATURAL) return this.varint();
    if (form === FLOAT) {
      for (let i = 0; i < FLOAT_BYTES; i++) this.#floatBytes[i] = bytes[this.at++];
      return this.#float[0];
    }
    const start = this.at;
    while (bytes[this.at] !== END) this.at++;
    const text = decodeString(bytes, start, this.at++)!;
    return form === STRING ? text : new JsonCell(text);
  }
}
