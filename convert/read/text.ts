// The one place where an input's bytes become text.

import { LONGEST_STRING } from "../../core/internal.ts";
import { badLine, notice } from "../notice.ts";
import { concat, sliced } from "./chunks.ts";
import { detectEncoding, NAME_THE_ENCODING, newDecoder } from "./encoding.ts";

/** Whole lines of an input, with their line ends. */
export interface Passage {
  readonly text: string;
  /** The number of its first line, from 1. */
  readonly line: number;
}

export const LINE_END = /\r\n|\n|\r/;

const LF = 0x0a;
const CR = 0x0d;
const COMMA = 0x2c;

/** Enough to tell an encoding by, unless a line end comes first. */
const HEAD_BYTES = 64;

/** A passage is no longer, but for the part of its first line that came before. */
const PASSAGE_BYTES = 1 << 16;

/** DOS ends a file with this, and some exports still do. */
const END_OF_FILE = "\x1a";

/**
 * Decodes bytes as they arrive. They are cut only at line ends, where no character is split in any
 * encoding, so each passage decodes alone and a bad byte can be traced to its line, which
 * `TextDecoderStream` cannot do. Text that may be one endless line is cut `atCommas` too.
 */
export async function* readPassages(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  encoding?: string,
  { atCommas = false }: { atCommas?: boolean } = {},
): AsyncGenerator<Passage> {
  let decoder: LineDecoder | undefined;
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  const start = (head: Uint8Array): Uint8Array => {
    const found = detectEncoding(head, encoding);
    decoder = new LineDecoder(found.encoding);
    held = [];
    return head.subarray(found.markBytes);
  };

  let odd: Uint8Array = new Uint8Array(0);
  for await (let chunk of sliced(chunks, PASSAGE_BYTES)) {
    if (!decoder) {
      held = [chunk = concat([...held, chunk])];
      if (chunk.length < HEAD_BYTES && !chunk.includes(LF)) continue;
      chunk = start(chunk);
    }
    // Half a UTF-16 unit waits for its other half, so that every chunk starts on a unit.
    if (odd.length > 0) chunk = concat([odd, chunk]);
    odd = chunk.subarray(chunk.length - chunk.length % decoder!.unitBytes);
    chunk = chunk.subarray(0, chunk.length - odd.length);
    const cut = decoder!.lastCut(chunk, atCommas);
    if (cut > 0) {
      yield decoder!.decode(concat([...held, chunk.subarray(0, cut)]));
      held = [];
      heldBytes = 0;
    }
    held.push(chunk.subarray(cut));
    if ((heldBytes += chunk.length - cut) > LONGEST_STRING) {
      throw badLine(decoder!.line, `it is longer than the limit of ${LONGEST_STRING} bytes`);
    }
  }
  const rest = decoder ? concat([...held, odd]) : start(concat(held));
  if (rest.length === 0) return;
  const last = decoder!.decode(rest);
  yield /^[\r\n]?$/.test(last.text.slice(-2, -1)) && last.text.endsWith(END_OF_FILE)
    ? { ...last, text: last.text.slice(0, -1) }
    : last;
}

/** Calls back with each line that is not blank. */
export function eachLine(passage: Passage, take: (text: string, line: number) => void): void {
  const lines = passage.text.split(passage.text.includes("\r") ? LINE_END : "\n");
  for (let i = 0; i < lines.length; i++) {
    if (isFilled(lines[i])) take(lines[i], passage.line + i);
  }
}

/** Whether text is more than white space. */
export function isFilled(text: string): boolean {
  return text !== "" && (isGraphic(text.charCodeAt(0)) || text.trim() !== "");
}

/** Whether a line opens or closes a block of code in Markdown, as around text from a chat or wiki. */
export function isFence(line: string): boolean {
  return /^\s*```+[ \w-]*$/.test(line);
}

/** Whether text has white space at an end. */
export function isPadded(text: string): boolean {
  if (text === "" || isGraphic(text.charCodeAt(0)) && isGraphic(text.charCodeAt(text.length - 1))) {
    return false;
  }
  return text.trim().length < text.length;
}

/** Whether a code unit is ASCII that leaves a mark: a quick proof that it is no white space. */
function isGraphic(unit: number): boolean {
  return unit > 0x20 && unit < 0x7f;
}

/** The text after the first `count` lines. */
export async function* skipLines(
  passages: AsyncIterable<Passage>,
  count: number,
): AsyncGenerator<Passage> {
  for await (const passage of passages) {
    if (passage.line > count) yield passage;
    else if (passage.line + countLineEnds(passage.text) > count) yield fromLine(passage, count + 1);
  }
}

/** A passage from one of its lines on. */
export function fromLine({ text, line }: Passage, first: number): Passage {
  const lineEnds = /\r\n?|\n|$/g;
  for (let at = line; at < first; at++) lineEnds.test(text);
  return { text: text.slice(lineEnds.lastIndex), line: first };
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf("\n", at + 1)) >= 0;) count++;
  for (let at = -1; (at = text.indexOf("\r", at + 1)) >= 0;) if (text[at + 1] !== "\n") count++;
  return count;
}

class LineDecoder {
  readonly unitBytes: number;
  /** The number of the next passage's first line. */
  line: number = 1;
  readonly #decode: (bytes: Uint8Array) => string;

  constructor(private readonly encoding: string) {
    this.unitBytes = encoding.startsWith("utf-16") ? 2 : 1;
    this.#decode = newDecoder(encoding);
  }

  /** Where the last line starts, or with `atCommas` a later place after a comma; else 0. */
  lastCut(bytes: Uint8Array, atCommas: boolean): number {
    // Only in this encoding can the byte of a comma be part of another character.
    const mark = atCommas && this.encoding !== "iso-2022-jp" ? COMMA : LF;
    const step = this.unitBytes;
    let at = bytes.length;
    while (at > 0 && this.#unitAt(bytes, at - step) !== mark && !this.#startsLine(bytes, at)) {
      at -= step;
    }
    return at;
  }

  decode(bytes: Uint8Array): Passage {
    const line = this.line;
    const text = this.#tryDecode(bytes) ?? this.#blame(bytes);
    this.line += countLineEnds(text);
    return { text, line };
  }

  #blame(bytes: Uint8Array): never {
    let line = this.line;
    let start = 0;
    for (let at = this.unitBytes; at < bytes.length; at += this.unitBytes) {
      if (!this.#startsLine(bytes, at)) continue;
      if (this.#tryDecode(bytes.subarray(start, at)) === undefined) break;
      start = at;
      line++;
    }
    const name = this.encoding.replace("utf", "UTF");
    if (this.#endsInCharacter(bytes.subarray(start))) {
      const state = `it ends inside a character of ${name}, so the input may be cut off`;
      throw badLine(line, notice`${state}; if it is whole, ${NAME_THE_ENCODING}`);
    }
    throw badLine(line, notice`it is not ${name}; ${NAME_THE_ENCODING}`);
  }

  /** Whether bytes that do not decode would be right if more came. */
  #endsInCharacter(bytes: Uint8Array): boolean {
    try {
      new TextDecoder(this.encoding, { fatal: true }).decode(bytes, { stream: true });
      return true;
    } catch {
      return false;
    }
  }

  /** A CR at the very end starts no line yet, since an LF may follow it. */
  #startsLine(bytes: Uint8Array, at: number): boolean {
    const before = this.#unitAt(bytes, at - this.unitBytes);
    return before === LF || (before === CR && at < bytes.length && this.#unitAt(bytes, at) !== LF);
  }

  #unitAt(bytes: Uint8Array, at: number): number {
    if (this.unitBytes === 1) return bytes[at];
    const [high, low] = this.encoding === "utf-16be" ? [at, at + 1] : [at + 1, at];
    return bytes[high] << 8 | bytes[low];
  }

  #tryDecode(bytes: Uint8Array): string | undefined {
    try {
      return this.#decode(bytes);
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }
}
