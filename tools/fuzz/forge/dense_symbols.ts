import { BitWriter } from "../../../bitstream/mod.ts";
import { widthOf } from "../../../core/dense/fields.ts";
import { DEFINITIONS_PER_MARK, MAX_CODE_BITS, SIZE_BITS } from "../../../core/dense/layout.ts";
import { TOKEN_BITS } from "../../../core/dense/tokens.ts";

/** A token, or a phrase of two pieces or more. */
export type Piece = number | Piece[];

/** The symbols of a dense file, whose codes all have one length. */
export class Symbols {
  /** For each symbol, its token or the symbols that it is made of. */
  readonly definitions: (number | number[])[] = [];
  readonly #known: Map<Piece, number> = new Map();
  readonly #codeBits: number;

  constructor(codeBits: number = 8) {
    this.#codeBits = codeBits;
  }

  /** The symbol for a piece, which is defined on first use. One array is one phrase. */
  of(piece: Piece): number {
    if (!this.#known.has(piece)) {
      const definition = typeof piece === "number" ? piece : piece.map((part) => this.of(part));
      this.#known.set(piece, this.definitions.push(definition) - 1);
    }
    return this.#known.get(piece)!;
  }

  code(text: Piece[]): Uint8Array {
    const out = new BitWriter();
    for (const piece of text) out.writeBits(this.of(piece), this.#codeBits);
    return out.toBytes();
  }

  /** The section of phrases, less its padding. */
  section(): Uint8Array {
    const definitions = new BitWriter();
    const marks: number[] = [];
    this.definitions.forEach((definition, symbol) => {
      if (symbol % DEFINITIONS_PER_MARK === 0) marks.push(definitions.bitLength);
      const count = typeof definition === "number" ? 1 : definition.length;
      definitions.writeBits(count, 2 * widthOf(count) - 1);
      if (typeof definition === "number") definitions.writeBits(definition, TOKEN_BITS);
      else for (const part of definition) definitions.writeBits(part, this.#codeBits);
    });

    const out = new BitWriter();
    const counts = [...new Array(this.#codeBits - 1).fill(0), this.definitions.length];
    for (const size of [counts.length, MAX_CODE_BITS, MAX_CODE_BITS]) {
      out.writeBits(size, SIZE_BITS);
    }
    for (const field of [...counts, ...marks]) out.writeBits(field, MAX_CODE_BITS);
    out.writeBytes(definitions.toBytes());
    return out.toBytes();
  }
}

/** Each byte of a text as a token, counted from `base`. */
export function tokensOf(text: string | Uint8Array, base: number = 0): number[] {
  const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text;
  return Array.from(bytes, (byte) => base + byte);
}
