import { overLimit } from "../faults.ts";
import { MAX_KEY_BYTES } from "../store.ts";
import { ByteList, IntList } from "./lists.ts";
import { ValueList } from "./value_list.ts";

/**
 * What both encoders read: distinct keys in rising order, each held as the part that it does not
 * share with the key before. A long prefix above many keys is therefore stored, and walked, once.
 * Callers add one value to `values` for each key.
 */
export class SortedEntries {
  /** How many leading bytes key `i` shares with key `i - 1`. */
  readonly shared: IntList = new IntList();
  readonly suffixes: ByteList = new ByteList();
  /** The rest of key `i` is `suffixes` from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: IntList = new IntList();
  readonly values: ValueList = new ValueList();
  readonly #last: ByteList = new ByteList();

  constructor() {
    this.bounds.push(0);
  }

  get count(): number {
    return this.shared.length;
  }

  keyLength(index: number): number {
    return this.shared.items[index] + this.bounds.items[index + 1] - this.bounds.items[index];
  }

  /** A byte of a key, at a depth that it does not share with the key before. */
  newByte(index: number, depth: number): number {
    return this.suffixes.items[this.bounds.items[index] + depth - this.shared.items[index]];
  }

  /**
   * Adds the key in `bytes` from `start` up to `end`, which must be above the last. Its first
   * `known` bytes are taken to be the last key's without being compared.
   */
  addKey(bytes: Uint8Array, start: number, end: number, known: number = 0): void {
    checkKeyLength(end - start);
    const last = this.#last;
    const most = Math.min(last.length, end - start);
    let shared = known;
    while (shared < most && last.items[shared] === bytes[start + shared]) shared++;
    last.length = shared;
    last.append(bytes, start + shared, end);
    this.shared.push(shared);
    this.suffixes.append(bytes, start + shared, end);
    this.bounds.push(this.suffixes.length);
  }
}

export function checkKeyLength(length: number): void {
  if (length > MAX_KEY_BYTES) {
    overLimit("encode key", `it has ${length} bytes`, MAX_KEY_BYTES);
  }
}
