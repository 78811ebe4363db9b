import {
  type Automaton,
  MAX_POINT,
  pointAt,
  pointLength,
  type Search,
} from "../../core/internal.ts";

// In a document's keys, a name ends at a dot or a bracket, unless a backslash comes before it.
const DOT = 0x2e;
const BRACKET = 0x5b;
const BACKSLASH = 0x5c;

const FIRST_LEAD = 0xc2;
const LAST_LEAD = 0xf4;
const FIRST_TRAIL = 0x80;
const LAST_TRAIL = 0xbf;
/** An automaton may name many points before one that it takes. After this many, assume one. */
const MAX_TRIES = 8;

/** Asks a search's automaton about prefixes of the file's keys, which may end within a character. */
export class PrefixFilter {
  readonly #automaton: Automaton;
  /** If the search is of an object's member names: what comes before each in the file's keys. */
  readonly #memberPrefix: Uint8Array | undefined;

  constructor({ automaton, cursor }: Search) {
    this.#automaton = automaton;
    this.#memberPrefix = cursor.memberPrefix;
  }

  get isOfMembers(): boolean {
    return this.#memberPrefix !== undefined;
  }

  /** Whether the search may want a key that has this prefix, and then a byte in this range. */
  allows(prefix: readonly number[], low: number, high: number): boolean {
    const path = this.#memberPrefix;
    if (path === undefined) return this.#allowsText(prefix, low, high);
    if (prefix.some((byte, i) => i < path.length && byte !== path[i])) return false;
    if (prefix.length < path.length) return isWithin(path[prefix.length], low, high);

    const name: number[] = [];
    for (let at = path.length; at < prefix.length; at++) {
      if (prefix[at] === DOT || prefix[at] === BRACKET) return this.accepts(name);
      if (prefix[at] === BACKSLASH && ++at === prefix.length) break;
      name.push(prefix[at]);
    }
    const mayEnd = isWithin(DOT, low, high) || isWithin(BRACKET, low, high);
    if (mayEnd && this.accepts(name)) return true;
    const mayEscape = isWithin(BACKSLASH, low, high);
    return this.#allowsText(name, low, high) ||
      mayEscape && [DOT, BRACKET].some((byte) => this.#allowsText(name, byte, byte));
  }

  /** Whether the search wants this very key, or name. */
  accepts(text: readonly number[]): boolean {
    const state = this.#follow(text);
    return state?.rest.length === 0 && this.#automaton.accepts(state.points);
  }

  #allowsText(text: readonly number[], low: number, high: number): boolean {
    const state = this.#follow(text);
    if (state === undefined || low > high) return false;
    const { points, rest } = state;
    const last = boundingPoint([...rest, high], LAST_TRAIL);
    let point = boundingPoint([...rest, low], FIRST_TRAIL);
    for (let tries = 0; point <= last; point = this.#automaton.above(points, point)) {
      if (this.#automaton.step(points, point) || ++tries === MAX_TRIES) return true;
    }
    return false;
  }

  /** Steps through the whole characters, and gives how many there are and the bytes left over. */
  #follow(text: readonly number[]): { points: number; rest: number[] } | undefined {
    const bytes = Uint8Array.from(text);
    for (let points = 0, at = 0;; points++) {
      const point = at < bytes.length ? pointAt(bytes, at, bytes.length) : -1;
      if (point < 0) return { points, rest: text.slice(at) };
      if (!this.#automaton.step(points, point)) return undefined;
      at += pointLength(point);
    }
  }
}

function isWithin(byte: number, low: number, high: number): boolean {
  return low <= byte && byte <= high;
}

/** The lowest or highest code point whose UTF-8 starts so, by the byte that fills the rest. */
function boundingPoint(start: readonly number[], fill: number): number {
  const [lead] = start;
  if (lead < FIRST_TRAIL) return lead;
  if (lead < FIRST_LEAD) return fill === FIRST_TRAIL ? FIRST_TRAIL : FIRST_TRAIL - 1;
  if (lead > LAST_LEAD) return fill === FIRST_TRAIL ? MAX_POINT + 1 : MAX_POINT;
  const length = Math.clz32(~lead << 24);
  let point = lead & 0x7f >> length;
  for (let i = 1; i < length; i++) {
    point = point << 6 | Math.min(Math.max(start[i] ?? fill, FIRST_TRAIL), LAST_TRAIL) & 0x3f;
  }
  return Math.min(point, MAX_POINT);
}
