// Files of layout 1 of suggestions. They must answer alike in every later release.

import { assertEquals } from "@std/assert";
import { compareBytes } from "../../core/bytes.ts";
import { Suggester } from "../../suggest/mod.ts";
import { textsOf } from "../suggest/support.ts";
import { utf8 } from "../support/bytes.ts";
import { SUGGESTIONS } from "./suggestions.ts";

const open = (name) =>
  Suggester.open(Deno.readFileSync(new URL(`suggestions-1/${name}.trp`, import.meta.url)));

for (const [name, { items }] of Object.entries(SUGGESTIONS)) {
  Deno.test(`the golden file suggestions-1/${name} holds its items, in order`, () => {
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
  const [folded, unfolded] = [open("folded"), open("unfolded")];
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
