// The body of an answer. A route can return nothing else, and text gets into it only by being
// counted, so no route can send more than the cap.

import { tooMuch } from "./refusals.ts";

/**
 * The first entry may pass the cap by one stored value and this many bytes, so that a value of any
 * size can be had, and a record that only just fits is not refused for its key.
 */
const FIRST_ENTRY_SLACK = 1 << 18;

const NOT_ASCII = /[\u0080-\uffff]/;

export class Answer {
  /** Whether it has only what had been found when a cap was reached. */
  hasStoppedEarly: boolean = false;
  readonly #maxBytes: number;
  readonly #entries: string[] = [];
  #bytes: number = 0;
  #listName: string | undefined;
  #next: string | undefined;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** The number of entries. */
  get length(): number {
    return this.#entries.length;
  }

  /** The size of the entries as UTF-8, with their commas. */
  get bytes(): number {
    return this.#bytes;
  }

  get isFull(): boolean {
    return this.#bytes >= this.#maxBytes;
  }

  /**
   * Whether there is room for an entry of so many bytes, of which `storedBytes` are one stored value.
   * It throws if there is none for the first entry, since there is then nothing to show.
   */
  hasRoomFor(bytes: number, storedBytes: number): boolean {
    if (this.length > 0) return this.#bytes + bytes <= this.#maxBytes;
    if (bytes - storedBytes <= this.#maxBytes + FIRST_ENTRY_SLACK) return true;
    throw tooMuch(`${this.#maxBytes} bytes`);
  }

  /** Adds the JSON text of an entry if there is room. `stored` is its part that is a stored value. */
  add(json: string, stored: string = ""): boolean {
    const bytes = utf8Length(json) + ",".length;
    if (!this.hasRoomFor(bytes, bytes > this.#maxBytes ? utf8Length(stored) : 0)) return false;
    this.#bytes += bytes;
    this.#entries.push(json);
    return true;
  }

  /** Makes one entry the whole body. */
  only(json: string): this {
    this.add(json);
    return this;
  }

  /** Makes the body an object that lists the entries under a name. `next` is a page's, and short. */
  asList(name: string, next?: string): this {
    this.#listName = name;
    this.#next = next;
    return this;
  }

  json(): string {
    if (this.#listName === undefined) return this.#entries[0];
    const next = this.#next === undefined ? "" : `,"next":${JSON.stringify(this.#next)}`;
    const stopped = this.hasStoppedEarly ? ',"stoppedEarly":true' : "";
    return `{"${this.#listName}":[${this.#entries.join(",")}]${next}${stopped}}`;
  }
}

/** JSON text has no lone surrogate, so each surrogate is half of a character of four bytes. */
function utf8Length(json: string): number {
  let bytes = json.length;
  for (let i = json.search(NOT_ASCII); i >= 0 && i < json.length; i++) {
    const unit = json.charCodeAt(i);
    if (unit >= 0x80) bytes += unit < 0x800 || unit >= 0xd800 && unit <= 0xdfff ? 1 : 2;
  }
  return bytes;
}
