import { assertEquals, assertMatch, assertThrows } from "@std/assert";
import { Dict, TriePackError } from "../../core/mod.ts";
import { denseFile, trieParts } from "../../tools/fuzz/forge/dense.ts";
import { Symbols } from "../../tools/fuzz/forge/dense_symbols.ts";
import { layOut } from "../../tools/fuzz/forge/dense_trie.ts";
import { checkFile } from "../../tools/fuzz/targets/dict.ts";
import { Random } from "../support/random.ts";

export const repeat = (item, count) => new Array(count).fill(item);

export const upTo = (count) => [...new Array(count).keys()];

export function assertFault(work, words, code = "CORRUPT") {
  const error = assertThrows(work, TriePackError, words);
  assertEquals(error.code, code);
  if (code === "CORRUPT") assertMatch(error.message, /at byte \d+|its header says/);
}

/** The file opens, but `validate` and each of these reads find the fault, and no query misbehaves. */
export function assertDamaged(file, words, ...reads) {
  const dict = Dict.open(file);
  for (const read of reads) assertFault(() => read(dict), words);
  assertFault(() => dict.validate(), reads.length > 0 ? "" : words);
  assertEquals(checkFile(file, new Random(1)), "damaged");
}

export function assertSound(file, entries) {
  assertEquals([...Dict.open(file)], entries);
  assertEquals(checkFile(file, new Random(1)), "sound");
}

export const list = (dict) => [...dict.rawEntries()];

export const get = (key) => (dict) => dict.get(key);

export const trieFile = (draft) => denseFile(trieParts(draft));

/** The parts of a dense file whose root has a single bucket. */
export function bucketParts(text, { keys = 1, symbols = new Symbols(), ...rest } = {}) {
  const { blocks } = layOut({ children: [{ coded: symbols.code(text), count: keys }] });
  return trieParts({ keys, symbols, blocks, ...rest });
}

export const bucketFile = (text, options?) => denseFile(bucketParts(text, options));
