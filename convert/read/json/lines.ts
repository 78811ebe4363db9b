// Parses a JSON value on each line.

import { TriePackError } from "../../../bitstream/error.ts";
import { ByteList } from "../../../core/internal.ts";
import { JsonSyntaxError, OBJECT, Parser, type ParserOptions } from "../../../json/internal.ts";
import { badLine, type Notice, notice, option } from "../../notice.ts";
import { countLineEnds, eachLine, isFence, type Passage, readPassages } from "../text.ts";
import { JsonRecord, type RecordOptions, type RecordSource } from "./record.ts";

export interface JsonLinesOptions extends RecordOptions, Omit<ParserOptions, "onValue"> {
  readonly encoding?: string;
  /** Whether the input could be read as one whole document instead. */
  readonly mayBeDocument: boolean;
}

const OPEN_BRACKET = /^\s*\[/;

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
    for await (const passage of readPassages(chunks, this.#encoding)) {
      eachLine(passage, (text, line) => {
        this.line = line;
        this.#parse(text, passage);
        take();
      });
    }
  }

  #parse(text: string, passage: Passage): void {
    this.#count++;
    this.#bytes.length = 0;
    this.#bytes.appendText(text);
    try {
      this.#parser.parse(this.#bytes.view());
    } catch (error) {
      if (!(error instanceof TriePackError)) throw error;
      this.#checkKind(text);
      const state = error.message.replace("Cannot parse JSON: ", "").replace("line 1, ", "");
      this.record.fail(notice`${state}${this.#advice(error, passage)}`);
    }
    if (this.record.tape.kinds.items[0] !== OBJECT) {
      this.#checkKind(text);
      this.record.fail(notice`it is not a JSON object${this.#documentAdvice}`);
    }
  }

  /** Names the cause of a bad line, if it shows that the input is another kind of text. */
  #checkKind(text: string): void {
    if (isFence(text)) this.record.fail("it is a Markdown code fence, so remove it");
    if (this.#count > 1 || !OPEN_BRACKET.test(text)) return;
    const wayOut = this.#documentAdvice || "; write each of its items on a line of its own";
    this.record.fail(notice`it is not a JSON object, but the start of a JSON array${wayOut}`);
  }

  #advice(error: TriePackError, passage: Passage): Notice | string {
    if (!(error instanceof JsonSyntaxError)) return "";
    const hasLineEnd = this.line < passage.line + countLineEnds(passage.text);
    if (error.reason === "cut off" && !hasLineEnd) {
      return "; the last line is not whole, so the input may be cut off: get all of it, or " +
        "remove that line";
    }
    const orDocument = error.reason === "cut off" && this.#count === 1 ? this.#documentAdvice : "";
    return notice`; JSON Lines has one whole object on each line${orDocument}`;
  }
}
