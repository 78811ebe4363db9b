import { TriePackError } from "../bitstream/error.ts";
import { BLOB, KeyBuffer } from "../core/internal.ts";
import type { Workspace } from "../core/internal_write.ts";
import type { Format, Key } from "../core/mod.ts";
import { ARRAY, OBJECT } from "../json/internal.ts";
import {
  type Built,
  dictionaryForm,
  NotForJson,
  ObjectBuilder,
  Packer,
  type Payload,
  PayloadBuffer,
  requireJsonForm,
  requireTextKey,
  Tape,
} from "../json/internal_write.ts";
import { badLine } from "./notice.ts";
import type { Cell, NumberText, Sink } from "./sink.ts";

/**
 * Gathers entries into a plain dictionary, in bounded memory. The first value that only JSON can
 * hold turns it into a document, with a member for each key.
 */
export class Collector implements Sink {
  readonly #builder: ObjectBuilder;
  readonly #key: KeyBuffer = new KeyBuffer();
  readonly #value: PayloadBuffer = new PayloadBuffer();
  readonly #converted: PayloadBuffer = new PayloadBuffer();
  readonly #packer: Packer = new Packer();
  /** Holds one row at a time. */
  readonly #row: Tape;
  /** The line that made it a document, which is at fault if that cannot hold an earlier entry. */
  #documentLine: number | undefined;
  /** How many members within values gave way to a later one. */
  innerRepeats: number = 0;

  constructor(workspace: Workspace, keepOrder: boolean) {
    this.#builder = new ObjectBuilder(workspace, keepOrder);
    this.#row = new Tape(keepOrder, () => true);
  }

  get isEmpty(): boolean {
    return this.#builder.size === 0;
  }

  get isDocument(): boolean {
    return this.#builder.isDocument;
  }

  add(key: Key, value: Cell, line?: number): void {
    try {
      if (!isNumberText(value)) return this.#addEntry(key, this.#value.set(value), line);
      this.#row.clear();
      this.#addCell(key, value);
      this.#addMember(key, this.#packer.pack(this.#row, 0), line);
    } catch (error) {
      throw inLine(line, error);
    }
  }

  addRecord(
    key: string,
    names: readonly string[] | undefined,
    cells: readonly Cell[],
    line?: number,
  ): void {
    const row = this.#row;
    try {
      row.clear();
      row.open(names ? OBJECT : ARRAY);
      for (let i = 0; i < cells.length; i++) {
        if (names) row.name(names[i]);
        this.#addCell(key, cells[i]);
      }
      row.close();
      this.#addMember(key, this.#packer.pack(row, 0), line);
    } catch (error) {
      throw inLine(line, error);
    }
  }

  /** Adds a value that has a dictionary's type. */
  addStored(key: Key, value: Payload, line?: number): void {
    try {
      this.#addEntry(key, value, line);
    } catch (error) {
      throw inLine(line, error);
    }
  }

  /** Adds a value that was parsed from JSON text. */
  addNode(key: Key, tape: Tape, node: number, line?: number): void {
    try {
      this.innerRepeats += tape.repeats;
      const value = this.#packer.pack(tape, node);
      if (this.#builder.isDocument || value.tag >= BLOB) this.#addMember(key, value, line);
      else this.#addEntry(key, dictionaryForm(value, this.#value), line);
    } catch (error) {
      throw inLine(line, error);
    }
  }

  /** `repeats` counts the entries that gave way, and not the members within them. */
  async finish(format: Format): Promise<Built> {
    try {
      return await this.#builder.finish(format);
    } catch (error) {
      throw error instanceof NotForJson ? inLine(this.#documentLine, error) : error;
    }
  }

  #addEntry(key: Key, value: Payload, line: number | undefined): void {
    const builder = this.#builder;
    const length = this.#key.load(key);
    const { bytes } = this.#key;
    if (!builder.isDocument) this.#documentLine = line;
    if (!hasLoneSurrogate(key)) return builder.addEntry(bytes, length, value);
    if (!builder.isDocument) {
      throw new TriePackError("INVALID_UTF8", "Cannot encode key: it holds a lone surrogate");
    }
    builder.addMember(bytes, length, requireJsonForm(bytes, length, value, this.#converted));
  }

  #addMember(key: Key, value: Payload, line: number | undefined): void {
    const length = this.#key.load(key);
    if (typeof key !== "string") requireTextKey(key, length);
    if (!this.#builder.isDocument) this.#documentLine = line;
    this.#builder.addMember(this.#key.bytes, length, value);
  }

  #addCell(key: Key, cell: Cell): void {
    const row = this.#row;
    if (typeof cell === "string") return row.string(cell);
    if (isNumberText(cell)) return row.number(cell.number);
    const length = this.#key.load(key);
    const value = requireJsonForm(this.#key.bytes, length, this.#value.set(cell), this.#converted);
    row.values.addBytes(value.tag, value.payload, value.start, value.end);
    row.leaf();
  }
}

export function hasLoneSurrogate(key: Key): boolean {
  return typeof key === "string" && !key.isWellFormed();
}

function isNumberText(cell: Cell): cell is NumberText {
  return typeof cell === "object" && cell !== null && "number" in cell;
}

/** Puts a fault in an entry down to its line. Any other, such as a full disk, is left as it is. */
export function inLine(line: number | undefined, error: unknown): unknown {
  return line !== undefined && isEntryFault(error) ? badLine(line, error.message) : error;
}

export function isEntryFault(error: unknown): error is Error {
  return error instanceof TriePackError || error instanceof RangeError ||
    error instanceof NotForJson;
}
