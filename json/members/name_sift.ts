// Finds the names that a search accepts with the file's own sifter, which is several times faster
// than a move of `NameCursor` for each refusal. That meets names in stored order, so it gathers
// them all and sorts them. Where there are many, it is `NameCursor` that finds the first sooner.

import {
  type Advance,
  type Automaton,
  compareBytes,
  type Cursor,
  END,
  MORE,
  NO_POINT,
  orderBytes,
  pointsOf,
  readKey,
  scanAccepted,
  type Sieve,
  siftBySkips,
} from "../../core/internal.ts";
import { EMPTY_MARK, needsEscape } from "../escapes.ts";
import { BACKSLASH, DOT, isDigit, METADATA, NINE, OPEN, ZERO } from "../layout.ts";
import { type Container, seekItem } from "../read/branch.ts";
import { NameCursor } from "./name_cursor.ts";

/** With more matches than this, the search is left to the cursor. */
const MAX_GATHERED = 256;

/** For a file in memory: it may read much of it before it gives a first name. */
export class SiftingNameCursor extends NameCursor {
  sift(sieve: Sieve): Advance {
    let advance: Advance | undefined;
    return () => {
      if (advance !== undefined) return advance();
      const names = gather(this.object, sieve.automaton.copy());
      advance = names ? visit(this, names, sieve) : siftBySkips(this, sieve);
      return MORE;
    };
  }
}

/** The accepted names in order, or `undefined` if there are too many. */
function gather(object: Container, names: Automaton): Uint8Array[] | undefined {
  const keys = new KeysOfNames(object, names);
  const scan = scanAccepted(object.source.store, keys, () => keys.noteAccepted());
  while (scan() !== END) if (keys.found.size > MAX_GATHERED) return undefined;
  return Array.from(keys.found, (name) => orderBytes(name)).sort(compareBytes);
}

/** Moves a cursor to each name in turn, and brings the sieve to the state that accepts it. */
function visit(cursor: Cursor, names: Uint8Array[], sieve: Sieve): Advance {
  let next = 0;
  return () => {
    const name = names[next++];
    if (name === undefined || !cursor.seek(name, name.length)) return false;
    if (compareBytes(cursor.key.subarray(0, cursor.length), name) !== 0) return MORE;
    return name.every((_, at) => sieve.take(name, at)) && sieve.accepts(name.length) || MORE;
  };
}

// What the last point of a key was, in the low bits of a state.
const LITERAL = 0;
const ESCAPE = 1;
/** In a file without escapes, a `[` that items follow, and perhaps names such as `ids[]`. */
const BRACKET = 2;
const KIND_BITS = 2;
const KIND_MASK = 3;

/**
 * Runs an automaton of names over an object's stored keys. It accepts the key of a scalar. A
 * container it notes when the `.` or `[` after its name comes, and refuses, which passes its keys.
 */
class KeysOfNames implements Automaton {
  readonly found: Set<string> = new Set();
  readonly #object: Container;
  readonly #names: Automaton;
  readonly #isEscaped: boolean;
  readonly #prefix: number[];
  /** For each state past the prefix: how many points the name has, and the kind of the last. */
  readonly #states: number[];
  readonly #points: number[] = [];
  #accepted: number = 0;
  #cursor: Cursor | undefined;

  constructor(object: Container, names: Automaton) {
    this.#object = object;
    this.#names = names;
    this.#isEscaped = object.source.spelling === "escaped";
    this.#prefix = pointsOf(readKey({ key: object.prefix, length: object.at }));
    this.#states = new Array(object.at + 1).fill(0);
  }

  step(n: number, point: number): boolean {
    if (n < this.#prefix.length) return point === this.#prefix[n];
    const length = this.#states[n] >> KIND_BITS;
    let kind = this.#states[n] & KIND_MASK;
    if (kind === ESCAPE) {
      if (point === EMPTY_MARK && length === 0) return this.#enter(n, 0, LITERAL);
      // A name with a lone surrogate has no code points to search.
      if (!needsEscape(point, true)) return false;
      kind = LITERAL;
    } else if (point <= BACKSLASH) {
      if (point === BACKSLASH && this.#isEscaped) return this.#enter(n, length, ESCAPE);
      if (kind === BRACKET && isDigit(point) || n === 0 && point === METADATA) return false;
      const ends = point === DOT || point === OPEN && (this.#isEscaped || this.#isArray(length));
      if (ends && this.#names.accepts(length)) this.found.add(this.#name(length));
      if (ends && (point === DOT || this.#isEscaped)) return false;
      kind = ends ? BRACKET : LITERAL;
    } else kind = LITERAL;
    this.#points[length] = point;
    return this.#names.step(length, point) && this.#enter(n, length + 1, kind);
  }

  above(n: number, point: number): number {
    if (n < this.#prefix.length) return point < this.#prefix[n] ? this.#prefix[n] : NO_POINT;
    const names = this.#names;
    const length = this.#states[n] >> KIND_BITS;
    const kind = this.#states[n] & KIND_MASK;
    if (kind === ESCAPE) return point < EMPTY_MARK ? point + 1 : NO_POINT;
    const next = names.above(
      length,
      kind === BRACKET && point >= ZERO ? Math.max(point, NINE) : point,
    );
    if (point >= BACKSLASH) return next;
    if (point < OPEN && names.accepts(length)) return Math.min(next, point < DOT ? DOT : OPEN);
    const mayEscape = this.#isEscaped && next > BACKSLASH &&
      (length === 0 || point >= 0 && names.above(length, -1) <= BACKSLASH);
    return mayEscape ? BACKSLASH : next;
  }

  accepts(n: number): boolean {
    if (n < this.#prefix.length || (this.#states[n] & KIND_MASK) === ESCAPE) return false;
    return this.#names.accepts(this.#accepted = this.#states[n] >> KIND_BITS);
  }

  copy(): KeysOfNames {
    return new KeysOfNames(this.#object, this.#names.copy());
  }

  /** Notes the name of the scalar whose key has just been accepted. */
  noteAccepted(): void {
    this.found.add(this.#name(this.#accepted));
  }

  #enter(n: number, length: number, kind: number): true {
    this.#states[n + 1] = length << KIND_BITS | kind;
    return true;
  }

  #name(length: number): string {
    let name = "";
    for (let i = 0; i < length; i++) name += String.fromCodePoint(this.#points[i]);
    return name;
  }

  #isArray(length: number): boolean {
    const { prefix, at, source } = this.#object;
    const path = orderBytes(readKey({ key: prefix, length: at }) + this.#name(length), 2);
    return seekItem(this.#cursor ??= source.store.cursor(), path, path.length - 2);
  }
}
