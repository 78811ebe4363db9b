import { assertEquals, assertThrows } from "@std/assert";
import { compareBytes } from "../../core/bytes.ts";
import { orderBytes } from "../../core/key.ts";
import { encode, type Format, TriePackError, type Value } from "../../core/mod.ts";
import type { Store } from "../../core/store.ts";
import type { Random } from "../support/random.ts";

export type Steps = (string | number)[];

/** Registers a test once for each format. */
export function testBoth(claim: string, test: (format: Format) => void) {
  for (const format of ["classic", "dense"] as const) {
    Deno.test(`${claim} (${format})`, () => test(format));
  }
}

export function assertFault(work: () => unknown, code: string, words = "") {
  assertEquals(assertThrows(work, TriePackError, words).code, code);
}

/** A document's file made from its keys, as the reference or damage could leave it. */
export function fileOfKeys(format: Format, entries: Record<string, Value>, root: Value = 1) {
  return encode({ ...entries, "\x01root": root }, { format });
}

/**
 * A store that calls `before` ahead of each call to it or to one of its cursors. If that throws
 * in a move, the cursor's key is garbage until the move is repeated, as a real one's may be.
 */
export function watched(store: Store, before: () => void): Store {
  const watch = <T extends object>(target: T): T => {
    let isMoving = false;
    return new Proxy(target, {
      get(_, name) {
        const member = Reflect.get(target, name);
        if (name === "key" && isMoving) return (member as Uint8Array).map((byte) => ~byte);
        if (typeof member !== "function") return member;
        if (name === "cursor") return () => watch(store.cursor());
        return (...args: unknown[]) => {
          isMoving = name !== "value";
          before();
          isMoving = false;
          return member.apply(target, args);
        };
      },
    });
  };
  return watch(store);
}

const TAME_NAMES = ["a", "b", "a-", "aB", "a]", "a\\", "e", "7", "10", "\0", "é", "😀", "\uffff"];
const AWKWARD_NAMES = [".", "[", "[0]", "", "\x01", "\x01root", "\ud83d", "\udc00", '"', "\\e"];
const WHOLE_NAMES = ["__proto__", "constructor", "toJSON", "length"];
const SCALARS = [null, true, false, 0, -0, -7, 1.5, 1e21, 5e-324, 2 ** 53, "", "{}", "é\n😀"];
const EXTRAS = [2n ** 53n + 1n, 2n ** 63n, -(2n ** 64n), "\ud800", "\ufeff\0"];

/** A document whose names are made to collide with one another's paths. */
export function randomDocument(random: Random): unknown {
  const pieces = random.chance(0.3) ? TAME_NAMES : [...TAME_NAMES, ...AWKWARD_NAMES];
  const name = () =>
    random.chance(0.1) ? random.pick(WHOLE_NAMES) : random.text(1 + random.below(2), pieces);
  const value = (depth: number): unknown => {
    if (random.chance(depth === 0 ? 0.03 : depth / 4)) {
      return random.chance(0.1) ? random.pick(EXTRAS) : random.pick(SCALARS);
    }
    const length = random.below(random.chance(0.08) ? 40 : 5);
    const children = Array.from({ length }, () => value(depth + (length > 5 ? 2 : 1)));
    return random.chance(0.35) ? children : Object.fromEntries(children.map((v) => [name(), v]));
  };
  return value(0);
}

export const byName = (a: string, b: string) => compareBytes(orderBytes(a), orderBytes(b));

/** The exact text of a value, with its members sorted or as they are. */
export function textOf(value: unknown, sorted: boolean): string {
  if (Array.isArray(value)) return `[${value.map((item) => textOf(item, sorted))}]`;
  if (typeof value === "bigint") return String(value);
  if (Object.is(value, -0)) return "-0.0";
  if (value === 2 ** 53) return "9007199254740992.0";
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value);
  if (sorted) members.sort(([a], [b]) => byName(a, b));
  return `{${members.map(([name, v]) => `${JSON.stringify(name)}:${textOf(v, sorted)}`)}}`;
}

/** Every place in a value, with what is there. */
export function* placesIn(value: unknown, steps: Steps = []): Generator<[Steps, unknown]> {
  yield [steps, value];
  if (typeof value !== "object" || value === null) return;
  for (const [name, child] of Object.entries(value)) {
    yield* placesIn(child, [...steps, Array.isArray(value) ? Number(name) : name]);
  }
}

export function pathText(steps: Steps) {
  return steps.map((step, i) =>
    typeof step === "number" || /^$|[.[]/.test(step)
      ? `[${JSON.stringify(step)}]`
      : (i > 0 ? "." : "") + step
  ).join("");
}

/** What a pattern selects in a value. In its steps, `null` is `.*` and -1 is `[*]`. */
export function selectIn(
  value: unknown,
  pattern: readonly (string | number | null)[],
  namesOf: (object: object) => string[],
): [Steps, unknown][] {
  return pattern.reduce<[Steps, unknown][]>((found, step) =>
    found.flatMap(([path, parent]) => {
      if (typeof parent !== "object" || parent === null) return [];
      if (Array.isArray(parent) !== (typeof step === "number")) return [];
      const steps = step === null
        ? namesOf(parent)
        : step === -1
        ? [...(parent as unknown[]).keys()]
        : [step];
      return steps.filter((step) => Object.hasOwn(parent, step))
        .map((step): [Steps, unknown] => [[...path, step], Reflect.get(parent, step)]);
    }), [[[], value]]);
}

export const sortedNames = (object: object) => Object.keys(object).sort(byName);
