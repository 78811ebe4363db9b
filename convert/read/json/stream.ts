// Parses one JSON document as it arrives.

import { TriePackError } from "../../../bitstream/error.ts";
import { JsonSyntaxError, type Parser } from "../../../json/internal_write.ts";
import { ConvertError, type Notice, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { NAME_THE_ENCODING } from "../encoding.ts";
import { isFence, LINE_END } from "../text.ts";
import { asUtf8 } from "./transcode.ts";

/** How much of an input is kept, to say in an error what it starts with. */
const START_BYTES = 32;

/** Feeds a parser a whole input, and adds the way out to its errors. */
export async function parseStream(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  parser: Parser,
  afterChunk?: () => Promise<void>,
): Promise<void> {
  let start: Uint8Array | undefined;
  try {
    for await (const chunk of asUtf8(chunks, options.encoding)) {
      if (chunk.length > 0) start ??= chunk.slice(0, START_BYTES);
      parser.push(chunk);
      await afterChunk?.();
    }
    parser.end();
  } catch (error) {
    const advice = error instanceof TriePackError && adviceOn(error, options, start);
    if (!advice) throw error;
    throw new ConvertError(notice`${error.message}; ${advice}`, undefined, { cause: error });
  }
}

function adviceOn(
  error: TriePackError,
  { guessed }: ReadOptions,
  start: Uint8Array | undefined,
): Notice | string | undefined {
  if (error.code === "INVALID_UTF8") return NAME_THE_ENCODING;
  if (!(error instanceof JsonSyntaxError)) return undefined;
  if (isFence(new TextDecoder().decode(start).trimStart().split(LINE_END)[0])) {
    return "the text is in a Markdown code fence, so remove its first and last lines";
  }
  const [lines, csv, tsv, jsonl] = ["lines", "csv", "tsv", "jsonl"].map((kind) =>
    option("kind", kind)
  );
  if (error.reason === "second record") return notice`for a record on each line, use ${jsonl}`;
  if (error.reason === "cut off" && start) return "the input may be cut off: get all of it";
  return guessed ? notice`if it is not JSON, use ${lines}, ${csv}, ${tsv} or ${jsonl}` : undefined;
}
