import type { JsonEncodeOptions } from "../../json/types.ts";
import { type Built, Collector } from "../collector.ts";
import { encodeDocument } from "./json.ts";
import type { ReadOptions } from "./reader.ts";
import { readPassages } from "./text.ts";
import { Normalizer } from "./normalizer.ts";

/** Only a table pays for loading the CSV parser. */
const READERS = {
  lines: () => import("./lines.ts"),
  jsonl: () => import("./jsonl.ts"),
  csv: () => import("./csv/mod.ts"),
  tsv: () => import("./csv/mod.ts"),
};

/** Reads an input of any kind, and writes it as a file. */
export async function encodeInput(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  encodeOptions: JsonEncodeOptions,
  warn: (message: string) => void,
): Promise<Built> {
  if (options.kind === "json") return encodeDocument(chunks, options, encodeOptions);
  const passages = readPassages(chunks, options.encoding);
  const normalizer = new Normalizer(options.form, options.trim);
  const into = new Collector(encodeOptions);
  const { read } = await READERS[options.kind]();
  await read(passages, { options, normalizer, into, warn });
  if (normalizer.padded.count > 0) {
    warn(`kept white space around a key or cell (${normalizer.padded}); --trim removes it`);
  }
  if (into.isEmpty) warn("found no entries");
  return into.build();
}
