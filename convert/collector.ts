import { ByteList } from "../core/write/lists.ts";
import type { SortedEntries } from "../core/write/sorted_entries.ts";
import { Dict } from "../core/dict.ts";
import { encodeSorted } from "../core/write/encode_sorted.ts";
import { Encoder } from "../core/encoder.ts";
import type { Key, TypedValue, Value } from "../core/types.ts";
import { decodeUtf8 } from "../core/utf8.ts";
import { emit } from "../json/write/emit.ts";
import { tapeOfText } from "../json/write/from_text.ts";
import { ROOT_KEY } from "../json/layout.ts";
import { valueText } from "../json/read/listing.ts";
import type { JsonEncodeOptions } from "../json/types.ts";
import { causeOf } from "../cli/errors.ts";
import { numberFrom } from "./read/numbers.ts";
import type { Cell, NumberText, Sink } from "./sink.ts";
import { badLine } from "./read/text.ts";

export interface Built {
  readonly bytes: Uint8Array;
  /** How many keys or member names gave way to a later one. */
  readonly repeats: number;
}

/** Writes JSON text as `encodeJsonText` does, and counts its repeated names. */
export function buildDocument(text: Uint8Array, options: JsonEncodeOptions): Built {
  const { entries, repeats } = parseDocument(text, options.keyOrder === "source");
  return { bytes: encodeSorted(entries, options), repeats };
}

function parseDocument(
  text: Uint8Array,
  keepOrder: boolean,
): { entries: SortedEntries; repeats: number } {
  const tape = tapeOfText(text, keepOrder);
  // Every node but the root is some container's child, unless a later member replaced it.
  return { repeats: tape.kinds.length - 1 - tape.children.length, entries: emit(tape) };
}

/**
 * Gathers entries into a plain dictionary. The first value that only JSON can hold turns it into a
 * document, with a member for each key. A `line` is the place that an error names.
 */
export class Collector implements Sink {
  readonly #options: JsonEncodeOptions;
  readonly #encoder: Encoder;
  /** The document's text so far, without its closing brace. */
  #document: ByteList | undefined;
  #earlierRepeats: number = 0;

  constructor(options: JsonEncodeOptions) {
    this.#options = options;
    this.#encoder = new Encoder(options);
    if (options.keyOrder === "source") this.becomeDocument();
  }

  get isEmpty(): boolean {
    return this.#document ? this.#document.length === 1 : this.#encoder.size === 0;
  }

  addRecord(
    key: string,
    names: readonly string[] | undefined,
    cells: readonly Cell[],
    line?: number,
  ): void {
    const parts = cells.map((cell, i) =>
      (names ? `${JSON.stringify(names[i])}:` : "") +
      (isNumberText(cell) ? cell.number : jsonOf(cell))
    );
    this.addJson(key, names ? `{${parts}}` : `[${parts}]`, line);
  }

  add(key: Key, value: Cell, line?: number): void {
    if (isNumberText(value)) {
      const typed = numberFrom(value.number);
      return typed ? this.add(key, typed, line) : this.addJson(key, value.number, line);
    }
    try {
      // In a plain dictionary this key would make the file pass for a document.
      if (key === ROOT_KEY) this.becomeDocument();
      if (this.#document) this.#addMember(key, jsonOf(value));
      else this.#encoder.add(key, value);
    } catch (error) {
      throw line === undefined ? error : badLine(line, causeOf(error));
    }
  }

  addJson(key: Key, json: string, line?: number): void {
    try {
      this.becomeDocument();
      this.#addMember(key, json);
    } catch (error) {
      throw line === undefined ? error : badLine(line, causeOf(error));
    }
  }

  becomeDocument(): void {
    if (this.#document) return;
    this.#document = new ByteList();
    this.#document.appendText("{");
    if (this.#encoder.size === 0) return;
    const { bytes, repeats } = this.#buildDictionary();
    this.#encoder.reset();
    this.#earlierRepeats = repeats;
    for (const [key, value] of Dict.open(bytes).rawEntries()) this.#addMember(key, jsonOf(value));
  }

  build(): Built {
    if (!this.#document) return this.#buildDictionary();
    this.#document.appendText("}");
    const { bytes, repeats } = buildDocument(this.#document.view(), this.#options);
    return { bytes, repeats: repeats + this.#earlierRepeats };
  }

  #buildDictionary(): Built {
    const bytes = this.#encoder.build();
    return { bytes, repeats: this.#encoder.size - Dict.open(bytes, { verify: false }).size };
  }

  #addMember(key: Key, json: string): void {
    const name = typeof key === "string" ? key : decodeUtf8(key, 0, key.length);
    if (name === undefined) throw notForJson("a key that is not UTF-8");
    const comma = this.isEmpty ? "" : ",";
    this.#document!.appendText(`${comma}${JSON.stringify(name)}:${json}`);
  }
}

function jsonOf(value: null | boolean | string | TypedValue): string {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (!hasJsonForm(value.value)) throw notForJson(`a ${value.type} that JSON has no form for`);
  return valueText(value);
}

function hasJsonForm(value: Value): boolean {
  return typeof value === "number" ? Number.isFinite(value) : !(value instanceof Uint8Array);
}

function notForJson(what: string): Error {
  return new Error(`Cannot put ${what} in a JSON document; keep it apart from nested values`);
}

function isNumberText(cell: Cell): cell is NumberText {
  return typeof cell === "object" && cell !== null && "number" in cell;
}
