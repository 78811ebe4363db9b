// A dictionary has more types than JSON, and any bytes as keys. This is what a document takes of it.

import { BLOB, FLOAT32, FLOAT64, isUtf8, STRING, TYPE_NAMES, UINT } from "../../core/internal.ts";
import { type Payload, type PayloadBuffer, typedValueOf } from "./payloads.ts";

const MAX_INT = 2n ** 63n - 1n;
const SHOWN_BYTES = 40;

/** An entry of a dictionary that a document cannot hold. */
export class NotForJson extends Error {
  constructor(what: string, key: Uint8Array, length: number) {
    const shown = new TextDecoder().decode(key.subarray(0, Math.min(length, SHOWN_BYTES)));
    super(
      `Cannot put ${what} in a JSON document, at the key '${shown}'; ` +
        "keep it apart from nested values",
    );
  }
}

/** A dictionary's value with the type that its JSON text would get, or `undefined` if it has none. */
export function jsonForm(value: Payload, buffer: PayloadBuffer): Payload | undefined {
  const { tag } = value;
  if (tag === BLOB) return undefined;
  if (tag === STRING) return isUtf8(value.payload, value.start, value.end) ? value : undefined;
  if (tag !== UINT && tag !== FLOAT32 && tag !== FLOAT64) return value;
  const number = typedValueOf(value).value as number | bigint;
  if (tag === UINT) return number > MAX_INT ? value : buffer.set({ type: "int", value: number });
  return Number.isFinite(number) ? buffer.set({ type: "float64", value: number }) : undefined;
}

/** `jsonForm` of an entry that must have one. */
export function requireJsonForm(
  key: Uint8Array,
  length: number,
  value: Payload,
  buffer: PayloadBuffer,
): Payload {
  const converted = jsonForm(value, buffer);
  if (converted !== undefined) return converted;
  throw new NotForJson(`a ${TYPE_NAMES[value.tag]} that JSON has no form for`, key, length);
}

export function requireTextKey(key: Uint8Array, length: number): void {
  if (!isUtf8(key, 0, length)) throw new NotForJson("a key that is not UTF-8", key, length);
}
