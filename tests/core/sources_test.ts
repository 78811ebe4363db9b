import { assert, assertEquals, assertThrows } from "@std/assert";
import { readContainer } from "../../core/dense/container.ts";
import { DenseStore } from "../../core/dense/store.ts";
import { Window } from "../../core/dense/window.ts";
import { Dict, encode, encodeJson, JsonDocument, TriePackError } from "../../mod.ts";
import { join, varint } from "../../tools/fuzz/forge/bytes.ts";
import { denseFile, partsOf } from "../../tools/fuzz/forge/dense.ts";
import { Random } from "../support/random.ts";

const LAZY = { verify: "lazy" };
const random = new Random(1);
const WORDS = Array.from({ length: 1500 }, () => random.text(2 + random.below(9), "abcdefghijkl"));
const ENTRIES = new Map(Array.from({ length: 6000 }, (_, i) => [
  random.pick(WORDS) + random.pick(WORDS),
  i % 900 ? random.pick(WORDS) : i % 1800 ? random.bytes(1500) : random.text(1500, "ab"),
]));
/** With pages of 1 KiB, each section has several. */
const FILE = denseFile({ ...partsOf(encode(ENTRIES, { format: "dense" })), pageShift: 10 });
const CONTAINER = readContainer(FILE, true);

const flipped = (file, at) => file.with(at, file[at] ^ 0x10);

/** The result of a query, or `FAULT` if it fails on the checksum of this page. */
const FAULT = Symbol();
function outcome(query, page) {
  try {
    return query();
  } catch (error) {
    assert(error.message.includes(`checksum of page ${page} `), error.message);
    return FAULT;
  }
}

Deno.test("lazy: a sound file reads as it does when checked at once", () => {
  const dict = Dict.open(FILE, LAZY);
  for (const [key, value] of ENTRIES) assertEquals(dict.get(key), value);
  assertEquals([...Dict.open(FILE, LAZY)], [...Dict.open(FILE)]);
  dict.validate();
});

Deno.test("lazy: whichever page is damaged, a query is right or fails on its checksum", () => {
  const keys = [...ENTRIES.keys()].filter((_, i) => i % 60 === 0);
  const queries = [
    ...keys.map((key) => (dict) => dict.get(key)),
    ...keys.slice(0, 5).flatMap((key) => [
      (dict) => dict.floor(key + "z"),
      (dict) => dict.fuzzy(key, { distance: 1 }),
      (dict) => [...dict.entries({ lte: key, reverse: true, limit: 20 })],
    ]),
  ];
  const sound = Dict.open(FILE);
  const answers = queries.map((query) => query(sound));
  const { headBytes, pageBytes, phrases } = CONTAINER;
  assert(phrases.bytes > 3 * pageBytes);
  let answered = 0;
  for (let page = 0, at = headBytes; at < FILE.length; page++, at += pageBytes) {
    const file = FILE.slice();
    for (let i = at; i < Math.min(at + pageBytes, file.length); i++) file[i] ^= 0x55;
    const dict = outcome(() => Dict.open(file, LAZY), page);
    assertEquals(dict === FAULT, page === 0);
    if (dict === FAULT) continue;
    queries.forEach((query, i) => {
      const answer = outcome(() => query(dict), page);
      if (answer === FAULT) return;
      assertEquals(answer, answers[i]);
      answered++;
    });
    assertEquals(outcome(() => dict.validate(), page), FAULT);
  }
  assert(answered > 1000, `only ${answered} queries got past the damage`);
});

Deno.test("lazy: the head is checked on opening, as is all of a classic file", () => {
  assertThrows(() => Dict.open(flipped(FILE, 13), LAZY), TriePackError, "checksum of its head");
  const classic = encode({ a: "some text" });
  assertThrows(() => Dict.open(flipped(classic, 45), LAZY), TriePackError, "its checksum");
});

Deno.test("lazy: a document opens, and fails only where it is damaged", () => {
  const value = { a: 1, z: random.text(90_000, "abcdefghijklmnopqrstuvwxyz") };
  const sound = encodeJson(value, { format: "dense" });
  const file = flipped(sound, sound.length - 100);
  assertThrows(() => JsonDocument.open(file), TriePackError, "checksum of page");
  const doc = JsonDocument.open(file, LAZY);
  assertEquals(doc.get("a"), 1);
  for (const _ of [1, 2]) assertThrows(() => doc.get("z"), TriePackError, "checksum of page");
});

Deno.test("validate reads through windows that hold no more than a block", () => {
  const validate = (file) => {
    const { offset, bytes } = CONTAINER.phrases;
    let longest = 0;
    const window = (start, end) => {
      longest = Math.max(longest, end - start);
      return new Window(file.slice(start, end), start);
    };
    new DenseStore(CONTAINER, file.slice(offset, offset + bytes), { window }).validate();
    return longest;
  };
  assert(validate(FILE) <= 12_292);
  assertThrows(() => validate(flipped(FILE, FILE.length - 1)), TriePackError, "checksum of page");
});

// The gap is an optional section of zeros. It is never touched, so it takes no real memory.
for (const [name, gap] of [["2 GiB", 2 ** 31 - 30_000], ["4 GiB", 2 ** 32 - 30_000]]) {
  Deno.test(`a file in memory whose trie lies across ${name} reads right`, () => {
    const parts = partsOf(FILE);
    const small = denseFile({ ...parts, pageShift: 30, sections: [[2, []], ...parts.sections] });
    const head = readContainer(small, true).head;
    const tableEnd = head.length - 8;
    const lengthAt = head.indexOf(2, 14) + 1;
    const pages = Math.ceil((gap + small.length - head.length) / 2 ** 30);
    const wide = join(
      head.subarray(0, lengthAt),
      varint(gap),
      head.subarray(lengthAt + 1, tableEnd),
      new Uint8Array(4 * pages + 4),
    );
    new DataView(wide.buffer).setUint32(8, wide.length);
    const file = new Uint8Array(wide.length + gap + small.length - head.length);
    file.set(wide);
    file.set(small.subarray(head.length), wide.length + gap);

    const far = Dict.open(file, { verify: false });
    const near = Dict.open(FILE);
    assertEquals([...far], [...near]);
    for (const key of [...ENTRIES.keys()].slice(0, 2000)) {
      assertEquals([far.get(key), far.indexOf(key)], [near.get(key), near.indexOf(key)]);
      assertEquals(far.floor(key + "!"), near.floor(key));
    }
    assertEquals(far.fuzzy("abcdef", { distance: 3 }), near.fuzzy("abcdef", { distance: 3 }));
  });
}
