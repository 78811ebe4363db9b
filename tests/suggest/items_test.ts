import { assertEquals } from "@std/assert";
import { iterate, openStore } from "../../core/internal.ts";
import { driverOf } from "../../edge/driver.ts";
import { RemoteSuggester } from "../../edge/mod.ts";
import { scanItemJson } from "../../suggest/read/items.ts";
import { ok } from "../cli/support.ts";
import { Random } from "../support/random.ts";
import { encodeWith } from "./encode_with.ts";
import { randomItems } from "./random_items.ts";
import { spreadOut } from "./support.ts";

const linesOf = (file) => [...iterate(scanItemJson(openStore(file)))];

Deno.test("a file's items are read back by encode --suggest, whole", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = new Random(seed);
    const folding = random.pick([0, 2, 2]);
    const items = randomItems(random, 60);
    const lines = linesOf(encodeWith(items, { folding, words: true }));
    const flags = folding === 0 ? " --no-fold" : "";
    const { bytes } = await ok(`encode - --from jsonl --suggest${flags}`, lines.join("\n"));
    assertEquals([lines.length, linesOf(bytes)], [items.length, lines]);
  }
});

Deno.test("aliases come back as written with folding 2, and as their terms with folding 1", () => {
  const items = [{ text: "Köln", weight: -0, aliases: ["Cologne", "?!"], data: null }, {
    text: "x",
  }];
  const [first, second] = [1, 2].map((folding) =>
    linesOf(encodeWith(items, { folding, words: true }))
  );
  const expected = (aliases) => [
    `{"text":"Köln","weight":-0,"aliases":${aliases},"data":null}`,
    '{"text":"x","weight":0}',
  ];
  assertEquals([first, second], [expected('[" ","cologne"]'), expected('["Cologne","?!"]')]);
});

Deno.test("the items of a remote file are the same", async () => {
  for (const folding of [1, 2]) {
    const file = encodeWith(randomItems(new Random(3), 2000), { folding, words: true });
    const remote = await RemoteSuggester.open(new Blob([spreadOut(file)]), { cacheBytes: 0 });
    const driver = driverOf(remote);
    assertEquals(await Array.fromAsync(driver.iterate(scanItemJson(driver.store))), linesOf(file));
  }
});
