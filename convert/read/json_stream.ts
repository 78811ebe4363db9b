// Parses one JSON document as it arrives.

import { TriePackError } from "../../bitstream/error.ts";
import { ARRAY } from "../../json/layout.ts";
import { Parser } from "../../json/write/from_text.ts";
import { JsonSyntaxError } from "../../json/write/text_faults.ts";
import { badLine, ConvertError, type Notice, notice, option } from "../notice.ts";
import { concat } from "./chunks.ts";
import { detectEncoding, NAME_THE_ENCODING, SAMPLE_BYTES } from "./encoding.ts";
import { JsonRecord } from "./json_record.ts";
import type { ReadOptions } from "./reader.ts";
import { countLineEnds } from "./text.ts";

/** Feeds a parser a whole input, and adds the way out to its errors. */
export async function parseStream(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  parser: Parser,
  afterChunk?: () => Promise<void>,
): Promise<void> {
  let isEmpty = true;
  try {
    for await (const chunk of asUtf8(chunks, options.encoding)) {
      isEmpty &&= chunk.length === 0;
      parser.push(chunk);
      await afterChunk?.();
    }
    parser.end();
  } catch (error) {
    const advice = error instanceof TriePackError && adviceOn(error, options, isEmpty);
    if (!advice) throw error;
    throw new ConvertError(notice`${error.message}; ${advice}`, undefined, { cause: error });
  }
}

function adviceOn(
  error: TriePackError,
  { guessed }: ReadOptions,
  isEmpty: boolean,
): Notice | string | undefined {
  if (error.code === "INVALID_UTF8") return NAME_THE_ENCODING;
  if (!(error instanceof JsonSyntaxError)) return undefined;
  const [lines, csv, tsv, jsonl] = ["lines", "csv", "tsv", "jsonl"].map((kind) =>
    option("kind", kind)
  );
  if (error.reason === "second record") return notice`for a record on each line, use ${jsonl}`;
  if (error.reason === "cut off" && !isEmpty) return "the input may be cut off: get all of it";
  return guessed ? notice`if it is not JSON, use ${lines}, ${csv}, ${tsv} or ${jsonl}` : undefined;
}

/** The children of a document's root, one at a time. */
export class JsonChildren {
  /** The child at hand. */
  readonly record: JsonRecord;
  readonly #options: ReadOptions;
  #parser!: Parser;
  #index: number = 0;

  constructor(options: ReadOptions, keepOrder: boolean) {
    this.#options = options;
    this.record = new JsonRecord(keepOrder, 1, (state) => this.#badChild(state));
  }

  /** `OBJECT`, `ARRAY` or `SCALAR`. */
  get root(): number {
    return this.record.tape.kinds.items[0];
  }

  forEach(chunks: AsyncIterable<Uint8Array>, take: () => void): Promise<void> {
    const { tape } = this.record;
    const onValue = (): void => {
      if (tape.depth > 1) return;
      take();
      tape.clear(1);
      this.#index++;
    };
    this.#parser = new Parser(tape, { onValue, form: this.#options.form });
    return parseStream(chunks, this.#options, this.#parser);
  }

  #badChild(state: Notice | string): Error {
    const { line } = this.#parser.position;
    const child = this.root === ARRAY ? `item [${this.#index}]` : `member ${this.#index + 1}`;
    return new ConvertError(
      notice`Cannot read ${child}, which ends in line ${line}: ${state}`,
      line,
    );
  }
}

/**
 * An input as UTF-8 with no byte-order mark. The parser checks UTF-8 itself, so that is passed on
 * as it is. A document may be one endless line, so no other is cut at line ends either.
 */
async function* asUtf8(
  chunks: AsyncIterable<Uint8Array>,
  asked: string | undefined,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let transcoder: Transcoder | undefined;
  const start = (bytes: Uint8Array): Uint8Array => {
    const { encoding, markBytes } = detectEncoding(bytes, asked);
    if (encoding !== "utf-8") transcoder = new Transcoder(encoding);
    head = undefined;
    return bytes.subarray(markBytes);
  };
  for await (let chunk of chunks) {
    if (head) {
      head = concat([head, chunk]);
      if (head.length < SAMPLE_BYTES) continue;
      chunk = start(head);
    }
    yield transcoder?.transcode(chunk, true) ?? chunk;
  }
  const rest = head ? start(head) : new Uint8Array(0);
  yield transcoder?.transcode(rest, false) ?? rest;
}

/** A strict decoder says that bytes are bad, but not where. A lenient one beside it shows that. */
class Transcoder {
  readonly #strict: TextDecoder;
  readonly #lenient: TextDecoder;
  readonly #encoder: TextEncoder = new TextEncoder();
  #line: number = 1;
  #endedInCr: boolean = false;

  constructor(encoding: string) {
    this.#strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    this.#lenient = new TextDecoder(encoding, { ignoreBOM: true });
  }

  transcode(bytes: Uint8Array, hasMore: boolean): Uint8Array {
    // Unless it streams, Node takes windows-1252 for Latin-1.
    const text = this.#lenient.decode(bytes, { stream: true });
    if (this.#endedInCr && text[0] === "\n") this.#line--;
    try {
      this.#strict.decode(bytes, { stream: hasMore });
    } catch {
      const name = this.#strict.encoding.replace("utf", "UTF");
      const line = this.#line + countLineEnds(text.split("\ufffd", 1)[0]);
      throw badLine(line, notice`it is not ${name}; ${NAME_THE_ENCODING}`);
    }
    this.#line += countLineEnds(text);
    if (text !== "") this.#endedInCr = text.endsWith("\r");
    return this.#encoder.encode(text);
  }
}
