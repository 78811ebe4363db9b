// Writes a file out as text of any kind, a piece at a time.

import { run } from "../../core/internal.ts";
import { type JsonReader, LEAST_VALUES, leastText } from "../../json/internal.ts";
import type { Kind } from "../kinds.ts";
import { ConvertError, notice, option } from "../notice.ts";
import { Items } from "./items.ts";
import { jsonLines, jsonText, plainLines } from "./lines.ts";
import { type Columns, findColumns, tableRows } from "./table.ts";

export interface WriteOptions {
  readonly kind: Kind;
  /** For JSON, what each level is indented by. */
  readonly indent?: string;
  /** For JSON Lines, whether every entry names its type. */
  readonly types?: boolean;
  /** The most text. Defaults to 1 GiB or 1,000 times the file, whichever is more. */
  readonly maxBytes?: number;
  /** Told how many of the file's values a stage has read. */
  readonly onProgress?: (stage: string, done: number, total: number) => void;
  /** As in `StreamOptions`. */
  readonly partLeaves?: number;
}

/** A small file can describe more text than a disk holds, so even text that is not kept has a cap. */
const LEAST_CAP = 2 ** 30;
const CAP_PER_FILE_BYTE = 1000;

/** The default caps their number too. Even a grid of zeros packs only about 50 values to a byte. */
const VALUES_PER_FILE_BYTE = 250;

/** A file up to this size is measured first. For a larger one, that pass would delay the start. */
const MEASURED_BYTES = 1 << 20;

/** Progress is told after this much text. */
const REPORT_LENGTH = 1 << 16;

export function* decodeTo(reader: JsonReader, options: WriteOptions): Generator<string> {
  const { kind, indent = "", types = false, maxBytes, onProgress, partLeaves } = options;
  const { bytes: fileBytes, hasValues } = reader.source.store.info;
  const cap = maxBytes ?? Math.max(LEAST_CAP, fileBytes * CAP_PER_FILE_BYTE);
  const isTable = kind === "csv" || kind === "tsv";
  const startPass = (): Items =>
    new Items(reader, { indent, partLeaves, keepsMembers: isTable, allowsBlobs: kind !== "json" });
  const items = startPass();
  const mostValues = Math.max(LEAST_VALUES, fileBytes * VALUES_PER_FILE_BYTE);
  if (maxBytes === undefined && items.total > mostValues) {
    throw tooLarge(`has more than ${mostValues} values`);
  }
  refuseVast(reader, items, kind, cap);

  let columns: Columns = { hasValue: hasValues };
  if (isTable && !reader.plain) {
    const first = startPass();
    columns = findColumns(first, () => onProgress?.("Finding columns", first.done, first.total));
  }
  const pieces = kind === "json"
    ? jsonText(items, indent)
    : kind === "jsonl"
    ? jsonLines(items, types)
    : kind === "lines"
    ? plainLines(items)
    : tableRows(items, columns, kind === "csv" ? "," : "\t");

  // A cap that was asked for is exact. The default needs no such care, and counts UTF-16 units.
  const encoder = new TextEncoder();
  let [bytes, reportAt] = [0, 0];
  for (const piece of pieces) {
    bytes += maxBytes === undefined ? piece.length : encoder.encode(piece).length;
    if (bytes > cap) throw tooLong(cap);
    if (bytes >= reportAt) {
      onProgress?.("Decoding", items.done, items.total);
      reportAt = bytes + REPORT_LENGTH;
    }
    yield piece;
  }
}

/** Refuses, before anything is written, a file whose text is sure to pass the cap. */
function refuseVast({ source, plain }: JsonReader, items: Items, kind: Kind, cap: number): void {
  // A list of keys shows nothing of their values.
  const isKeysOnly = kind === "lines" && items.hasKeys;
  if (isKeysOnly && !plain) return;
  // Each value takes at least a byte of its own, or of the line or cell that it has.
  if (items.total > cap) throw tooLong(cap);
  if (source.store.info.bytes > MEASURED_BYTES) return;
  const whole = { source, prefix: new Uint8Array(0), shared: 0 };
  if (run(leastText(whole, cap, !isKeysOnly)) > cap) throw tooLong(cap);
}

function tooLong(cap: number): ConvertError {
  return tooLarge(`takes more than ${cap} bytes`);
}

function tooLarge(state: string): ConvertError {
  return new ConvertError(notice`Cannot decode file: it ${state}; raise ${option("maxBytes")}`);
}
