import type { JsonEncodeOptions } from "../../json/types.ts";
import { type Built, Collector } from "../collector.ts";
import { read as readTable } from "./csv/mod.ts";
import { gunzipped } from "./gzip.ts";
import { read as readJsonLines } from "./jsonl.ts";
import { read as readLines } from "./lines.ts";
import { encodeDocument } from "./json.ts";
import type { ReadOptions, Warn } from "./reader.ts";
import { readPassages } from "./text.ts";
import { Normalizer } from "./normalizer.ts";

const READERS = { lines: readLines, jsonl: readJsonLines, csv: readTable, tsv: readTable };

/** Reads an input of any kind, and writes it as a file. */
export async function encodeInput(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  encodeOptions: JsonEncodeOptions,
  warn: Warn,
): Promise<Built> {
  chunks = gunzipped(chunks, options.gunzip);
  if (options.kind === "json") return encodeDocument(chunks, options, encodeOptions);
  const passages = readPassages(chunks, options.encoding);
  const normalizer = new Normalizer(options.form, options.trim);
  const into = new Collector(encodeOptions);
  await READERS[options.kind](passages, { options, normalizer, into, warn });
  if (into.isEmpty) warn("found no entries");
  return into.build();
}
