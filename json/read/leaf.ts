// What a stored value means. In a document a blob is JSON text; in a plain dictionary it is bytes.

import { TriePackError } from "../../bitstream/error.ts";
import { corrupt, type Cursor, decodeUtf8, type ValueSlot } from "../../core/internal.ts";
import { OPEN } from "../layout.ts";
import type { JsonType } from "../types.ts";

const OPEN_BRACE = 0x7b;
const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const FRACTION_OR_EXPONENT = /[.eE]/;
/** `BigInt` takes more than linear time, and some engines stop at 2^20 bits. */
const MAX_BIGINT_DIGITS = 300_000;

/** The JSON text in a document's blob. */
interface Literal {
  readonly type: "object" | "array" | "number" | "string";
  readonly json: string;
}

export function readLiteral(bytes: Uint8Array): Literal {
  const json = decodeUtf8(bytes, 0, bytes.length) ?? "";
  if (json === "{}") return { type: "object", json };
  if (json === "[]") return { type: "array", json };
  if (NUMBER.test(json)) return { type: "number", json };
  try {
    if (json[0] === '"') return { type: "string", json: JSON.stringify(JSON.parse(json)) };
  } catch {
    // Reported below, with every other blob that does not belong.
  }
  corrupt("a blob in its JSON document is not {}, [], a number or a string");
}

export function leafValue(slot: ValueSlot, plain: boolean, cursor?: Cursor): unknown {
  return plain || slot.type !== "blob" ? slot.value(cursor) : literalValue(slot.bytes()!);
}

export function literalValue(blob: Uint8Array): unknown {
  // A closing bracket or brace is 2 above its opening one.
  if (blob.length === 2 && blob[1] === blob[0] + 2) {
    if (blob[0] === OPEN) return [];
    if (blob[0] === OPEN_BRACE) return {};
  }
  const { type, json } = readLiteral(blob);
  if (type !== "number" || FRACTION_OR_EXPONENT.test(json)) return JSON.parse(json);
  if (json.length <= MAX_BIGINT_DIGITS) return BigInt(json);
  throw new TriePackError(
    "LIMIT",
    `Cannot read an integer of ${json.length} digits as a bigint; decodeJsonText gives its text`,
  );
}

export function leafType(slot: ValueSlot, plain: boolean): JsonType {
  const { type } = slot;
  if (type === "blob") return plain ? type : readLiteral(slot.bytes()!).type;
  if (type === "null" || type === "string") return type;
  return type === "bool" ? "boolean" : "number";
}
