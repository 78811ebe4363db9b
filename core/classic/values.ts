import { Cell } from "../cell.ts";
import { corrupt } from "../faults.ts";
import { BLOB, BOOL, FLOAT32, FLOAT64, INT, NULL, STRING, UINT } from "../tags.ts";
import { Bits } from "./bits.ts";
import type { Header } from "./header.ts";
import { TAG_BITS } from "./layout.ts";

/** A lookup passes half this many values on average; the marks take 4 bytes for each so many. */
const MARK_SPACING = 4;

/** The value store. It has no index, so positions are noted as they are first passed. */
export class Values {
  readonly #header: Header;
  readonly #bits: Bits;
  readonly #cell: Cell = new Cell();
  readonly #float: DataView = new DataView(new ArrayBuffer(8));
  #marks: Uint32Array | undefined;
  #marked: number = 1;

  constructor(header: Header) {
    this.#header = header;
    this.#bits = new Bits(header.data, header.trieEnd, header.dataEnd);
  }

  /** The value at this place among all keys; a negative place stands for null. */
  read(index: number): Cell {
    const cell = this.#cell;
    if (index < 0 || !this.#header.info.hasValues) return cell.setScalar("null", null);
    this.#seek(index);
    const bits = this.#bits;
    const tag = bits.read(TAG_BITS);
    switch (tag) {
      case NULL:
        return cell.setScalar("null", null);
      case BOOL:
        return cell.setScalar("bool", bits.read(1) === 1);
      case INT:
      case UINT: {
        const start = bits.position;
        const number = bits.varint();
        if (number <= Number.MAX_SAFE_INTEGER) return cell.setInteger(tag === INT, number);
        bits.position = start;
        return cell.setBigInteger(tag === INT, bits.bigVarint());
      }
      case FLOAT32:
        return cell.setScalar("float32", this.#readFloat(4).getFloat32(0));
      case FLOAT64:
        return cell.setScalar("float64", this.#readFloat(8).getFloat64(0));
    }
    const length = this.#passBytes(tag);
    const end = bits.position / 8;
    const type = tag === STRING ? "string" : "blob";
    return cell.setBytes(type, this.#header.data, end - length, end, false);
  }

  checkIndex(index: number): number {
    const { keys } = this.#header.info;
    return index < keys ? index : corrupt(`a key points to value ${index} of ${keys}`);
  }

  /** Requires that the value last read was the last thing in the file. */
  checkEnd(): void {
    if (this.#bits.position !== this.#header.dataEnd) corrupt("data follows its last value");
  }

  #seek(index: number): void {
    const { info, trieEnd } = this.#header;
    this.checkIndex(index);
    const bits = this.#bits;
    const marks = this.#marks ??= new Uint32Array(Math.ceil(info.keys / MARK_SPACING));
    const mark = Math.floor(index / MARK_SPACING);
    marks[0] = trieEnd;
    while (this.#marked <= mark) {
      bits.position = marks[this.#marked - 1];
      this.#pass(MARK_SPACING);
      marks[this.#marked++] = bits.position;
    }
    bits.position = marks[mark];
    this.#pass(index % MARK_SPACING);
  }

  #pass(count: number): void {
    const bits = this.#bits;
    for (; count > 0; count--) {
      const tag = bits.read(TAG_BITS);
      if (tag === INT || tag === UINT) bits.passVarint();
      else if (tag === BOOL) bits.advance(1);
      else if (tag === FLOAT32) bits.advance(32);
      else if (tag === FLOAT64) bits.advance(64);
      else if (tag !== NULL) this.#passBytes(tag);
    }
  }

  /** Moves past a string or blob, and returns its length. */
  #passBytes(tag: number): number {
    if (tag !== STRING && tag !== BLOB) corrupt(`a value has the unknown tag ${tag}`);
    const bits = this.#bits;
    const length = bits.varint();
    bits.advance((-bits.position & 7) + length * 8);
    return length;
  }

  #readFloat(length: number): DataView {
    for (let i = 0; i < length; i += 2) this.#float.setUint16(i, this.#bits.read(16));
    return this.#float;
  }
}
