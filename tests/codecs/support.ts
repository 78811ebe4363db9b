import { assert, assertThrows } from "@std/assert";
import { TriePackError } from "../../bitstream/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";

export const codeOf = (action: () => unknown) => assertThrows(action, TriePackError).code;

export const vectorUrl = (path: string) => new URL(`../vectors/${path}`, import.meta.url);

/** Each `NAME.in` of a codec with its encoded twin. */
export function vectors(codec: string, suffix: string) {
  const read = (file: string) => Deno.readFileSync(vectorUrl(`${codec}/${file}`));
  const found = [...Deno.readDirSync(vectorUrl(codec))]
    .filter(({ name }) => name.endsWith(".in"))
    .map(({ name }) => name.slice(0, -3))
    .sort()
    .map((name) => ({ name, input: read(`${name}.in`), file: read(name + suffix) }));
  assert(found.length > 0);
  return found;
}

/** Empty, random, repetitive and word-like inputs. */
export function* samples(seed: number, rounds: number = 40) {
  const random = new Random(seed);
  yield new Uint8Array();
  for (let round = 0; round < rounds; round++) {
    const unit = random.bytes(1 + random.below(6));
    yield random.bytes(random.below(200));
    yield new Uint8Array(random.below(600)).map((_, i) => unit[i % unit.length]);
    yield utf8(random.text(random.below(200), ["a", "a", "b", " ", " ", "\n", "é", "\ufeff"]));
  }
}
