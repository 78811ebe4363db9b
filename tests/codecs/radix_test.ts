import { assertEquals, assertThrows } from "@std/assert";
import { TriePackError } from "../../bitstream/mod.ts";
import { decodeRadix, encodeRadix, findRadixWord } from "../../codecs/mod.ts";
import { fromHex, utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { codeOf, samples, vectors } from "./support.ts";

const forge = (hex: string) => fromHex("52445831" + hex.replaceAll(" ", ""));

/** The file as the format's rules build it, one word at a time. Every number must be below 128. */
function byTheRules(text: string) {
  type Node = { label: string; places: number[]; children: Node[] };
  const root: Node = { label: "", places: [], children: [] };
  const pieces = [...text.split(" ").entries()];
  for (let [place, rest] of pieces.toSorted((a, b) => a[1].length - b[1].length)) {
    let node = root;
    for (; rest; rest = rest.slice(node.label.length)) {
      const child = node.children.find(({ label }) => rest.startsWith(label));
      if (!child) node.children.push({ label: rest, places: [], children: [] });
      node = child ?? node.children.at(-1)!;
    }
    node.places.push(place);
  }
  const childrenOf = ({ children }: Node): number[] => [
    children.length,
    ...children.flatMap((node) => [
      node.label.length,
      ...utf8(node.label),
      node.places.length,
      ...node.places.map((place, i) => place - (node.places[i - 1] ?? 0)),
      ...childrenOf(node),
    ]),
  ];
  return Uint8Array.of(...utf8("RDX1"), pieces.length, ...childrenOf(root));
}

for (const { name, input, file } of vectors("radix", ".ours.rdx")) {
  Deno.test(`the radix tree matches vector ${name}`, () => {
    assertEquals(encodeRadix(input), file);
    assertEquals(decodeRadix(file), input);
  });
}

Deno.test("the radix tree round-trips, with every byte as a word and in a word", () => {
  const every = Array.from({ length: 256 }, (_, byte) => [byte, 0x20, byte, 255 - byte, 0x20]);
  for (const data of [...samples(2), Uint8Array.from(every.flat())]) {
    assertEquals(decodeRadix(encodeRadix(data)), data);
  }
});

Deno.test("the radix tree is the one its rules build, and finds what splitting finds", () => {
  const random = new Random(3);
  for (let round = 0; round < 200; round++) {
    const text = random.text(random.below(120), "aab ");
    const file = encodeRadix(utf8(text));
    assertEquals(file, byTheRules(text));
    const word = random.text(1 + random.below(3), "ab");
    const places = text.split(" ").flatMap((piece, i) => piece === word ? [i] : []);
    assertEquals(findRadixWord(file, word), places);
  }
});

Deno.test("the radix tree takes 2,500 words that each extend the last", () => {
  const data = utf8(Array.from({ length: 2500 }, (_, i) => "a".repeat(i + 1)).join(" "));
  const file = encodeRadix(data);
  assertEquals(decodeRadix(file), data);
  assertEquals(findRadixWord(file, "a".repeat(2500)), [2499]);
});

for (
  const [hex, cause] of [
    ["00 00", "number of pieces is 0"],
    ["8100 00", "shortest form"],
    ["818080808000 00", "shortest form"],
    ["8080808010 00", "is 4294967296"],
    ["01 01 00 01 00 00", "length is 0"],
    ["01 01 01 20 01 00 00", "space"],
    ["01 01 01 61 00 00", "number of positions is 0"],
    ["01 01 01 61 01 01 00", "not below"],
    ["02 01 01 61 02 01 00 00", "twice"],
    ["02 02 01 61 01 00 00 01 62 01 00 00", "twice"],
    ["01 00 00", "follow the tree"],
    ["ffffffff0f 00", "cap"],
  ]
) {
  Deno.test(`the radix tree ${hex} is rejected: ${cause}`, () => {
    assertThrows(() => decodeRadix(forge(hex)), TriePackError, cause);
    assertThrows(() => findRadixWord(forge(hex), "a"), TriePackError, cause);
  });
}

Deno.test("the radix tree takes input up to its limit", () => {
  assertEquals(decodeRadix(encodeRadix(new Uint8Array(2 ** 22))).length, 2 ** 22);
  assertEquals(codeOf(() => encodeRadix(new Uint8Array(2 ** 22 + 1))), "LIMIT");
});
