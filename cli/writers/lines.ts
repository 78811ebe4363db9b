import type { Key } from "../../core/types.ts";
import { entryText, type Listed } from "../../json/listing.ts";
import type { JsonReader } from "../../json/reader.ts";
import { shownKey } from "../print/values.ts";
import { elementsOf, entriesOf, hasKeys } from "../top_level.ts";

/** An entry a line, or an array's element a line. */
export function* jsonLines(reader: JsonReader, types: boolean): Generator<string> {
  if (hasKeys(reader)) {
    for (const entry of entriesOf(reader)) {
      yield `${entryText(entry.key, entry, { ...entry, typed: types })}\n`;
    }
  } else for (const { json } of elementsOf(reader)) yield `${json}\n`;
}

/** A key a line, or an array's element a line. */
export function* plainLines(reader: JsonReader): Generator<string> {
  if (hasKeys(reader)) { for (const { key } of entriesOf(reader)) yield line(keyText(key)); }
  else for (const element of elementsOf(reader)) yield line(plainText(element.json));
}

function line(text: string): string {
  if (text.trim() === "") throw unwritable(text, "it is blank");
  if (/[\r\n]/.test(text)) throw unwritable(text, "it has a line break");
  return `${text}\n`;
}

export function keyText(key: Key): string {
  if (typeof key !== "string") throw unwritable(key, "it is not UTF-8");
  return wellFormed(key);
}

/** A string without its quotes, nothing for `null`, and any other value as JSON. */
export function plainText(json: Listed["json"]): string {
  return json[0] === '"' ? wellFormed(JSON.parse(json)) : json === "null" ? "" : json;
}

function wellFormed(text: string): string {
  if (!text.isWellFormed()) throw unwritable(text.toWellFormed(), "it has a lone surrogate");
  return text;
}

const QUOTED_LENGTH = 40;

export function unwritable(text: Key, state: string): Error {
  const shown = shownKey(text.slice(0, QUOTED_LENGTH)) + (text.length > QUOTED_LENGTH ? "…" : "");
  return new Error(`Cannot write '${shown}': ${state}; --to jsonl can hold it`);
}
