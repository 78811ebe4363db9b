import { assertEquals, assertThrows } from "@std/assert";
import { TriePackError } from "../../bitstream/mod.ts";
import {
  decodeTraksht2,
  encodeTraksht2,
  generateTraksht2Table,
  indexTraksht2Table,
  listTraksht2Table,
  traksht2TableStats,
} from "../../codecs/mod.ts";
import { fromHex, toHex, utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { codeOf, samples, vectors, vectorUrl } from "./support.ts";

const SMALL = Deno.readFileSync(vectorUrl("traksht2/ours-depth5-max2.t2db"));
const DEPTH_7 = generateTraksht2Table();

/** The small table with some of its text replaced. */
const edited = (from: string, to: string) =>
  utf8(new TextDecoder().decode(SMALL).replace(from, to));

for (const { name, input, file } of vectors("traksht2", ".ours.t2")) {
  Deno.test(`traksht2 matches vector ${name}`, () => {
    assertEquals(encodeTraksht2(input), file);
    assertEquals(decodeTraksht2(file), input);
  });
}

Deno.test("traksht2 round-trips, in one pass or several", () => {
  const passes = new Set<number>();
  for (const data of [...samples(5), fromHex("a7c15".repeat(200))]) {
    const file = encodeTraksht2(data);
    passes.add(file[0] - 0x30);
    assertEquals(decodeTraksht2(file), data);
  }
  assertEquals([passes.has(1), passes.has(2)], [true, true]);
});

Deno.test("traksht2 round-trips keys of every length, reversed and complemented", () => {
  const random = new Random(6);
  const table = generateTraksht2Table({ depth: 15, maxCounter: 40 });
  const keys = [...listTraksht2Table(table)].flatMap(([key]) => [
    key,
    [...key].reverse().join(""),
    key.replace(/./g, (digit) => (15 - parseInt(digit, 16)).toString(16)),
  ]);
  const data = fromHex(random.shuffle(keys).join(""));
  const file = encodeTraksht2(data, { table });
  assertEquals(decodeTraksht2(file, { table }), data);
  assertEquals(encodeTraksht2(data, { table: indexTraksht2Table(table, "key") }), file);
});

Deno.test("traksht2 uses the entries of the table that it is given", () => {
  const table = edited("a7c15", "9e377");
  const file = encodeTraksht2(fromHex("9e3770"), { table });
  assertEquals(file, utf8("1!511010"));
  assertEquals(toHex(decodeTraksht2(file, { table })), "9e3770");
});

Deno.test("generated tables match their check values", async () => {
  assertEquals(generateTraksht2Table({ depth: 5, maxCounter: 2 }), SMALL);
  assertEquals(
    toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", DEPTH_7))),
    "e8330c7128ed87568db33ee4eb81c3c9466776524ff91c5ce76feadadbe1993c",
  );
  assertEquals(traksht2TableStats(DEPTH_7), {
    entries: 69_879,
    bytes: 1_104_232,
    byKeyLength: { 5: 255, 6: 4095, 7: 65_529 },
  });
});

Deno.test("a table ends before the first entry that would pass its size", () => {
  const sizes = [28, 49, 50].map((maxBytes) =>
    generateTraksht2Table({ depth: 15, maxBytes }).length
  );
  assertEquals(sizes, [28, 39, 50]);
});

Deno.test("an index holds a table's pairs in string order, under its own magic", () => {
  const table = generateTraksht2Table({ maxCounter: 300 });
  const pairs = [...listTraksht2Table(table)];
  for (const [by, column, magic] of [["key", 0, "TRAKSIDX"], ["address", 1, "TRAKSREV"]] as const) {
    const index = indexTraksht2Table(indexTraksht2Table(table, "key"), by);
    assertEquals(index.subarray(0, 8), utf8(magic));
    assertEquals(
      [...listTraksht2Table(index)],
      pairs.toSorted((a, b) => a[column] < b[column] ? -1 : 1),
    );
  }
  assertEquals([...listTraksht2Table(table, "A7")], pairs.filter(([key]) => key.startsWith("a7")));
});

for (
  const [text, code] of [
    ["", "TRUNCATED"],
    ["1", "TRUNCATED"],
    ["1!0", "TRUNCATED"],
    ["1!03ab", "TRUNCATED"],
    ["1!521", "TRUNCATED"],
    ["1 02ab", "BAD_MAGIC"],
    ["1!?02ab", "VERSION"],
    ["1*02ab", "VERSION"],
    ["1!!!02ab", "VERSION"],
    ["!02ab", "CORRUPT"],
    ["0!02ab", "CORRUPT"],
    ["1!4511", "CORRUPT"],
    ["1!00", "CORRUPT"],
    ["1!152aaaaa", "CORRUPT"],
    ["1!121ab", "CORRUPT"],
    ["1!23511", "CORRUPT"],
    ["1!510510", "CORRUPT"],
    ["1!02AB", "CORRUPT"],
    ["1!01a", "CORRUPT"],
  ]
) {
  Deno.test(`traksht2 file "${text}" is ${code}`, () => {
    assertEquals(codeOf(() => decodeTraksht2(utf8(text))), code);
  });
}

Deno.test("traksht2 stops endless passes, whether they grow, stay or vanish", () => {
  const forever = "Z".repeat(300) + "!!";
  assertEquals(decodeTraksht2(utf8(forever)), new Uint8Array());
  // With this table, address 53abc stands for itself.
  const table = edited("\x05\x00a7c15\x03511", "\x05\x0053abc\x0553abc");
  assertThrows(
    () => decodeTraksht2(utf8(forever + "53abc"), { table }),
    TriePackError,
    "more work",
  );
  const growing = edited("\x05\x00a7c15\x03511", "\x0f\x00511511511511511\x03511");
  const grow = () => decodeTraksht2(utf8(forever + "511"), { table: growing });
  assertThrows(grow, TriePackError, "more work");
});

Deno.test("a faulty table is rejected", () => {
  const cases = [
    [edited("TRAKSHT2", "TRAKSHT3"), "does not start"],
    [SMALL.with(8, 3), "version is 3"],
    [SMALL.with(12, 21), "count is at 21"],
    [SMALL.with(27, 1), "too short"],
    [SMALL.with(20, 1), "follow the last entry"],
    [edited("a7c15", "A7C15"), "key of entry 1"],
    [edited("512", "412"), "address of entry 2"],
    [edited("512", "522"), "address of entry 2"],
    [edited("512", "511"), "511 is repeated"],
  ] as const;
  for (const [table, cause] of cases) {
    assertThrows(() => encodeTraksht2(utf8("a"), { table }), TriePackError, cause);
  }
});

Deno.test("traksht2 refuses input over its limit", () => {
  assertEquals(codeOf(() => encodeTraksht2(new Uint8Array(2 ** 22 + 1))), "LIMIT");
});
