// Parses a JSON value on each line.

import { TriePackError } from "../../../bitstream/error.ts";
import { ByteList } from "../../../core/internal_write.ts";
import { OBJECT } from "../../../json/internal.ts";
import { JsonSyntaxError, Parser, type ParserOptions } from "../../../json/internal_write.ts";
import { badLine, excerpt, type Notice, notice, option } from "../../notice.ts";
import { countLineEnds, eachLine, isFence, type Passage, readPassages } from "../text.ts";
import { JsonRecord, type RecordOptions, type RecordSource } from "./record.ts";

export interface JsonLinesOptions extends RecordOptions, Omit<ParserOptions, "onValue"> {
  readonly encoding?: string;
  /** Whether the input could be read as one whole document instead. */
  readonly mayBeDocument: boolean;
}

const OPEN_BRACKET = /^\s*\[/;
const ONE_A_LINE = "; JSON Lines has one whole object on each line";

export class JsonLines implements RecordSource {
  /** The line at hand, and its number. */
  readonly record: JsonRecord;
  line: number = 0;
  readonly #parser: Parser;
  readonly #bytes: ByteList = new ByteList();
  readonly #documentAdvice: Notice | string;
  readonly #encoding: string | undefined;
  #count: number = 0;

  constructor(options: JsonLinesOptions) {
    this.record = new JsonRecord(options, 0, (state) => badLine(this.line, state));
    this.#parser = new Parser(this.record.tape, options);
    this.#encoding = options.encoding;
    this.#documentAdvice = options.mayBeDocument
      ? notice`; one whole document is read with ${option("kind", "json")}`
      : "";
  }

  /** Calls back for each line that is not blank. It must be an object. */
  async forEach(chunks: AsyncIterable<Uint8Array>, take: () => void): Promise<void> {
    /** A first line that is an array. It is a whole document, unless another line follows. */
    let array: string | undefined;
    for await (const passage of readPassages(chunks, this.#encoding)) {
      eachLine(passage, (text, line) => {
        if (array !== undefined) this.#refuseValue(array);
        this.line = line;
        this.#parse(text, passage);
        if (this.record.tape.kinds.items[0] === OBJECT) take();
        else if (this.#opensArray(text)) array = text;
        else this.#refuseValue(text);
      });
    }
    if (array !== undefined) this.#refuseArray();
  }

  #parse(text: string, passage: Passage): void {
    this.#count++;
    this.#bytes.length = 0;
    this.#bytes.appendText(text);
    try {
      this.#parser.parse(this.#bytes.view());
    } catch (error) {
      if (!(error instanceof TriePackError)) throw error;
      if (isFence(text)) this.record.fail("it is a Markdown code fence, so remove it");
      if (this.#opensArray(text)) this.#refuseArray();
      const state = error.message.replace("Cannot parse JSON: ", "").replace("line 1, ", "");
      this.record.fail(notice`${state}${this.#advice(error, passage)}`);
    }
  }

  #opensArray(text: string): boolean {
    return this.#count === 1 && OPEN_BRACKET.test(text);
  }

  #refuseArray(): void {
    const wayOut = this.#documentAdvice || "; write each of its items on a line of its own";
    this.record.fail(notice`it is not a JSON object, but the start of a JSON array${wayOut}`);
  }

  #refuseValue(text: string): void {
    this.record.fail(`it is not a JSON object, but ${excerpt(text.trim())}${ONE_A_LINE}`);
  }

  #advice(error: TriePackError, passage: Passage): Notice | string {
    if (!(error instanceof JsonSyntaxError)) return "";
    const hasLineEnd = this.line < passage.line + countLineEnds(passage.text);
    if (error.reason === "cut off" && !hasLineEnd) {
      return "; the last line is not whole, so the input may be cut off: get all of it, or " +
        "remove that line";
    }
    const orDocument = error.reason === "cut off" && this.#count === 1 ? this.#documentAdvice : "";
    return notice`${ONE_A_LINE}${orDocument}`;
  }
}
