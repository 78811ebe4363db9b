import { assertEquals } from "@std/assert";
import { crc32 } from "../../bitstream/mod.ts";
import { foldCharacter, foldText } from "../../suggest/fold/rule1.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { withSection } from "./support.ts";

const fold = (text) => foldText(text, foldCharacter);

const FOLDS = {
  "São Paulo": "sao paulo",
  "Łódź": "lodz",
  "Straße": "strasse",
  "STRAẞE": "strasse",
  "İzmir": "izmir",
  "Diyarbakır": "diyarbakir",
  "St. Louis": "st louis",
  " Winston–Salem,\tN.C. ": "winston salem n c",
  "Hawaiʻi": "hawai i",
  "L’Aquila": "l aquila",
  "Ærøskøbing": "aeroskobing",
  "Đà Nẵng": "da nang",
  "ＴＯＫＹＯ　２３": "tokyo 23",
  "ﬁn½": "fin1⁄2",
  "ΟΔΌΣ οδός": "οδοσ οδοσ",
  "Орёл": "орел",
  "Йошкар-Ола": "йошкар ола",
  "Київ": "київ",
  "ｶﾞｲﾄﾞ": "ガイド",
  "が": "が",
  "नमस्ते": "नमस्ते",
  "ข้าว": "ข้าว",
  "서울": "서울",
  "東京・大阪": "東京 大阪",
  "القَاهِرَة": "القاهرة",
  "שָׁלוֹם": "שלום",
  "soft\u00adhyphen": "softhyphen",
  "❤️ C++": "❤ c++",
  "𐐀": "𐐨",
  "?!": "",
};

Deno.test("folding makes case, accents, width and punctuation alike, and keeps other marks", () => {
  for (const [text, term] of Object.entries(FOLDS)) {
    assertEquals([fold(text), fold(text.normalize("NFD")), fold(term)], [term, term, term]);
  }
});

Deno.test("a query in any script finds its item, composed or decomposed, folded or not", () => {
  const texts = Object.keys(FOLDS).flatMap((text) => [text, text.normalize("NFD")]);
  for (const fold of [true, false]) {
    const suggester = Suggester.open(encodeSuggestions(texts.map((text) => ({ text })), { fold }));
    suggester.validate();
    for (const text of texts) {
      for (const query of [text.normalize("NFC"), text.normalize("NFD")]) {
        const found = suggester.correct(query, { typos: 0 }).map(({ text }) => text);
        assertEquals(found.includes(text), true, text);
      }
    }
  }
});

Deno.test("a mark that makes another letter is not matched without it", () => {
  const pairs = [["がき", "かき"], ["दिल", "दल"], ["ข้าว", "ขาว"], ["мой", "мои"]];
  const suggester = Suggester.open(encodeSuggestions(pairs.map(([text]) => ({ text }))));
  for (const [, other] of pairs) assertEquals(suggester.suggest(other, { typos: 0 }), []);
});

Deno.test("the quick way for ASCII agrees with the rule", () => {
  for (let point = 0; point < 0x80; point++) {
    const character = String.fromCharCode(point);
    const term = `a${foldCharacter(character)}b`;
    assertEquals([fold(`a${character}b`), fold(`á${character}b`)], [term, term]);
  }
});

Deno.test("the rule is as it was released, and a term folds to itself", () => {
  // These blocks have been full since Unicode 5.1, so every engine must agree on them.
  const blocks = [[0, 0x370], [0x400, 0x500], [0x1e00, 0x1f00], [0x30a0, 0x3100], [0xff01, 0xffbf]];
  const terms = blocks.flatMap(([from, to]) =>
    Array.from({ length: to - from }, (_, i) => fold(`(${String.fromCodePoint(from + i)})`))
  );
  assertEquals(terms.filter((term) => fold(term) !== term), []);
  assertEquals(crc32(utf8(terms.join("\n"))), 2412907588);
});

Deno.test("a query is folded as the file says, whatever this engine would do", () => {
  const file = encodeSuggestions([{ text: "ä" }, { text: "b" }]);
  const other = withSection(file, (section) => {
    section[section.lastIndexOf("a".charCodeAt(0))] = "b".charCodeAt(0);
  });
  const first = (bytes, query) => Suggester.open(bytes).suggest(query)[0].text;
  assertEquals([first(file, "ä"), first(other, "ä"), first(other, "á")], ["ä", "b", "ä"]);
});

Deno.test("any text comes back as it was written", () => {
  const random = new Random(1);
  const alphabet = [...Object.keys(FOLDS).join(""), ..."\u0301\u0323\u3099\n\0\ufeff\u1100\u1161ǅ"];
  const texts = Array.from({ length: 2000 }, () => random.text(1 + random.below(8), alphabet));
  texts.push("É".repeat(2000), "x".repeat(300) + "É");
  const items = texts.map((text, i) => ({ text, weight: -i - 1 }));
  const suggester = Suggester.open(encodeSuggestions(items));
  suggester.validate();
  const found = suggester.suggest("", { limit: Infinity }).sort((a, b) => b.weight - a.weight);
  assertEquals(found.map(({ text }) => text), texts);
});
