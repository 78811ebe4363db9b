import type { Key } from "../../core/types.ts";
import { entryText, type Listed } from "../../json/read/listing.ts";
import type { JsonReader } from "../../json/read/reader.ts";
import { ConvertError, excerpt, notice, option } from "../notice.ts";
import { readsAsUtf8, SAMPLE_BYTES } from "../read/encoding.ts";
import { elementsOf, entriesOf, hasKeys } from "./top_level.ts";

/** A dictionary as one JSON object, a member at a time, so that it need not fit in memory. */
export function* flatObject(reader: JsonReader, indent: string): Generator<string> {
  const [newLine, colon] = indent ? ["\n", ": "] : ["", ":"];
  let mark = "{";
  for (const { key, json } of entriesOf(reader)) {
    yield `${mark}${newLine}${indent}${JSON.stringify(keyText(key))}${colon}${json}`;
    mark = ",";
  }
  yield mark === "{" ? "{}" : `${newLine}}`;
}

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
  const items: Iterable<Listed & { key?: Key }> = (hasKeys(reader) ? entriesOf : elementsOf)(
    reader,
  );
  let head: string | undefined = "";
  for (const { key, json } of items) {
    const text = line(key === undefined ? plainText(json) : keyText(key));
    if (head === undefined) yield text;
    else if ((head += text).length >= SAMPLE_BYTES) {
      yield marked(head);
      head = undefined;
    }
  }
  if (head) yield marked(head);
}

/** Adds a byte-order mark if the start of a file would else be read as something other than text. */
function marked(head: string): string {
  return readsAsUtf8(new TextEncoder().encode(head)) ? head : `\ufeff${head}`;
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

export function unwritable(text: Key, state: string): ConvertError {
  const spell = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`;
  const shown = excerpt(typeof text === "string" ? text : Array.from(text, spell).join(""));
  return new ConvertError(
    notice`Cannot write ${shown}: ${state}; ${option("outputKind", "jsonl")} can hold it`,
  );
}
