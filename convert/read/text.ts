// The one place where an input's bytes become text.

import { detectEncoding, NAME_THE_ENCODING } from "./encoding.ts";

/** Whole lines of an input, with their line ends. */
export interface Passage {
  readonly text: string;
  /** The number of its first line, from 1. */
  readonly line: number;
}

export const LINE_END = /\r\n|\n|\r/;

const LF = 0x0a;
const CR = 0x0d;

/** Enough to tell an encoding by, unless a line end comes first. */
const HEAD_BYTES = 64;

/**
 * Decodes bytes as they arrive. They are cut only at line ends, where no character is split in any
 * encoding, so each passage decodes alone and a bad byte can be traced to its line.
 */
export async function* readPassages(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  encoding?: string,
): AsyncGenerator<Passage> {
  let decoder: LineDecoder | undefined;
  let held: Uint8Array[] = [];
  const start = (head: Uint8Array): Uint8Array => {
    const found = detectEncoding(head, encoding);
    decoder = new LineDecoder(found.encoding);
    held = [];
    return head.subarray(found.markBytes);
  };

  let odd: Uint8Array = new Uint8Array(0);
  for await (let chunk of chunks) {
    if (!decoder) {
      held = [chunk = concat([...held, chunk])];
      if (chunk.length < HEAD_BYTES && !chunk.includes(LF)) continue;
      chunk = start(chunk);
    }
    // Half a UTF-16 unit waits for its other half, so that every chunk starts on a unit.
    if (odd.length > 0) chunk = concat([odd, chunk]);
    odd = chunk.subarray(chunk.length - chunk.length % decoder!.unitBytes);
    chunk = chunk.subarray(0, chunk.length - odd.length);
    const cut = decoder!.lastLineStart(chunk);
    if (cut > 0) {
      yield decoder!.decode(concat([...held, chunk.subarray(0, cut)]));
      held = [];
    }
    held.push(chunk.subarray(cut));
  }
  const rest = decoder ? concat([...held, odd]) : start(concat(held));
  if (rest.length > 0) yield decoder!.decode(rest);
}

/** Calls back with each line that is not blank. */
export function eachLine(passage: Passage, take: (text: string, line: number) => void): void {
  const lines = passage.text.split(passage.text.includes("\r") ? LINE_END : "\n");
  for (let i = 0; i < lines.length; i++) {
    if (lines[i].trim() !== "") take(lines[i], passage.line + i);
  }
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf("\n", at + 1)) >= 0;) count++;
  for (let at = -1; (at = text.indexOf("\r", at + 1)) >= 0;) if (text[at + 1] !== "\n") count++;
  return count;
}

/** A fault in one line of an input. `state` may be another error's whole message. */
export function badLine(line: number, state: string): Error {
  return new Error(`Cannot read line ${line}: ${state.replace(/^Cannot /, "cannot ")}`);
}

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

class LineDecoder {
  readonly unitBytes: number;
  readonly #decoder: TextDecoder;
  #line: number = 1;

  constructor(private readonly encoding: string) {
    this.unitBytes = encoding.startsWith("utf-16") ? 2 : 1;
    // The file's own mark is already gone, and a U+FEFF that starts a later passage is text.
    this.#decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  }

  /** Where the last line starts, or 0. */
  lastLineStart(bytes: Uint8Array): number {
    let at = bytes.length;
    while (at > 0 && !this.#startsLine(bytes, at)) at -= this.unitBytes;
    return at;
  }

  decode(bytes: Uint8Array): Passage {
    const line = this.#line;
    const text = this.#tryDecode(bytes) ?? this.#blame(bytes);
    this.#line += countLineEnds(text);
    return { text, line };
  }

  #blame(bytes: Uint8Array): never {
    let line = this.#line;
    for (let start = 0, at = this.unitBytes; at < bytes.length; at += this.unitBytes) {
      if (!this.#startsLine(bytes, at)) continue;
      if (this.#tryDecode(bytes.subarray(start, at)) === undefined) break;
      start = at;
      line++;
    }
    const name = this.encoding.replace("utf", "UTF");
    throw badLine(line, `it is not ${name}; ${NAME_THE_ENCODING}`);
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
      return this.#decoder.decode(bytes);
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  }
}
