import type { Key, TypedValue } from "../../core/mod.ts";
import type { Random } from "../support/random.ts";

/** Small enough that a few hundred entries are sorted in many runs, and spilled. */
export const TINY = ["--memory", "64K", "--threads", "1"];

/** Letters on either side of `.` and `[`, so that names start one another in every way. */
const BARE = [..."aab-/Z]\0é"];
const BACKSLASHED = [...BARE, "\\", "\\"];
const DOTTED = [...BACKSLASHED, ".", "["];
const AWKWARD = [...DOTTED, "\x01", "\ud800", "\udc00x", "😀", '"'];

const ORDINARY = ["null", "true", "0", "-7", "1.0", "-0", "2.5e-3", '"x"', '""', '"é\\n"'].concat(
  ["9223372036854775807", "9223372036854775808", "-9223372036854775808"],
);
const LITERALS = ["{}", "[]", "1e999", "18446744073709551616", '"\\ud800"'];

/** Makes the JSON text of names and values, each generator with its own kinds of difficulty. */
export class JsonMaker {
  readonly #rootLetters: string[];
  readonly #innerLetters: string[];
  readonly #nesting: number;

  constructor(readonly random: Random) {
    this.#rootLetters = random.pick([BARE, BACKSLASHED, DOTTED, AWKWARD]);
    this.#innerLetters = random.pick([BARE, [...BACKSLASHED, "\x01"], AWKWARD]);
    this.#nesting = random.pick([0, 0.05, 0.5, 0.9]);
  }

  name(letters = this.#rootLetters): string {
    const least = letters.includes(".") ? 0 : 1;
    return JSON.stringify(this.random.text(least + this.random.below(3), letters));
  }

  innerName(): string {
    return this.name(this.#innerLetters);
  }

  value(chance = this.#nesting): string {
    const { random } = this;
    if (!random.chance(chance)) return random.pick(ORDINARY);
    if (random.chance(0.15)) return random.pick(LITERALS);
    const isArray = random.chance(0.4);
    const children = Array.from(
      { length: random.below(isArray && random.chance(0.2) ? 14 : 4) },
      () => (isArray ? "" : `${this.innerName()}:`) + this.value(chance / 2),
    );
    return isArray ? `[${children}]` : `{${children}}`;
  }

  members(count = this.random.pick([0, 1, 3, 8, 40, 400])): [name: string, value: string][] {
    return Array.from({ length: count }, () => [this.name(), this.value()]);
  }
}

export const objectOf = (members: string[][]) => `{${members.map((pair) => pair.join(":"))}}`;

export function anyValue(random: Random): TypedValue {
  const float = random.pick([NaN, Infinity, -Infinity, -0, 0, 1, 0.1, 1e21, 5e-324]);
  return random.pick<TypedValue>([
    { type: "null", value: null },
    { type: "bool", value: random.chance(0.5) },
    { type: "int", value: random.pick([-(2n ** 63n), 2n ** 63n - 1n, -1, 0, 1]) },
    { type: "uint", value: random.pick([2n ** 64n - 1n, 2n ** 53n + 1n, 0, 1]) },
    { type: "float32", value: float },
    { type: "float64", value: float },
    { type: "string", value: random.pick(["NaN", "AQ==", "", "1"]) },
    { type: "blob", value: random.pick([Uint8Array.of(1), random.bytes(random.below(5))]) },
  ]);
}

export function anyEntries(random: Random, count: number): [Key, TypedValue][] {
  return Array.from({ length: count }, () => [
    random.chance(0.3) ? random.bytes(1) : random.text(random.below(3), DOTTED),
    anyValue(random),
  ]);
}

/** Bytes in chunks of any small size. */
export function* inChunks(bytes: Uint8Array, random: Random): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length;) yield bytes.slice(at, at += 1 + random.below(40));
}
