import {
  encodeUtf8,
  MAX_BYTES_PER_UNIT,
  MAX_KEY_BYTES,
  orderBytes,
  withRoom,
} from "../../core/internal.ts";
import { needsEscape, writeEscaped } from "../escapes.ts";
import {
  ARRAY,
  BACKSLASH,
  DOT,
  isPlain,
  MAX_INDEX_BYTES,
  MAX_INDEX_DIGITS,
  METADATA,
  OBJECT,
  OPEN,
  QUOTE,
  SCALAR,
  writeIndex,
} from "../layout.ts";
import { type Step, stepsOf } from "../path.ts";
import type { JsonPath } from "../types.ts";
import { nameEnd } from "./key_steps.ts";
import type { Source } from "./source.ts";

const MAX_ASCII = 0x7f;
const INDEX_BOUND = 10 ** MAX_INDEX_DIGITS;
/** From this length on, a call of `TextEncoder` costs less than a loop. */
const LONG_PATH = 40;

let encoder: TextEncoder | undefined;

/**
 * Spells paths as one file's keys, in a buffer that it reuses. Each method returns the key's
 * length, or a negative number if the file cannot hold such a key.
 */
export class PathKey {
  bytes: Uint8Array = new Uint8Array(256);
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  ofPath(path: JsonPath): number {
    const length = typeof path === "string" ? this.#copy(path) : -1;
    return length > 0 ? length : this.ofSteps(stepsOf(path));
  }

  ofSteps(steps: readonly Step[]): number {
    const { root, spelling } = this.#source;
    const first = steps[0];
    if (root !== (first === undefined ? SCALAR : typeof first === "number" ? ARRAY : OBJECT)) {
      return -1;
    }
    if (spelling === "flat") return steps.length === 1 ? this.ofText(first as string, 0) : -1;
    let at = 0;
    for (let i = 0; i < steps.length && at >= 0; i++) {
      if (i > 0 && typeof steps[i] === "string") this.bytes[at++] = DOT;
      at = this.ofStep(steps[i], at);
    }
    return at;
  }

  /** Writes a name or an index after the first `at` bytes. */
  ofStep(step: Step, at: number): number {
    if (typeof step === "string") return this.#reserve(at, step.length) ? this.#name(step, at) : -1;
    return step < INDEX_BOUND && this.#reserve(at, 0) ? writeIndex(step, this.bytes, at) : -1;
  }

  /** Writes text as it is, after the first `at` bytes. */
  ofText(text: string, at: number): number {
    const end = this.#reserve(at, text.length) ? encodeUtf8(text, this.bytes, at) : -1;
    return end - at === text.length || text.isWellFormed() ? end : -1;
  }

  /**
   * Most paths are their own key, and are copied without being parsed; for the rest this gives -1.
   * A malformed path then finds no value, and is reported by the search for a container after it.
   */
  #copy(path: string): number {
    // Three searches for one character each are faster than one for any of three.
    if (path.includes('"')) return this.#copyQuoted(path);
    if (path.includes("\\") || path.includes("\x01")) return -1;
    if (this.#source.spelling === "flat" && (path.includes(".") || path.includes("["))) return -1;
    if (path.length < LONG_PATH) return this.ofText(path, 0);
    const fits = this.#reserve(0, path.length);
    // Only ASCII keeps its length. Other text may hold a lone surrogate, which this would replace.
    const isAscii = fits &&
      (encoder ??= new TextEncoder()).encodeInto(path, this.bytes).written === path.length;
    return isAscii ? path.length : this.ofText(path, 0);
  }

  /** As `#copy`, for an ASCII path whose quoted names, such as `["a.b"]`, have no backslash. */
  #copyQuoted(path: string): number {
    const { length } = path;
    if (this.#source.spelling !== "escaped" || !this.#reserve(0, length)) return -1;
    const { bytes } = this;
    let at = 0;
    for (let i = 0; i < length; i++) {
      let unit = path.charCodeAt(i);
      if (unit !== OPEN || i + 1 === length || path.charCodeAt(i + 1) !== QUOTE) {
        if (!isPlain(bytes[at++] = unit)) return -1;
        continue;
      }
      if (i > 0) bytes[at++] = DOT;
      const close = path.indexOf('"]', i += 2);
      if (close <= i) return -1;
      for (; i < close; i++) {
        if (!isPlain(unit = path.charCodeAt(i))) return -1;
        if (needsEscape(unit, false)) bytes[at++] = BACKSLASH;
        bytes[at++] = unit;
      }
      // Anything but a new step would run on into the name.
      if (++i + 1 < length && path[i + 1] !== "." && path[i + 1] !== "[") return -1;
    }
    return at;
  }

  #name(name: string, start: number): number {
    const bytes = this.bytes;
    let at = start;
    for (let i = 0; i < name.length; i++) {
      const unit = name.charCodeAt(i);
      if (unit > MAX_ASCII) return this.#unusualName(name, start);
      if (needsEscape(unit, i === 0)) {
        if (this.#source.spelling !== "escaped") return this.#unusualName(name, start);
        bytes[at++] = BACKSLASH;
      }
      bytes[at++] = unit;
    }
    return name === "" ? this.#unusualName(name, start) : at;
  }

  #unusualName(name: string, at: number): number {
    if (this.#source.spelling === "escaped") {
      const bytes = orderBytes(name);
      const fits = this.#reserve(at, bytes.length);
      return fits ? writeEscaped(bytes, 0, bytes.length, this.bytes, at) : -1;
    }
    if (at === 0 && name.charCodeAt(0) === METADATA) return -1;
    const end = this.ofText(name, at);
    return nameEnd(this.bytes, at, end, "bare") === end ? end : -1;
  }

  /** Makes room for text of `units` or an index, and 2 bytes more, unless no key is that long. */
  #reserve(at: number, units: number): boolean {
    const needed = at + units * MAX_BYTES_PER_UNIT + MAX_INDEX_BYTES + 2;
    if (needed <= this.bytes.length) return true;
    if (at + units > MAX_KEY_BYTES) return false;
    this.bytes = withRoom(this.bytes, needed);
    return true;
  }
}
