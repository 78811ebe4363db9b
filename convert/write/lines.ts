import type { Key } from "../../core/mod.ts";
import { entryText, isWhole, type Listed, type Whole } from "../../json/internal.ts";
import { ConvertError, excerpt, notice, option } from "../notice.ts";
import { readsAsUtf8, SAMPLE_BYTES } from "../read/encoding.ts";
import type { Items } from "./items.ts";

/** A document's JSON text, or a dictionary as one object. */
export function* jsonText(items: Items, indent: string): Generator<string> {
  if (items.stream) return yield* items.stream.document();
  const [newLine, colon] = indent ? ["\n", ": "] : ["", ":"];
  let mark = "{";
  for (const [key, value] of items) {
    const name = JSON.stringify(keyText(key!));
    yield `${mark}${newLine}${indent}${name}${colon}${(value as Whole).json}`;
    mark = ",";
  }
  yield mark === "{" ? "{}" : `${newLine}}`;
}

/** An entry a line, or an array's element a line. */
export function* jsonLines(items: Items, typed: boolean): Generator<string> {
  for (const [key, value] of items) {
    if (isWhole(value)) {
      yield `${key === undefined ? value.json : entryText(key, value, { typed })}\n`;
    } else {
      if (key !== undefined) yield `{"key":${JSON.stringify(key)},"value":`;
      yield* items.text(value);
      yield key === undefined ? "\n" : "}\n";
    }
  }
}

/** A key a line, or an array's element a line. */
export function plainLines(items: Items): Generator<string> {
  return wordList(items.hasKeys ? keyLines(items) : elementLines(items));
}

/** Passes lines on, after a byte-order mark if their start needs one. */
export function* wordList(lines: Iterable<string>): Generator<string> {
  let head: string | undefined = "";
  for (const text of lines) {
    if (head === undefined) yield text;
    else if ((head += text).length >= SAMPLE_BYTES) {
      yield marked(head);
      head = undefined;
    }
  }
  if (head) yield marked(head);
}

function* keyLines(items: Items): Generator<string> {
  for (const key of items.keys()) yield line(keyText(key));
}

function* elementLines(items: Items): Generator<string> {
  for (const [, value] of items) {
    if (isWhole(value)) yield line(plainText(value.json));
    else {
      yield* items.text(value);
      yield "\n";
    }
  }
}

/** Adds a byte-order mark if the start of a file would else be read as something other than text. */
function marked(head: string): string {
  return readsAsUtf8(new TextEncoder().encode(head)) ? head : `\ufeff${head}`;
}

export function line(text: string): string {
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
  if (json[0] !== '"') return json === "null" ? "" : json;
  return json.includes("\\") ? wellFormed(JSON.parse(json)) : json.slice(1, -1);
}

export function wellFormed(text: string): string {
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
