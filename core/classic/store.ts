import { KeyBuffer } from "../key.ts";
import type { ValueSlot } from "../slot.ts";
import type { Store } from "../store.ts";
import type { DictInfo, Key } from "../types.ts";
import { ClassicCursor } from "./cursor.ts";
import { ABSENT, Finder, NULL_VALUE } from "./finder.ts";
import { type Header, readHeader } from "./header.ts";
import { Ranks } from "./ranks.ts";
import { Values } from "./values.ts";

/** A classic file, wholly in memory. */
export class ClassicStore implements Store {
  readonly info: DictInfo;
  readonly #bytes: Uint8Array;
  readonly #header: Header;
  readonly #finder: Finder;
  readonly #values: Values;
  readonly #ranks: Ranks;
  readonly #key: KeyBuffer = new KeyBuffer();

  constructor(bytes: Uint8Array, verify: boolean) {
    const header = readHeader(bytes, verify);
    this.info = header.info;
    this.#bytes = bytes;
    this.#header = header;
    this.#finder = new Finder(header);
    this.#values = new Values(header);
    this.#ranks = new Ranks(header);
  }

  has(key: Key, length: number): boolean {
    return this.#find(key, length) !== ABSENT;
  }

  get(key: Key, length: number): ValueSlot | undefined {
    const index = this.#find(key, length);
    return index === ABSENT ? undefined : this.#values.read(index);
  }

  indexOf(key: Uint8Array, length: number): number {
    const index = this.#finder.find(key, length);
    return index === NULL_VALUE ? this.rank(key, length) : index;
  }

  rank(key: Uint8Array, length: number): number {
    const cursor = this.cursor();
    return cursor.seek(key, length) ? this.#ranks.indexOf(cursor.terminal) : this.info.keys;
  }

  cursor(): ClassicCursor {
    return new ClassicCursor(this.#header, this.#values, this.#ranks);
  }

  validate(): void {
    const { keys, hasValues } = readHeader(this.#bytes, true).info;
    const values = new Values(this.#header);
    const cursor = this.cursor();
    let index = 0;
    for (let found = cursor.seek(cursor.key, 0); found; found = cursor.next(), index++) {
      if (index === keys) cursor.fault(`goes on after the ${keys} keys that the header counts`);
      const isNull = values.read(index).type === "null";
      if (cursor.valueIndex === NULL_VALUE ? !isNull : cursor.valueIndex !== index || !hasValues) {
        cursor.fault(`does not point key ${index} to its own value`);
      }
    }
    if (index < keys) cursor.fault(`ends after ${index} keys, but the header counts ${keys}`);
    values.checkEnd();
  }

  #find(key: Key, length: number): number {
    if (typeof key !== "string") return this.#finder.find(key, length);
    const byteLength = this.#key.loadExact(key);
    return byteLength === undefined ? ABSENT : this.#finder.find(this.#key.bytes, byteLength);
  }
}
