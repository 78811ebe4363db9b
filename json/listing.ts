// How the CLI and the HTTP handler show stored entries.

import type { Key, TypedValue, ValueType } from "../core/types.ts";
import { METADATA } from "./layout.ts";
import { readLiteral } from "./read/leaf.ts";

/** The bounds of a document's metadata keys. There can be one an object, so lists seek past. */
export const METADATA_KEYS = { gte: "\x01", lt: "\x02" } as const;

/** How many bytes `String.fromCharCode` is given at once. */
const CHUNK = 1 << 12;

/** A value as it is shown. */
export interface Listed {
  /** The stored type; or for a container, or a number that no type holds, its JSON type. */
  readonly type: ValueType | "object" | "array" | "number";
  /** Its exact JSON text. */
  readonly json: string;
}

/** Whether lists leave this key out. `plain` is `JsonReader.plain`: the file has no `\x01root`. */
export function isHidden(key: Key, plain: boolean): boolean {
  return !plain && (typeof key === "string" ? key.charCodeAt(0) : key[0]) === METADATA;
}

/** A stored value as lists show it: in a document, a blob stands for the JSON text in it. */
export function listedValue(stored: TypedValue, plain: boolean): Listed {
  if (!plain && stored.value instanceof Uint8Array) return readLiteral(stored.value);
  return { type: stored.type, json: valueText(stored) };
}

/**
 * The JSON text of any stored value. An integer has all its digits, and a float always a fraction
 * or an exponent. What JSON lacks is a string: a blob's base64, `"NaN"`, `"Infinity"` or
 * `"-Infinity"`.
 */
export function valueText({ type, value }: TypedValue): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `"${base64(value)}"`;
  if (type !== "float64" && type !== "float32") return String(value);
  if (!Number.isFinite(value)) return `"${value}"`;
  const text = Object.is(value, -0) ? "-0" : String(value);
  return text.includes(".") || text.includes("e") ? text : `${text}.0`;
}

function base64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK) {
    binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  }
  return btoa(binary);
}
