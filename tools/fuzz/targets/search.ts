// Globs and fuzzy queries, against a test of every key.

import { Dict, encodeKeys } from "../../../core/mod.ts";
import { editDistance, FORMATS } from "../../../tests/support/model.ts";
import { Random } from "../../../tests/support/random.ts";
import { mutateText } from "../inputs/mutate.ts";
import { pool } from "../inputs/seeds.ts";
import { ask, expectSame, show } from "../outcome.ts";
import type { Target } from "../target.ts";

const POINTS = [..."aabbAkK\u212aé😀\u{10ffff}\0\n*?[]\\-!^"];
const WORDS = [...POINTS, "\ud83d", "\ude00"];
const GLOB_WORDS = [...WORDS, "*", "*", "?", "[a-z]", "[!a]", "[^b-a]", "[]]", "[\\]-a]", "[é-😀]"];
const MAX_DISTANCE = 4;

const sample = pool(FORMATS.length, (_, n) => {
  const random = new Random(0);
  const points = (): string[] => random.chance(0.5) ? [..."ab"] : POINTS;
  const given = Array.from({ length: 80 }, () => random.text(random.below(6), points()));
  const dict = Dict.open(encodeKeys(given, { format: FORMATS[n] }));
  return { dict, keys: [...dict.keys()] };
});

export const glob: Target<string> = {
  share: 5,
  make: (random) => mutateText(random, random.text(random.below(5), GLOB_WORDS), GLOB_WORDS),
  check(text, random) {
    const { dict, keys } = sample(random);
    const answer = ask(dict, ["match", text]);
    if (answer === "[LIMIT]" && text.length > 50_000) return "refused";
    const parts = parseGlob(text);
    const expected = keys.filter((key) => matches(parts, [...key]));
    expectSame("match", answer, show(expected.map((key) => [key, null])));
    return "sound";
  },
};

export const fuzzy: Target<string> = {
  share: 3,
  make: (random) => mutateText(random, random.pick(sample(random).keys), WORDS),
  check(query, random) {
    const { dict, keys } = sample(random);
    const options = {
      distance: random.below(MAX_DISTANCE + 2),
      transpositions: random.chance(0.5),
      prefix: random.chance(0.3),
      ignoreCase: random.chance(0.3),
      limit: random.chance(0.5) ? random.below(8) : undefined,
    };
    const call = ["fuzzy", query, options] as const;
    if (options.distance > MAX_DISTANCE) {
      expectSame(call, ask(dict, call), "[LIMIT]");
      return "refused";
    }
    const fold = (text: string): string => options.ignoreCase ? text.toLowerCase() : text;
    // Keys are short, so the rest of a long query cannot bring one within reach.
    const start = fold(query).slice(0, 40);
    const expected = keys
      .map((key) => ({ key, value: null, distance: editDistance(start, fold(key), options) }))
      .filter(({ distance }) => distance <= options.distance)
      .sort((a, b) => a.distance - b.distance);
    expectSame(call, ask(dict, call), show([expected.slice(0, options.limit)]));
    return "sound";
  },
};

/** A star, or a test of one code point. */
type Part = "*" | ((point: number) => boolean);

function parseGlob(text: string): Part[] {
  const points = [...text];
  let at = 0;
  const take = (): number =>
    points[points[at] === "\\" && at + 1 < points.length ? (at += 2) - 1 : at++].codePointAt(0)!;
  /** Reads on from after a `[`, and gives nothing if the set is never closed. */
  const takeSet = (): Part | undefined => {
    const isNegated = points[at] === "!" || points[at] === "^";
    if (isNegated) at++;
    const ranges: [number, number][] = [];
    while (at < points.length && (ranges.length === 0 || points[at] !== "]")) {
      const low = take();
      const isRange = points[at] === "-" && at + 1 < points.length && points[at + 1] !== "]";
      ranges.push([low, isRange ? (at++, take()) : low]);
    }
    if (at++ >= points.length) return undefined;
    return (point) => ranges.some(([low, high]) => low <= point && point <= high) !== isNegated;
  };

  const parts: Part[] = [];
  // No key has this many points, so more of the glob could change nothing.
  for (let tests = 0; at < points.length && tests < 10;) {
    const [start, sign, point] = [at, points[at], take()];
    let part: Part | undefined = sign === "*" ? "*" : sign === "?" ? () => true : undefined;
    if (sign === "[" && !(part = takeSet())) at = start + 1;
    if (part !== "*") tests++;
    if (part !== "*" || parts.at(-1) !== "*") parts.push(part ?? ((other) => other === point));
  }
  return parts;
}

function matches(parts: Part[], key: string[], from: number = 0, at: number = 0): boolean {
  const part = parts[from];
  if (part === undefined) return at === key.length;
  if (part === "*" && matches(parts, key, from + 1, at)) return true;
  if (at === key.length) return false;
  if (part === "*") return matches(parts, key, from, at + 1);
  return part(key[at].codePointAt(0)!) && matches(parts, key, from + 1, at + 1);
}
