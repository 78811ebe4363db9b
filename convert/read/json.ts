import { TriePackError } from "../../bitstream/error.ts";
import type { JsonEncodeOptions } from "../../json/types.ts";
import { buildDocument, type Built } from "../collector.ts";
import { detectEncoding, NAME_THE_ENCODING } from "./encoding.ts";
import type { ReadOptions } from "./reader.ts";
import { concat, readPassages } from "./text.ts";
import { Normalizer } from "./normalizer.ts";

/** One JSON document. Its parser reads and checks UTF-8 itself, so that is never made a string. */
export async function encodeDocument(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  encodeOptions: JsonEncodeOptions,
): Promise<Built> {
  try {
    return buildDocument(await utf8Of(chunks, options), encodeOptions);
  } catch (error) {
    const code = error instanceof TriePackError && error.code;
    if (code === "INVALID_UTF8") (error as Error).message += `; ${NAME_THE_ENCODING}`;
    if (code === "JSON_SYNTAX" && options.guessed) {
      (error as Error).message += "; if it is not JSON, use --from lines, csv, tsv or jsonl";
    }
    throw error;
  }
}

async function utf8Of(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): Promise<Uint8Array> {
  const parts = await Array.fromAsync(chunks);
  const bytes = concat(parts);
  if (detectEncoding(bytes, options.encoding).encoding === "utf-8" && !options.form) return bytes;
  const normalizer = new Normalizer(options.form, false);
  const encoder = new TextEncoder();
  const passages = readPassages(parts, options.encoding);
  return concat(
    await Array.fromAsync(passages, ({ text }) => encoder.encode(normalizer.json(text))),
  );
}
