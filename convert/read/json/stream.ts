// Parses one JSON document as it arrives.

import { TriePackError } from "../../../bitstream/error.ts";
import { ARRAY, JsonSyntaxError, Parser } from "../../../json/internal.ts";
import { ConvertError, type Notice, notice, option } from "../../notice.ts";
import { NAME_THE_ENCODING } from "../encoding.ts";
import type { ReadOptions } from "../reader.ts";
import { JsonRecord } from "./record.ts";
import { asUtf8 } from "./transcode.ts";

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
