// The fields of a line that `trp` prints for an entry: `list --json` and `diff --json` do.

import { BLOB, INT, STRING, TYPE_NAMES, UINT } from "../../../core/internal.ts";
import type { Key } from "../../../core/mod.ts";
import { type Payload, type PayloadBuffer, typedValueOf } from "../../../json/internal_write.ts";
import { Field, type JsonRecord } from "./record.ts";

const NOT_FINITE = ["NaN", "Infinity", "-Infinity"];

export class EntryFields {
  readonly key: Field = new Field("key");
  readonly keyBase64: Field = new Field("keyBase64");
  readonly value: Field = new Field("value");
  readonly type: Field = new Field("type");
  readonly #record: JsonRecord;
  readonly #all: readonly Field[];

  /** `others` are the further fields that a line may have. */
  constructor(record: JsonRecord, others: readonly Field[]) {
    this.#record = record;
    this.#all = [this.key, this.keyBase64, this.value, this.type, ...others];
  }

  /** Whether the line has one kind of key, and no unknown field. */
  get isEntry(): boolean {
    const record = this.#record;
    let known = 0;
    for (const field of this.#all) if (record.find(field) !== undefined) known++;
    return known === record.fieldCount &&
      (record.find(this.key) === undefined) !== (record.find(this.keyBase64) === undefined);
  }

  readKey(): Key {
    const base64 = this.#record.find(this.keyBase64);
    return base64 === undefined ? this.#record.key(this.key) : this.bytesAt(base64);
  }

  /**
   * The value as the type that the line names, or a sentence on why it is none. A document has
   * no `float32`, so `forDocument` keeps such a number from being rounded to one.
   */
  readTyped(
    typeNode: number,
    buffer: PayloadBuffer,
    forDocument: boolean = false,
  ): Payload | string {
    const record = this.#record;
    const typeName = record.string(typeNode);
    const type = TYPE_NAMES.find((name) => name === typeName);
    if (type === undefined) return `its type is not one of ${TYPE_NAMES.join(", ")}`;
    const node = record.find(this.value);
    if (node === undefined) return type === "null" ? buffer.set(null) : `its value is no ${type}`;
    if (type === "blob") return buffer.set(this.bytesAt(node));
    if (type === "float32" || type === "float64") {
      const text = record.numberText(node) ??
        NOT_FINITE.find((name) => name === record.string(node));
      if (text !== undefined) {
        return buffer.set({ type: forDocument ? "float64" : type, value: Number(text) });
      }
    }
    const value = record.scalar(node);
    if (value !== undefined && value.tag !== BLOB) {
      if (TYPE_NAMES[value.tag] === type) return value;
      if ((value.tag === INT || value.tag === UINT) && (type === "int" || type === "uint")) {
        return buffer.set({ type, value: typedValueOf(value).value });
      }
    }
    return `its value is no ${type}`;
  }

  bytesAt(node: number): Uint8Array {
    const record = this.#record;
    try {
      if (record.scalar(node)?.tag === STRING) {
        return Uint8Array.from(atob(record.string(node)!), (byte) => byte.charCodeAt(0));
      }
    } catch {
      // Refused below, with what is no string.
    }
    return record.fail("it has bytes that are not a string of base64");
  }
}
