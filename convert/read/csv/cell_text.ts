const PIECES_PER_JOIN = 1 << 12;

/**
 * Builds a cell from the pieces between its quotes and escapes. With `+=` or `replaceAll`, the
 * engine would keep a node for every piece, which can take many times the memory of the text.
 */
export class CellText {
  /** The text so far is `#joined` and then `#pieces`, which are joined every so often. */
  #joined: string[] = [];
  #pieces: string[] = [];
  #length: number = 0;

  /** The pieces that come after `most` characters are left out. */
  constructor(private readonly most: number) {}

  add(piece: string): void {
    if (this.#length > this.most) return;
    this.#length += piece.length;
    if (this.#pieces.push(piece) < PIECES_PER_JOIN) return;
    this.#joined.push(this.#pieces.join(""));
    this.#pieces = [];
  }

  /** Adds text in which every quote is doubled. */
  addDoubled(text: string, quote: string): void {
    if (text !== "" && this.#length <= this.most) this.add(text.split(quote + quote).join(quote));
  }

  /** Ends the cell with its last piece, and starts the next. */
  end(piece: string): string {
    if (this.#length === 0) return piece;
    const cell = [...this.#joined, ...this.#pieces, piece].join("");
    this.#joined = [];
    this.#pieces = [];
    this.#length = 0;
    return cell;
  }
}
