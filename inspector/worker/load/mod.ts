// Turns a file of any kind into the bytes of a .trp file.

import { inputKindOf } from "../../../convert/kinds.ts";
import type { ReadOptions } from "../../../convert/options.ts";
import { detectEncoding } from "../../../convert/read/encoding.ts";
import { encodeInput } from "../../../convert/read/mod.ts";
import type { Progress } from "../../../core/internal_write.ts";
import type { KeyChoice, Message, Settings, Shape, Source } from "../../protocol.ts";
import { messageOf } from "../faults.ts";
import { type Bytes, chunksOf, headOf, isTrp, readWhole, seemsBinary } from "./bytes.ts";
import { findColumns, repackTable } from "./tables.ts";

/** The fields of the lines that `trp list --json` prints. */
const ENTRY_FIELDS = ["key", "keyBase64", "value", "type", "distance"];

export interface Loaded {
  readonly bytes: Bytes;
  readonly source?: Source;
  readonly warnings: Message[];
}

/** Gives a .trp file's bytes, whatever its name, or packs text of the kind that its name says. */
export async function load(
  file: Blob,
  name: string,
  settings: Settings,
  onProgress: Progress,
): Promise<Loaded> {
  const bytes = await readWhole(file);
  if (isTrp(bytes)) {
    const isChanged = settings.key !== undefined || settings.indexes !== undefined;
    return {
      bytes: isChanged ? await repackTable(bytes, settings, onProgress) : bytes,
      warnings: [],
    };
  }
  // This names the formats that it knows are not text, such as PNG.
  detectEncoding(bytes, undefined);
  const isNamedTrp = /\.trp(\.gz)?$/i.test(name);
  if (!isNamedTrp && seemsBinary(bytes)) {
    throw new Error("Cannot open file: it is neither a .trp file nor text");
  }
  const guessed = !settings.kind && !/\.json(\.gz)?$/i.test(name);
  const text = new Text(
    bytes,
    { kind: inputKindOf(name) ?? "json", guessed, ...settings },
    onProgress,
  );
  try {
    return await text.pack(settings.shape);
  } catch (error) {
    // Opening it then says what a .trp file lacks.
    if (isNamedTrp) return { bytes, warnings: [] };
    throw error;
  }
}

/** A text file, and the ways to pack it. */
class Text {
  readonly #bytes: Bytes;
  readonly #options: Settings & ReadOptions;
  readonly #onProgress: Progress;
  #shapes: readonly Shape[];

  constructor(bytes: Bytes, settings: Settings & ReadOptions, onProgress: Progress) {
    const { kind, key, inferTypes = true } = settings;
    this.#bytes = bytes;
    this.#options = { ...settings, key: key || undefined, inferTypes };
    this.#onProgress = onProgress;
    if (kind === "lines") this.#shapes = ["dictionary"];
    else if (kind !== "json") this.#shapes = ["table", "dictionary"];
    else if (headOf(bytes).startsWith("[{")) this.#shapes = ["table", "dictionary", "document"];
    else this.#shapes = ["document"];
  }

  /** Unless a shape is asked for, rows make a table, which is the one shape that loses none. */
  async pack(asked: Shape | undefined): Promise<Loaded> {
    if (asked && this.#shapes.includes(asked)) return await this.#packAs(asked);
    if (await this.#isListOfEntries()) return await this.#packAs("dictionary");
    const { key, indexes } = this.#options;
    const [shape] = this.#shapes;
    try {
      return await this.#packAs(shape);
    } catch (error) {
      // An array may start with a record, and go on with something else.
      if (shape !== "table" || !this.#shapes.includes("document") || key || indexes) throw error;
      this.#shapes = ["document"];
      return await this.#packAs("document");
    }
  }

  async #packAs(shape: Shape): Promise<Loaded> {
    const { kind, keepOrder } = this.#options;
    const hasRows = shape !== "document" && this.#shapes.includes("table");
    const columns = hasRows ? await findColumns(this.#bytes, this.#options) : [];
    const options = shape === "table" ? { ...this.#options, table: true, value: undefined } : {
      ...this.#options,
      key: hasRows ? this.#keyAmong(columns) : undefined,
      indexes: undefined,
    };
    const warnings: Message[] = [];
    const { bytes, repeats: dropped } = await encodeInput(
      chunksOf(this.#bytes),
      options,
      { format: "dense", keyOrder: keepOrder ? "source" : "sorted", onProgress: this.#onProgress },
      (warning) => warnings.push(messageOf(warning)),
    );
    const source = { kind, shape, columns, dropped, key: options.key, shapes: this.#shapes };
    return { bytes, warnings, source: { ...source, bytes: this.#bytes.length } };
  }

  /** Whether it is a dictionary as `trp list --json` prints one. */
  async #isListOfEntries(): Promise<boolean> {
    if (this.#options.kind !== "jsonl" || !headOf(this.#bytes).startsWith('{"key')) return false;
    const columns = await findColumns(this.#bytes, this.#options);
    const hasRepeats = columns.some(({ name, flaw }) => name === "key" && flaw === "repeats");
    return areEntries(columns) && !hasRepeats;
  }

  /** A dictionary's key: the one that was asked for, the first that loses no row, or the first. */
  #keyAmong(columns: readonly KeyChoice[]): string | undefined {
    if (this.#options.key !== undefined) return this.#options.key;
    if (this.#options.kind === "jsonl" && areEntries(columns)) return undefined;
    return (columns.find(({ flaw }) => flaw === undefined) ?? columns.at(0))?.name;
  }
}

function areEntries(columns: readonly KeyChoice[]): boolean {
  const names = columns.map(({ name }) => name);
  return names.some((name) => name.startsWith("key")) &&
    names.every((name) => ENTRY_FIELDS.includes(name));
}
