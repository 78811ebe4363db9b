// Folding 2: the ways in which people type a text. Each kind has a file in cases/, and more items
// of the same kind here.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { crc32 } from "../../bitstream/mod.ts";
import { Dict } from "../../core/mod.ts";
import { foldCharacter } from "../../suggest/fold/rule2.ts";
import { encodeSuggestions, Suggester, TriePackError } from "../../suggest/mod.ts";
import { ok } from "../cli/support.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { encodeWith } from "./encode_with.ts";
import { textsOf } from "./support.ts";

const NO_TYPOS = { typos: 0 };

/** The items are in falling order of weight. */
const open = (texts, options?) =>
  Suggester.open(encodeSuggestions(texts.map((text, i) => ({ text, weight: -i })), options));

/** `cases` and `queries` give the first result of each query, or null if it must have none. */
const KINDS = {
  exact: {
    cases: { "schön": "schön", "bán": "bán", "C#": "C#", "schon": "schon", "c": "C" },
    texts: ["resume", "Résumé", "US", "us", "F", "F#", "año", "ano"],
    queries: { "résumé": "Résumé", "re\u0301sume\u0301 ": "Résumé", "us": "us", "f#": "F#" },
  },
  joined: {
    cases: { "usa": "U.S.A.", "att": "AT&T", "tsh": "T-shirt", "xian": "Xi'an", "t sh": "T-shirt" },
    texts: ["O’Brien", "Côte-d'Or", "New York", "St. Louis", "email", "1.5 L", "ジョン・スミス"],
    queries: {
      "obrien": "O’Brien",
      "o brien": "O’Brien",
      "cote dor": "Côte-d'Or",
      "cote-dor": "Côte-d'Or",
      "cotedor": "Côte-d'Or",
      "e-mail": "email",
      "ジョンスミス": "ジョン・スミス",
      "newyork": null,
      "stlouis": null,
      "15": null,
    },
  },
  korean: {
    cases: { "ㅅ": "서울", "서우": "서울", "붓": "부산", "부사": "부산" },
    texts: ["광주", "닭갈비", "없다"],
    queries: {
      ...keystrokes("광주", "ㄱ 고 과 광 광ㅈ 광주"),
      ...keystrokes("닭갈비", "ㄷ 다 달 닭 닭ㄱ 닭가 닭갈 닭갋 닭갈비"),
      ...keystrokes("없다", "ㅇ 어 업 없 없ㄷ 없다"),
    },
  },
  persian: {
    cases: { "يزد": "یزد", "كيش": "کیش", "12": "خیابان ۱۲" },
    texts: ["الكويت", "مكة", "मार्ग ४२", "Route 66"],
    queries: {
      "الکویت": "الكويت",
      "مکه": "مكة",
      "42": "मार्ग ४२",
      "٦٦": "Route 66",
      "𝟞𝟞": "Route 66",
    },
  },
  kana: {
    cases: { "らーめん": "ラーメン", "とま": "トマト" },
    texts: ["すし", "ガイド"],
    queries: { "スシ": "すし", "がいど": "ガイド", "ｶﾞｲ": "ガイド", "かいど": null },
  },
  emoji: {
    cases: {
      "piz": "🍕Pizza Place",
      "leeds": "I❤️Leeds",
      "sonic p": "Sonic™ Pad",
      "🍕": "🍕Pizza Place",
    },
    texts: [
      "Acme® Anvil",
      "XMLHttpRequest",
      "苹果手机",
      "小米Phone",
      "ข้าวผัดกุ้ง",
      "C++Builder",
      "🎉",
    ],
    queries: {
      "acme an": "Acme® Anvil",
      "http": "XMLHttpRequest",
      "request": "XMLHttpRequest",
      "手机": "苹果手机",
      "phone": "小米Phone",
      "ผัด": "ข้าวผัดกุ้ง",
      "build": "C++Builder",
      "quest": null,
      "🎉 acme": null,
    },
  },
  digraph: {
    cases: { "koe": "Köln", "oel": "Öl", "mue": "München", "kol": "Köln" },
    texts: ["Bad Säckingen", "Mueller", "Michael"],
    queries: {
      "saeck": "Bad Säckingen",
      "bad sack": "Bad Säckingen",
      "müller": "Mueller",
      "michal": null,
    },
  },
};

function keystrokes(text, states) {
  return Object.fromEntries(states.split(" ").map((state) => [state, text]));
}

async function openCase(name) {
  const csv = Deno.readFileSync(new URL(`cases/${name}.csv`, import.meta.url));
  return Suggester.open((await ok("encode - --from csv --suggest --weight weight", csv)).bytes);
}

for (const [name, { cases, texts, queries }] of Object.entries(KINDS)) {
  Deno.test(`suggest and search find a text as it is typed: ${name}`, async () => {
    for (const [suggester, firsts] of [[await openCase(name), cases], [open(texts), queries]]) {
      suggester.validate();
      for (const [query, first] of Object.entries(firsts)) {
        for (const kind of ["suggest", "search"]) {
          assertEquals(
            suggester[kind](query, NO_TYPOS)[0]?.text ?? null,
            first,
            `${kind} ${query}`,
          );
        }
      }
    }
  });
}

Deno.test("search allows no typo in a word with a digit", async () => {
  assertEquals((await openCase("digits")).search("10116"), []);
  const flights = open(["Flight LH440", "Flight ۱۲۳۴"]);
  assertEquals([flights.search("lh441", { typos: 2 }), flights.search("۱۲۳۵")], [[], []]);
  assertEquals(textsOf(flights.search("lh440 flihgt")), ["Flight LH440"]);
});

Deno.test("C++ is not C", () => {
  assertEquals(textsOf(open(["C", "C++"]).suggest("c++", NO_TYPOS)), ["C++"]);
  assertEquals(textsOf(open(["C++", "C"]).correct("c", NO_TYPOS)), ["C"]);
});

Deno.test("the text that was typed comes first, however many heavier ones fold alike", () => {
  const suggester = open([...Array(1000).fill("schon"), "SCHÖN", "schön"]);
  for (const kind of ["suggest", "correct", "search"]) {
    assertEquals(textsOf(suggester[kind]("schön", { limit: 3 })), ["schön", "SCHÖN", "schon"]);
  }
});

Deno.test("an alias that was typed counts as a text that was", () => {
  const items = [{ text: "Mumbai", weight: 9, aliases: ["Bombay"] }, { text: "Bombay" }];
  const suggester = Suggester.open(encodeSuggestions(items));
  assertEquals(textsOf(suggester.suggest("bombay")), ["Mumbai", "Bombay"]);
});

Deno.test("a file of folding 1 has none of this", () => {
  const items = ["schon", "schön", "U.S.A.", "Köln"].map((text, i) => ({ text, weight: -i }));
  const suggester = Suggester.open(encodeWith(items, { folding: 1, words: true }));
  assertEquals(textsOf(suggester.suggest("schön")), ["schon", "schön"]);
  assertEquals([suggester.suggest("usa"), suggester.search("koe")], [[], []]);
});

Deno.test("a long text costs its length, and any part of it is found exactly", () => {
  const random = new Random(1);
  const text = Array.from({ length: 4000 }, () => String.fromCharCode(0x4e00 + random.below(999)))
    .join("");
  const keyBytes = (text) =>
    [...Dict.open(encodeSuggestions([{ text }])).keys()].reduce((sum, key) => sum + key.length, 0);
  assert(keyBytes(text) < 2.1 * keyBytes(text.slice(0, 2000)));
  const part = text.slice(1000, 1100);
  for (const item of [{ text }, { text: "other", aliases: [text] }]) {
    const suggester = Suggester.open(encodeSuggestions([item]));
    for (const kind of ["suggest", "search"]) {
      const distances = (query) => suggester[kind](query).map(({ distance }) => distance);
      assertEquals([part, `${part}x`, `${part}xyz`].map(distances), [[0], [1], []]);
    }
  }
});

Deno.test("a Korean text within the limit is not refused for its keystrokes", () => {
  assertEquals(open(["광".repeat(4096)]).size, 1);
});

Deno.test("a long run of combining marks is refused in an item, and harmless in a query", () => {
  const marks = "a" + "\u0301\u0323".repeat(100_000);
  for (const options of [{}, { words: false }, { fold: false }]) {
    for (const item of [{ text: marks }, { text: "a", aliases: [marks] }]) {
      const encode = () => encodeSuggestions([item], options);
      const error = assertThrows(encode, TriePackError, "marks in a row than the limit of 4096");
      assertEquals(error.code, "LIMIT");
    }
  }
  assertEquals(textsOf(open(["a", "á"]).search(marks)), ["a", "á"]);
});

Deno.test("the rule is as it was released", () => {
  // These blocks have been full since Unicode 6.1, so every engine must agree on them.
  const blocks = [[0, 0x370], [0x620, 0x700], [0x1100, 0x1200], [0x30a0, 0x3100], [0x3131, 0x318f]];
  const folds = [...blocks, [0xac00, 0xd7a4], [0xff01, 0xffbf]].flatMap(([from, to]) =>
    Array.from({ length: to - from }, (_, i) => foldCharacter(String.fromCodePoint(from + i)))
  );
  assertEquals(crc32(utf8(folds.join("\n"))), 2470628766);
});
