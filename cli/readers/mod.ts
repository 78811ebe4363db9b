import { TriePackError } from "../../bitstream/error.ts";
import type { JsonEncodeOptions } from "../../json/types.ts";
import { buildDocument, type Built, Collector } from "./collector.ts";
import { gatherJson } from "./json.ts";
import type { ReadOptions } from "./reader.ts";
import { readPassages } from "./text.ts";
import { Tidier } from "./tidier.ts";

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
  const passages = readPassages(chunks, options.encoding);
  const tidier = new Tidier(options.form, options.trim);
  if (options.kind === "json") {
    try {
      return buildDocument(await gatherJson(passages, tidier), encodeOptions);
    } catch (error) {
      if (options.guessed && error instanceof TriePackError && error.code === "JSON_SYNTAX") {
        error.message += "; if it is not JSON, use --from lines, csv, tsv or jsonl";
      }
      throw error;
    }
  }
  const into = new Collector(encodeOptions);
  const { read } = await READERS[options.kind]();
  await read(passages, { options, tidier, into, warn });
  if (tidier.padded.count > 0) {
    warn(`kept white space around a key or cell (${tidier.padded}); --trim removes it`);
  }
  return into.build();
}
