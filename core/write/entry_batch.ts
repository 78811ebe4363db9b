import { TriePackError } from "../../bitstream/error.ts";
import { describe, misuse, notAKey } from "../checks.ts";
import type { Key, TypedValue, Value } from "../types.ts";
import { ByteList, IntList } from "./lists.ts";
import { checkKeyLength } from "./sorted_entries.ts";
import { ValueList } from "./value_list.ts";

/** Beside its key and payload, an entry has a tag and two bounds. */
const ENTRY_BYTES = 9;

/** Entries in the order added. One that is refused leaves the batch as it was. */
export class EntryBatch {
  readonly keys: ByteList = new ByteList();
  /** Key `i` is `keys` from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: IntList = new IntList();
  readonly values: ValueList = new ValueList();

  constructor() {
    this.bounds.push(0);
  }

  get count(): number {
    return this.bounds.length - 1;
  }

  get bytes(): number {
    return this.keys.length + this.values.payloads.length + ENTRY_BYTES * this.count;
  }

  add(key: Key, value: Value | TypedValue): void {
    const { keys } = this;
    const start = keys.length = this.bounds.items[this.count];
    if (typeof key === "string") {
      if (!keys.appendText(key)) {
        throw new TriePackError("INVALID_UTF8", "Cannot encode key: it holds a lone surrogate");
      }
    } else if (key instanceof Uint8Array) keys.append(key, 0, key.length);
    else notAKey(key);
    checkKeyLength(keys.length - start);
    this.values.add(value);
    this.bounds.push(keys.length);
  }

  addBytes(
    key: Uint8Array,
    keyStart: number,
    keyEnd: number,
    tag: number,
    payload: Uint8Array,
    start: number,
    end: number,
  ): void {
    checkKeyLength(keyEnd - keyStart);
    this.keys.length = this.bounds.items[this.count];
    this.keys.append(key, keyStart, keyEnd);
    this.values.addBytes(tag, payload, start, end);
    this.bounds.push(this.keys.length);
  }

  /** Forgets every entry, and keeps the room that they took. */
  clear(): void {
    this.keys.length = 0;
    this.bounds.length = 1;
    this.values.clear();
  }
}

/** Refuses what is not a key and a value. `forKeys` says how to give keys alone. */
export function checkPair(entry: unknown, forKeys: string): void {
  if (!Array.isArray(entry)) {
    throw new TypeError(
      `Cannot encode entry: got ${describe(entry)}, expected [key, value]; ${forKeys}`,
    );
  }
  // A missing value is more likely a mistake than a null.
  if (entry[1] === undefined) misuse("value", undefined, "null for a key with no value");
}
