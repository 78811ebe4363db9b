import { bytesOf, overall, Workspace } from "../../core/internal_write.ts";
import type { BuildOptions, Built } from "../../json/internal_write.ts";
import type { JsonEncodeOptions } from "../../json/mod.ts";
import { Collector } from "../collector.ts";
import { excerpt, type Notice, notice, option, type Warn } from "../notice.ts";
import type { ReadOptions } from "../options.ts";
import { read as readCsv } from "./csv/mod.ts";
import { gunzipped } from "./gzip.ts";
import { buildDocument } from "./json/document.ts";
import { isKeyed, readEntries } from "./json/entries.ts";
import { read as readLines } from "./lines.ts";
import { Normalizer } from "./normalizer.ts";
import { paced } from "./paced.ts";
import { buildTable } from "./table.ts";
import { readPassages } from "./text.ts";

/**
 * Reads an input of any kind and size once, and builds its file within a workspace. A table is
 * always dense, and has an order of its own.
 */
export async function buildInput(
  input: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  build: BuildOptions,
  warn: Warn,
): Promise<Built> {
  const chunks = paced(gunzipped(input, options.gunzip), build.workspace);
  if (options.table) {
    return { file: await buildTable(chunks, options, build.workspace, warn), repeats: 0 };
  }
  if (options.kind !== "json" || isKeyed(options)) {
    return await buildEntries(chunks, options, build, warn);
  }
  const built = await buildDocument(chunks, options, build, warn);
  if (built.repeats > 0) warn(repeatsNote(built.repeats));
  return built;
}

/** Builds a file with an entry for each line, row or record. */
async function buildEntries(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  { format, keepOrder, workspace }: BuildOptions,
  warn: Warn,
): Promise<Built> {
  const { kind, form, trim, encoding } = options;
  const into = new Collector(workspace, keepOrder);
  const reading = { options, normalizer: new Normalizer(form, trim), into, warn };
  let keyColumn = options.key;
  if (kind === "json" || kind === "jsonl") {
    await readEntries(chunks, options, keepOrder, into, warn);
  } else if (kind === "lines") await readLines(readPassages(chunks, encoding), reading);
  else keyColumn = await readCsv(readPassages(chunks, encoding), reading);
  if (into.isEmpty) warn("found no entries");

  const { file, repeats } = await into.finish(format);
  const lostRows = keyColumn === undefined ? 0 : repeats;
  const others = repeats - lostRows + into.innerRepeats;
  if (lostRows > 0) warn(lostRowsNote(lostRows, keyColumn!));
  if (others > 0) warn(repeatsNote(others));
  return { file, repeats: repeats + into.innerRepeats };
}

export function repeatsNote(repeats: number): string {
  return `${repeats} repeated ${repeats > 1 ? "keys" : "key"}; the last wins`;
}

function lostRowsNote(count: number, keyColumn: string): Notice {
  const rows = count > 1 ? `${count} rows were` : "1 row was";
  const state = `${repeatsNote(count)}, so ${rows} dropped; the key is column ${
    excerpt(keyColumn)
  }`;
  const keepAll = notice`keep every row with ${option("table", true)} and no key`;
  return notice`${state}: choose another with ${option("key")}, or ${keepAll}`;
}

/** `buildInput` in memory, on this thread. `repeats` counts the keys that gave way to a later one. */
export async function encodeInput(
  input: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  { format = "classic", keyOrder, onProgress }: JsonEncodeOptions,
  warn: Warn,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; repeats: number }> {
  const workspace = new Workspace({ report: onProgress && overall((done) => onProgress(done)) });
  const build = { format, keepOrder: keyOrder === "source", workspace };
  const { file, repeats } = await buildInput(input, options, build, warn);
  const bytes = bytesOf(file);
  onProgress?.(1);
  return { bytes, repeats };
}
