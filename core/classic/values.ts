import { unzigzag } from "../../bitstream/varint.ts";
import { ValueSlot } from "../slot.ts";
import { BLOB, BOOL, FLOAT32, FLOAT64, INT, NULL, STRING, TYPE_NAMES, UINT } from "../tags.ts";
import { Bits } from "./bits.ts";
import type { Header } from "./header.ts";
import { TAG_BITS } from "./layout.ts";

/** Every other value is marked: passing one costs about as much as a step down the trie. */
const MARK_SPACING = 2;

/** The value store. It has no index, so positions are noted as they are first passed. */
export class Values {
  readonly #header: Header;
  readonly #bits: Bits;
  readonly #slot: ValueSlot = new ValueSlot();
  readonly #float: Uint8Array = new Uint8Array(8);
  #marks: Uint32Array | undefined;
  #marked: number = 1;

  constructor(header: Header) {
    this.#header = header;
    this.#bits = new Bits("value store", header.data, header.trieEnd, header.dataEnd);
  }

  /** The value with this index, which is below the number of keys; a negative one stands for null. */
  read(index: number): ValueSlot {
    const slot = this.#slot;
    if (index < 0 || !this.#header.info.hasValues) return slot.setScalar("null", null);
    this.#seek(index);
    const bits = this.#bits;
    const tag = bits.read(TAG_BITS);
    if (tag === NULL) return slot.setScalar("null", null);
    if (tag === BOOL) return slot.setScalar("bool", bits.read(1) === 1);
    if (tag <= UINT) return slot.setScalar(TYPE_NAMES[tag], this.#readInteger(tag === INT));
    if (tag <= FLOAT64) {
      const length = floatBytes(tag);
      for (let i = 0; i < length; i++) this.#float[i] = bits.read(8);
      return slot.setFloat(this.#float, length);
    }
    const length = this.#passBytes(tag);
    const end = bits.position / 8;
    return slot.setBytes(TYPE_NAMES[tag], this.#header.data, end - length, end, false);
  }

  /** Requires that the value last read was the last thing in the file. */
  checkEnd(): void {
    if (this.#bits.position !== this.#header.dataEnd) {
      this.#bits.fault("goes on after its last value");
    }
  }

  #seek(index: number): void {
    const { info, trieEnd } = this.#header;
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
      if (tag === INT || tag === UINT) bits.varint();
      else if (tag === BOOL) bits.advance(1);
      else if (tag === FLOAT32 || tag === FLOAT64) bits.advance(8 * floatBytes(tag));
      else if (tag !== NULL) this.#passBytes(tag);
    }
  }

  /** Moves past a string or blob, and returns its length. */
  #passBytes(tag: number): number {
    if (tag !== STRING && tag !== BLOB) this.#bits.fault(`has the unknown type ${tag}`);
    const bits = this.#bits;
    const length = bits.varint();
    bits.advance((-bits.position & 7) + length * 8);
    return length;
  }

  #readInteger(isSigned: boolean): number | bigint {
    const bits = this.#bits;
    const start = bits.position;
    const stored = bits.varint();
    if (Number.isSafeInteger(stored)) return isSigned ? unzigzag(stored) : stored;
    bits.position = start;
    return isSigned ? unzigzag(bits.bigVarint()) : bits.bigVarint();
  }
}

function floatBytes(tag: number): number {
  return tag === FLOAT32 ? 4 : 8;
}
