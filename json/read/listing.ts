// How the CLI and the HTTP handler show stored entries.

import { type Cursor, decodeUtf8, type ValueSlot } from "../../core/internal.ts";
import type { Key, TypedValue, ValueType } from "../../core/mod.ts";
import { METADATA } from "../layout.ts";
import { readLiteral } from "./leaf.ts";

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
  /** The value, if it is of one of the eight stored types. */
  readonly stored?: TypedValue;
  /** Set on a string that is shown as a blob, because it is not UTF-8. */
  readonly isBadString?: boolean;
}

export interface Entry extends Listed {
  /** Bytes only if it is not UTF-8. */
  readonly key: Key;
  /** From a fuzzy search. */
  readonly distance?: number;
}

/** Whether lists leave this key out. `plain` is `JsonReader.plain`: the file has no `\x01root`. */
export function isHidden(key: Key, plain: boolean): boolean {
  return !plain && (typeof key === "string" ? key.charCodeAt(0) : key[0]) === METADATA;
}

/**
 * A stored value as lists show it. In a document, a blob stands for the JSON text in it. Other
 * writers let any bytes into a string; it is then shown as a blob, which keeps them all.
 */
export function listedValue(slot: ValueSlot, plain: boolean): Listed {
  if (slot.type === "blob" && !plain) return readLiteral(slot.bytes()!);
  const text = slot.type === "string" ? decodeUtf8(slot.buffer, slot.start, slot.end) : null;
  if (text === undefined) {
    const stored: TypedValue = { type: "blob", value: slot.bytes()! };
    return { type: "blob", json: valueText(stored), stored, isBadString: true };
  }
  const stored: TypedValue = { type: slot.type, value: text ?? slot.value() };
  return { type: stored.type, json: valueText(stored), stored };
}

/** A cursor's key as lists show it: as bytes only if it is not UTF-8. */
export function listedKey({ key, length }: Cursor): Key {
  return decodeUtf8(key, 0, length) ?? key.slice(0, length);
}

/** An entry as JSON. It names the type if asked to, or if the value's text does not tell it. */
export function entryText(
  key: Key,
  { type, json, stored }: Listed,
  { distance, typed }: { distance?: number; typed?: boolean } = {},
): string {
  const isVague = type === "blob" || type === "float32" || type === "float64" && json[0] === '"';
  const name = typeof key === "string"
    ? `"key":${JSON.stringify(key)}`
    : `"keyBase64":"${base64(key)}"`;
  const rest = (isVague || typed && stored ? `,"type":"${type}"` : "") +
    (distance === undefined ? "" : `,"distance":${distance}`);
  return `{${name},"value":${json}${rest}}`;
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
