import { TriePackError } from "../../bitstream/error.ts";
import {
  type Cursor,
  LONGEST_STRING,
  MAX_BYTES_PER_UNIT,
  type ValueSlot,
} from "../../core/internal.ts";
import { listedValue, valueText } from "./listing.ts";
import type { Budget } from "./budget.ts";
import type { Maker } from "./rebuild.ts";
import { type Piece, TextPieces } from "./text_pieces.ts";

export interface TextMakerOptions {
  readonly plain: boolean;
  readonly indent: string;
  readonly budget: Budget;
  /** How many containers are around the text, which its lines are indented by. Defaults to 0. */
  readonly depth?: number;
  /** The buffer to work in, which the maker clears. Defaults to a new one. */
  readonly pieces?: TextPieces;
}

/** Makes exact JSON text, and counts it against a budget before it is put together. */
export class TextMaker implements Maker<Piece> {
  readonly gap: Piece;
  protected readonly pieces: TextPieces;
  readonly #plain: boolean;
  readonly #indent: string;
  readonly #budget: Budget;
  readonly #depth: number;
  /** What comes before a child at each depth. */
  readonly #breaks: string[] = [];
  #length: number = 0;

  constructor({ plain, indent, budget, depth = 0, pieces = new TextPieces() }: TextMakerOptions) {
    this.#depth = depth;
    this.#plain = plain;
    this.#indent = indent;
    this.#budget = budget;
    this.pieces = pieces;
    pieces.clear();
    pieces.add("null");
    this.gap = pieces.close();
  }

  leaf(slot: ValueSlot, cursor?: Cursor): Piece {
    const { type, start, end } = slot;
    if (type === "string" && this.pieces.addQuoted(slot.buffer, start, end)) {
      this.#count(end - start + '""'.length);
    } else {
      // Unlike a list, a document has no way to say that a string is not text, so that is an error.
      this.#add(
        type === "blob" ? listedValue(slot, this.#plain).json : valueText(slot.typed(cursor)),
      );
    }
    return this.pieces.close();
  }

  array(items: Piece[], depth: number): Piece {
    this.#add("[");
    for (let i = 0; i < items.length; i++) {
      this.#startChild(i === 0, depth);
      this.pieces.addHole(items[i]);
    }
    return this.#close("]", items.length === 0, depth);
  }

  object(
    names: readonly string[],
    values: readonly Piece[],
    from: number,
    to: number,
    depth: number,
  ): Piece {
    this.#add("{");
    for (let i = from; i < to; i++) {
      this.#startChild(i === from, depth);
      this.#addName(names[i]);
      this.#add(this.#indent === "" ? ":" : ": ");
      this.pieces.addHole(values[i]);
    }
    return this.#close("}", from === to, depth);
  }

  /** The whole text, checked in bytes; until now it was counted in UTF-16 units. */
  finish(piece: Piece): string {
    const text = this.pieces.text(piece);
    if (text.length * MAX_BYTES_PER_UNIT > this.#budget.cap) {
      this.#budget.require(new TextEncoder().encode(text).length);
    }
    return text;
  }

  #addName(name: string): void {
    if (this.pieces.addQuotedText(name)) this.#count(name.length + '""'.length);
    else this.#add(JSON.stringify(name));
  }

  #startChild(isFirst: boolean, depth: number): void {
    if (!isFirst) this.#add(",");
    this.#breakLine(depth + 1);
  }

  #close(bracket: string, isEmpty: boolean, depth: number): Piece {
    if (!isEmpty) this.#breakLine(depth);
    this.#add(bracket);
    return this.pieces.close();
  }

  #breakLine(depth: number): void {
    if (this.#indent === "") return;
    this.#add(this.#breaks[depth] ??= `\n${this.#indent.repeat(this.#depth + depth)}`);
  }

  #add(text: string): void {
    this.#count(text.length);
    this.pieces.add(text);
  }

  #count(units: number): void {
    this.#budget.require(this.#length += units);
    if (this.#length > LONGEST_STRING) {
      throw new TriePackError(
        "LIMIT",
        "Cannot decode JSON: it is too long for a string; read a part, or write it out with 'trp decode'",
      );
    }
  }
}
