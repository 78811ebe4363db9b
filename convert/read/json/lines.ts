// Parses a JSON value on each line.

import { TriePackError } from "../../../bitstream/error.ts";
import { ByteList } from "../../../core/internal.ts";
import { JsonSyntaxError, OBJECT, Parser, type ParserOptions } from "../../../json/internal.ts";
import { badLine, type Notice, notice, option } from "../../notice.ts";
import { countLineEnds, eachLine, type Passage } from "../text.ts";
import { JsonRecord } from "./record.ts";

export interface JsonLinesOptions extends Omit<ParserOptions, "onValue"> {
  readonly keepOrder: boolean;
  /** Whether the input could be read as one whole document instead. */
  readonly mayBeDocument: boolean;
}

export class JsonLines {
  /** The line at hand, and its number. */
  readonly record: JsonRecord;
  line: number = 0;
  readonly #parser: Parser;
  readonly #bytes: ByteList = new ByteList();
  readonly #documentAdvice: Notice | string;
  #count: number = 0;

  constructor(options: JsonLinesOptions) {
    this.record = new JsonRecord(options.keepOrder, 0, (state) => badLine(this.line, state));
    this.#parser = new Parser(this.record.tape, options);
    this.#documentAdvice = options.mayBeDocument
      ? notice`; one whole document is read with ${option("kind", "json")}`
      : "";
  }

  /** Calls back for each line that is not blank. It must be an object. */
  async forEach(passages: AsyncIterable<Passage>, take: () => void): Promise<void> {
    for await (const passage of passages) {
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
      const state = error.message.replace("Cannot parse JSON: ", "").replace("line 1, ", "");
      this.record.fail(notice`${state}${this.#advice(error, passage)}`);
    }
    if (this.record.tape.kinds.items[0] !== OBJECT) {
      this.record.fail(notice`it is not a JSON object${this.#documentAdvice}`);
    }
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
