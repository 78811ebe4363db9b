// Files of suggestions: suggestions-1/ has foldings 0 and 1, and suggestions-2/ has folding 2.
// They must answer alike in every later release.

import { assertEquals } from "@std/assert";
import { compareBytes } from "../../core/bytes.ts";
import { Suggester } from "../../suggest/mod.ts";
import { textsOf } from "../suggest/support.ts";
import { utf8 } from "../support/bytes.ts";
import { SUGGESTIONS, SUGGESTIONS_2 } from "./suggestions.ts";

const open = (name) => Suggester.open(Deno.readFileSync(new URL(`${name}.trp`, import.meta.url)));
const FILES = [SUGGESTIONS, SUGGESTIONS_2].flatMap((files, i) =>
  Object.entries(files).map(([name, { items }]) => [`suggestions-${i + 1}/${name}`, items])
);

for (const [name, items] of FILES) {
  Deno.test(`the golden file ${name} holds its items, in order`, () => {
    const suggester = open(name);
    suggester.validate();
    const expected = items
      .map(({ text, weight = 0, data }) => ({ text, weight, data, distance: 0 }))
      .sort((a, b) => b.weight - a.weight || compareBytes(utf8(a.text), utf8(b.text)));
    for (const limit of [1, 10, Infinity]) {
      assertEquals(suggester.suggest("", { limit }), expected.slice(0, limit));
    }
    for (const { text } of items) {
      assertEquals(textsOf(suggester.correct(text, { typos: 0, limit: 99 })).includes(text), true);
    }
  });
}

Deno.test("queries are folded as they were when the golden files were written", () => {
  const [folded, unfolded] = [open("suggestions-1/folded"), open("suggestions-1/unfolded")];
  for (
    const [query, text] of Object.entries({
      "SAO, pa": "São Paulo",
      "garoa": "São Paulo",
      "st louis": "St. Louis",
      "lodz": "Łódź",
      "strass": "Straße",
      "ızmır": "İzmir",
      "ｎａｓａ": "NASA",
      "münchen": "Mu\u0308nchen",
      "カ\u3099イ": "ｶﾞｲﾄﾞ",
      "ола": "Йошкар-Ола",
    })
  ) {
    assertEquals(textsOf(folded.suggest(query, { typos: 0 })), [text]);
    assertEquals(unfolded.suggest(query, { typos: 0 }), []);
  }
});

Deno.test("search works on a file that was written before it was", () => {
  const [found] = open("suggestions-1/folded").search("garoa pualo");
  assertEquals([found.text, found.distance, found.matches], ["São Paulo", 1, [[4, 9]]]);
});

Deno.test("queries are folded as they were when the files of folding 2 were written", () => {
  const folded = open("suggestions-2/folded");
  for (
    const [query, text] of Object.entries({
      "schön": "schön",
      "schoen": "schön",
      "usa": "U.S.A.",
      "etatsunis": "U.S.A.",
      "cote dor": "Côte-d’Or",
      "고": "광주",
      "خيابان 12": "خیابان ۱۲",
      "がい": "ｶﾞｲﾄﾞ",
      "sonic p": "Sonic™ Pad",
      "request": "XMLHttpRequest",
      "手机": "苹果手机",
      "zed": "long aliases",
      "texts has later words that are cut short":
        "The longest of these texts has later words that are cut short",
    })
  ) {
    for (const kind of ["suggest", "search"]) {
      assertEquals(folded[kind](query, { typos: 0 })[0].text, text);
    }
  }
  assertEquals(folded.suggest("texts has later words that are cut off", { typos: 0 }), []);
  assertEquals(open("suggestions-2/wordless").search("pad sonic"), []);
});
