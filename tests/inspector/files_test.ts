import { assert, assertEquals, assertMatch } from "@std/assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { Dict, encode } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { ROOT } from "../../tools/project.ts";
import { eventually, succeed } from "../support/programs.ts";
import { pageTest, stopChromium } from "./chromium.ts";

Deno.test.afterAll(stopChromium);

const TOWNS = { Leeds: 536_280, York: { type: "float32", value: 0.5 } };
const TOWN_ROWS = ["Leeds uint 536280", "York float32 0.5"];

pageTest("the header and each section are shown, in both formats", async (ui) => {
  for (const format of ["classic", "dense"]) {
    const file = encode(TOWNS, { format });
    const { version, sections, checksum } = Dict.open(file).info;
    await ui.open(`${format}.trp`, file);
    await ui.showsRows(TOWN_ROWS);
    const facts = await ui.page.locator("#facts dd").allTextContents();
    assertEquals(facts.slice(0, 3), [`${format} ${version}`, "2", `${file.length} bytes`]);
    assertEquals(Number(facts.at(-1)), checksum);
    const present = sections.filter(({ bytes }) => bytes > 0);
    const names = await ui.page.locator("#sections th").allTextContents();
    assertEquals(names, present.map(({ name }) => name));
    const widths = await ui.page.$$eval("#bar *", (parts) => parts.map((part) => part.offsetWidth));
    const whole = widths.reduce((a, b) => a + b);
    present.forEach(({ bytes }, i) =>
      assert(Math.abs(widths[i] / whole - bytes / file.length) < 0.05)
    );
    await ui.page.click("#validate");
    await ui.shows("#verdict", "Structure is valid");
  }
});

pageTest("a dropped file opens", async (ui) => {
  const dataTransfer = await ui.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['{"a.b":1}'], "dropped.json"));
    return transfer;
  });
  await ui.page.dispatchEvent("main", "drop", { dataTransfer });
  await ui.showsRows(["a.b int 1"]);
});

pageTest("JSON with a byte-order mark, or in UTF-16, reads like a clean file", async (ui) => {
  for (const encoding of ["utf8", "utf16le"]) {
    await ui.open(`${encoding}.JSON`, Buffer.from(`\ufeff{\r\n"é": "${encoding}"}`, encoding));
    await ui.showsRows(["(root) object 1 member", `é string ${encoding}`]);
  }
});

pageTest("entries, a word list, CSV and a .trp file open, compressed or not", async (ui) => {
  await ui.open("words.txt", "pear\r\napple\r\n");
  await ui.showsRows(["apple null null", "pear null null"]);
  await ui.open("entries.jsonl", '{"key":"a","value":1.5}\n');
  await ui.showsRows(["a float64 1.5"]);
  await ui.open("towns.trp.gz", gzipSync(encode(TOWNS)));
  await ui.showsRows(TOWN_ROWS);
  assertEquals(await ui.download("#save-classic"), {
    name: "towns.classic.trp",
    bytes: encode(TOWNS),
  });
  await ui.open("areas.csv.gz", gzipSync("town;area\nLeeds;551\n"));
  await ui.showsCells(["Leeds|551"]);
  assertEquals((await ui.download("#save-dense")).name, "areas.table.trp");
});

pageTest("a warning or an error offers the way to read the file that settles it", async (ui) => {
  await ui.open("areas.csv", "Leeds,551\nYork,272\nHull,71\n");
  await ui.page.locator("#warnings").getByRole("button", { name: "no header" }).click();
  await ui.showsCells(["Leeds|551", "York|272", "Hull|71"]);
  assertEquals(await ui.page.isVisible("#warnings"), false);
  await ui.choose("words", "apple\npear\n");
  await ui.page.getByRole("button", { name: "read as lines" }).click();
  await ui.showsRows(["apple null null", "pear null null"]);
});

pageTest("advice that needs a value has a field for it, and none names a flag", async (ui) => {
  await ui.choose("prices.csv", "a,b;c\n1,5;2\n3,5;4\n");
  await ui.page.getByLabel("delimiter").fill(";");
  await ui.press("Enter");
  await ui.showsCells(["1,5|2", "3,5|4"]);
  for (
    const [name, content] of [
      ["records.jsonl", '{"a":1}\n[2]\n'],
      ["ragged.csv", "a,b\nx,1\ny,2,3\n"],
      ["latin.csv", Uint8Array.of(0x61, 0x0a, 0xe9, 0x0a)],
      ["two.json", "{}\n{}\n"],
      ["list.zst", Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 1)],
    ]
  ) {
    await ui.choose(name, content);
    await ui.shows("[role=alert] strong", name);
    assertEquals((await ui.page.innerText("[role=alert]")).match(/--|trp |pipe/), null);
  }
});

pageTest("a file that is not text is called what it is, and gets no buttons", async (ui) => {
  for (
    const [name, content, cause] of [
      ["photo.png", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), /PNG image/],
      ["paper.pdf", "%PDF-1.7\n1 0 obj\n", /PDF document/],
      ["paper.csv", gzipSync("%PDF-1.7\n"), /PDF document/],
      [
        "program",
        Buffer.from("7f454c46020101000000000000000000", "hex"),
        /neither a .trp file nor text/,
      ],
    ]
  ) {
    await ui.choose(name, content);
    await ui.shows("[role=alert] strong", name);
    assertMatch(await ui.page.innerText("[role=alert]"), cause);
    assertEquals(await ui.page.locator("[role=alert] button").count(), 0);
  }
});

pageTest("suggestions download as items, which the command packs to the same bytes", async (ui) => {
  const items = [{ text: "São Paulo", weight: 9, aliases: ["Sampa"], data: { id: 1 } }, {
    text: "Leeds",
  }];
  const file = encodeSuggestions(items);
  await ui.open("cities.trp", file);
  assertEquals(await ui.page.isVisible("#save-classic"), false);
  const { name, bytes } = await ui.download("#save-jsonl");
  const folder = await Deno.makeTempDir({ prefix: "trp-" });
  try {
    await Deno.writeFile(`${folder}/${name}`, bytes);
    await succeed([
      "deno",
      "run",
      "-A",
      `${ROOT}cli.ts`,
      "encode",
      name,
      "--suggest",
      "-o",
      "a.trp",
    ], { cwd: folder });
    assertEquals(await Deno.readFile(`${folder}/a.trp`), file);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

pageTest("a bad file gets an error with the cause, and the open file stays", async (ui) => {
  const good = encode(TOWNS);
  await ui.open("towns.trp", good);
  for (
    const [name, content, cause] of [
      ["empty.trp", "", /it is empty/],
      ["cut.trp", good.subarray(0, 40), /cut off after 40 bytes/],
      ["flipped.trp", good.with(40, good[40] ^ 1), /checksum is 0x/],
      ["newer.trp", good.with(4, 9), /format version is 9/],
      ["other.trp", "<html>", /magic bytes/],
      ["comma.json", '{\n"a":1,}', /line 2, column 7/],
      ["packed.json", Uint8Array.of(0x1f, 0x8b, 8), /gzip/],
      ["ragged.csv", "a,b\nx,1\ny,2,3\n", /line 3/],
    ]
  ) {
    await ui.choose(name, content);
    await ui.shows("[role=alert] strong", name);
    assertMatch(await ui.page.innerText("[role=alert]"), cause);
  }
  await ui.page.fill("#query", "Y");
  await ui.showsRows([TOWN_ROWS[1]]);
});

pageTest("a fault within a file is shown in its place, and the rest can be browsed", async (ui) => {
  const entries = { "\x01root": 1, "bad.a": 1, "bad.a.b": 2, blob: Uint8Array.of(0), good: 3 };
  await ui.open("clash.trp", encode(entries));
  await eventually(async () => (await ui.rows()).at(-1), "good uint 3");
  assertMatch((await ui.rows())[1], /^bad .*clash at bad.a/);
  await ui.page.check("#show-keys");
  await eventually(async () => (await ui.rows())[1], "bad.a.b uint 2");
  assertMatch((await ui.rows())[2], /^\(unreadable\) .*a blob in its JSON/);
  assertEquals(await ui.page.isVisible("#error"), false);
});

pageTest("a download has the bytes that the library writes", async (ui) => {
  await ui.open("towns.trp", encode(TOWNS));
  const dense = await ui.download("#save-dense");
  assertEquals(dense, { name: "towns.dense.trp", bytes: encode(TOWNS, { format: "dense" }) });
  await ui.open(dense.name, dense.bytes);
  assertEquals(await ui.download("#save-classic"), {
    name: "towns.classic.trp",
    bytes: encode(TOWNS),
  });

  const text = '{"z":[9007199254740993,1.0,{}],"a":null}';
  await ui.open("doc.json", text);
  assertEquals((await ui.download("#save-classic")).bytes, encodeJsonText(text));
  await ui.page.check("#keep-order");
  await eventually(async () => (await ui.rows())[1], "z array 3 items");
  const json = await ui.download("#save-json");
  assertEquals([json.name, new TextDecoder().decode(json.bytes)], ["doc.json", `${text}\n`]);
});

pageTest("a conversion that cannot be made says why", async (ui) => {
  const keys = Array.from({ length: 256 }, (_, byte) => [Uint8Array.of(byte), null]);
  await ui.open("bytes.trp", encode(keys, { format: "dense" }));
  for (
    const [button, cause] of [["#save-classic", /dense/], ["#save-json", /not UTF-8; the Keys/]]
  ) {
    await ui.page.click(button);
    await eventually(async () => cause.test(await ui.page.textContent("[role=alert]")), true);
  }
});

pageTest("neither the page nor its worker can make a request", async (ui) => {
  let requests = 0;
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(`${++requests}`),
  );
  const url = `http://127.0.0.1:${server.addr.port}/`;
  await ui.open("towns.trp", encode(TOWNS));
  const send = (url) => fetch(url, { mode: "no-cors" }).then(() => "sent", () => "refused");
  for (const scope of [ui.page, ui.page.workers()[0]]) {
    assertEquals(await scope.evaluate(send, url), "refused");
  }
  await ui.page.evaluate(
    (src) => Object.assign(new Image(), { src }).decode().catch(() => {}),
    url,
  );
  assertEquals(requests, 0);

  await ui.page.goto(url);
  assertEquals(await ui.page.evaluate(send, url), "sent", "a page without the policy is heard");
});
