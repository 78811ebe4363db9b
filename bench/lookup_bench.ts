import { assertEquals } from "@std/assert";
import { Dict, encode } from "../mod.ts";
import { FORMATS } from "./harness/formats.ts";
import { draw, flat, words } from "./harness/generated.ts";

const QUERIES = 1000;

const map = new Map(words(100_000).map((word, line) => [word, line]));
const present = draw([...map.keys()], QUERIES).map(flat);
const absent = present.map((word) => flat(`${word.slice(0, -1)}z`));
const dicts = FORMATS.map((format) => [format, Dict.open(encode(map, { format }))] as const);

/** Times `test` over some queries; it must hold for all of them. */
function bench(
  group: string,
  name: string,
  queries: string[],
  test: (key: string) => boolean,
): void {
  Deno.bench(name, { group }, () => assertEquals(queries.every(test), true));
}

for (const [name, set] of [["Map", map] as const, ...dicts]) {
  bench("has: 1,000 keys", name, present, (key) => set.has(key));
  bench("has: 1,000 near misses", name, absent, (key) => !set.has(key));
  bench("get: 1,000 integers", name, present, (key) => set.get(key) !== undefined);
  Deno.bench(name, { group: "entries: all 100,000" }, () => {
    assertEquals(Array.from(set.entries()).length, map.size);
  });
}

for (const [name, dict] of dicts) {
  bench("keys: the first 10 of 1,000 prefixes", name, present, (key) => {
    return Array.from(dict.keys({ prefix: key.slice(0, 3), limit: 10 })).length > 0;
  });
  bench(
    "longestPrefix: 1,000 texts",
    name,
    present,
    (key) => dict.longestPrefix(key) !== undefined,
  );
  bench("fuzzy: 10 words at distance 2", name, absent.slice(0, 10), (typo) => {
    return dict.fuzzy(typo, { distance: 2 }).length > 0;
  });
}
