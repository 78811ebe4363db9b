import { fromLine, type Passage } from "./text.ts";

/** The next lines of an input, to judge it by. */
export interface Window extends Passage {
  /** Whether nothing follows them. */
  readonly isLast: boolean;
}

/** Passages that can be looked at before they are read. */
export class Lookahead {
  readonly #source: AsyncIterator<Passage>;
  #held: Passage | undefined;

  constructor(passages: AsyncIterable<Passage>) {
    this.#source = passages[Symbol.asyncIterator]();
  }

  /**
   * The lines that start in the next `length` characters. They do not depend on how the input was
   * cut into chunks, so a file and a pipe are judged alike.
   */
  async peek(length: number): Promise<Window> {
    let { text, line } = await this.next() ?? { text: "", line: 1 };
    for (let more; text.length <= length && (more = await this.next());) text += more.text;
    const lineEnd = /\r\n?|\n|$/g;
    lineEnd.lastIndex = Math.min(length - 1, text.length);
    lineEnd.test(text);
    if (lineEnd.lastIndex === text.length) text += (await this.next())?.text ?? "";
    this.putBack({ text, line });
    return {
      text: text.slice(0, lineEnd.lastIndex),
      line,
      isLast: lineEnd.lastIndex === text.length,
    };
  }

  async next(): Promise<Passage | undefined> {
    const held = this.#held;
    this.#held = undefined;
    if (held) return held;
    const { done, value } = await this.#source.next();
    return done ? undefined : value;
  }

  /** Leaves out the lines before this one, which `peek` must have shown. */
  skipTo(line: number): void {
    this.#held &&= fromLine(this.#held, line);
  }

  /** Returns what `next` last gave, or the end of it. */
  putBack(passage: Passage): void {
    this.#held = passage;
  }

  /** Lets go of the input, as leaving a `for await` would. */
  async close(): Promise<void> {
    await this.#source.return?.();
  }
}
