// Keys and values, in brief for a row and at length for the detail pane.

import type { Key } from "../../core/mod.ts";
import type { Listed } from "../../json/internal.ts";
import type { Field } from "../protocol.ts";
import { type EscapedText, hexByte, note, show } from "../escaped_text.ts";
import { counted } from "../numbers.ts";

export const BRIEF_LENGTH = 300;
const BRIEF_BYTES = 24;
export const DETAIL_LENGTH = 20_000;
const DETAIL_BYTES = 4096;
const DUMP_WIDTH = 16;
/** Above this, every move of the selection would copy too much to the page. */
const MAX_EXACT_LENGTH = 1 << 20;

export function briefKey(key: Key, limit: number = BRIEF_LENGTH): EscapedText {
  return key.length === 0 ? note("(empty)") : show(key, limit);
}

export function briefValue(found: Listed): EscapedText {
  const value = contentOf(found);
  if (typeof value === "string") return briefKey(value);
  const hex = hexOf(value.subarray(0, BRIEF_BYTES), " ");
  const length = counted(value.length, "byte");
  return [hex && `${hex} `, value.length > BRIEF_BYTES ? `… (${length})` : `(${length})`, ""];
}

export function keyField(key: Key): Field {
  return { shown: briefKey(key, DETAIL_LENGTH), exact: exactOf(key) };
}

export function valueField(found: Listed): Field {
  const value = contentOf(found);
  const exact = exactOf(value);
  if (found.type === "object" || found.type === "array") return jsonField(found.json);
  if (typeof value === "string") return keyField(value);
  return { shown: value.length > 0 ? dump(value) : note("(empty)"), exact };
}

/** Indented JSON. */
export function jsonField(json: string): Field {
  const shown = lines(json.slice(0, DETAIL_LENGTH));
  return { shown: json.length > DETAIL_LENGTH ? [...shown, "…", ""] : shown, exact: exactOf(json) };
}

/** A string without its quotes, a blob's bytes, or anything else as text. */
function contentOf({ type, json, stored }: Listed): string | Uint8Array {
  if (stored?.value instanceof Uint8Array) return stored.value;
  if (type === "string" && stored) return String(stored.value);
  // NaN, the infinities and text with a lone surrogate come as JSON strings.
  return json[0] === '"' ? JSON.parse(json) : json;
}

function exactOf(value: string | Uint8Array): string | undefined {
  if (value.length > MAX_EXACT_LENGTH) return undefined;
  return typeof value === "string" ? value : hexOf(value, "");
}

function hexOf(bytes: Uint8Array, separator: string): string {
  return Array.from(bytes, hexByte).join(separator);
}

/** Indented JSON: its own line feeds are layout, and stay so. */
function lines(json: string): EscapedText {
  const parts = [""];
  for (const line of json.split(/^/m)) {
    const [first, ...rest] = show(line.replace(/\n$/, ""));
    parts[parts.length - 1] += first;
    parts.push(...rest);
    if (line.endsWith("\n")) parts[parts.length - 1] += "\n";
  }
  return parts;
}

function dump(bytes: Uint8Array): EscapedText {
  const parts = [""];
  for (let at = 0; at < Math.min(bytes.length, DETAIL_BYTES); at += DUMP_WIDTH) {
    const line = hexOf(bytes.subarray(at, at + DUMP_WIDTH), " ");
    parts.push(at.toString(16).padStart(4, "0"), `  ${line}\n`);
  }
  if (bytes.length > DETAIL_BYTES) parts.push(`… (${counted(bytes.length, "byte")})`, "");
  return parts;
}
