import { assert, assertEquals } from "@std/assert";
import { encode, encodeKeys } from "../../core/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { eventually } from "../support/programs.ts";
import { pageTest, stopChromium } from "./chromium.ts";

Deno.test.afterAll(stopChromium);

const SELECTED = ".list:visible [aria-selected=true]";
const DOCUMENT = { name: "Ada", "a.b": { deep: [true, null] }, none: [], scores: [95, 87.5] };

pageTest("every key of a list taller than any element can be reached", async (ui) => {
  const count = 1_200_000;
  const keyAt = (index) => `${index}`.padStart(7, "0");
  await ui.open("many.trp", encodeKeys(Array.from({ length: count }, (_, i) => keyAt(i))));
  await ui.shows("#count", "1,200,000 keys");
  const firstInView = async () => parseInt((await ui.rows())[0]);
  const dragTo = (share) =>
    ui.page.$eval("#keys", (list, share) => {
      list.scrollTop = share * (list.scrollHeight - list.clientHeight);
    }, share);

  await dragTo(1);
  await eventually(async () => parseInt((await ui.rows()).at(-1)), count - 1);
  await dragTo(0.5);
  await eventually(async () => Math.abs(await firstInView() - count / 2) < 100, true);
  assert(await ui.page.locator(".list .row").count() < 100);

  await ui.page.hover("#keys");
  for (const rows of [3, 3, -4]) {
    const before = await firstInView();
    await ui.page.mouse.wheel(0, rows * 30);
    await eventually(firstInView, before + rows);
  }

  await ui.page.focus("#keys");
  await ui.press("End", "ArrowUp");
  await ui.shows("#detail-key", keyAt(count - 2));
  await eventually(() => ui.page.getAttribute(SELECTED, "aria-posinset"), `${count - 1}`);
  await ui.press("Home");
  await eventually(firstInView, 0);
  await ui.page.fill("#query", "11");
  await ui.shows("#count", "100,000 matches");
  await eventually(firstInView, 1_100_000);
});

pageTest("typing searches by prefix, or fuzzily with the nearest first", async (ui) => {
  await ui.open("words.trp", encode({ Cart: 1, car: 2, card: 3, dog: 4 }, { format: "dense" }));
  await ui.page.keyboard.type("car");
  await ui.showsRows(["car uint 2", "card uint 3"]);
  await ui.page.keyboard.type("t");
  await ui.shows("#none", "No key starts with that. Try Fuzzy.");
  await ui.showsRows([]);
  await ui.press("Tab", "ArrowRight");
  await ui.showsRows(["Cart 0 edits uint 1", "car 1 edit uint 2", "card 1 edit uint 3"]);
  await ui.page.selectOption("#distance", "4");
  await ui.shows("#count", "4 matches");
  await ui.page.focus("#keys");
  await ui.press("/", "Backspace");
  await ui.shows("#count", "4 keys");
});

pageTest("a document's keys are searched without its metadata", async (ui) => {
  await ui.open("doc.trp", encodeJson({ "\0": 0, ...DOCUMENT }, { keyOrder: "source" }));
  await ui.page.check("#show-keys");
  const scores = ["scores[0] int 95", "scores[1] float64 87.5"];
  await ui.showsRows([
    "\\x00 int 0",
    "a\\.b.deep[0] bool true",
    "a\\.b.deep[1] null null",
    "name string Ada",
    "none array []",
    ...scores,
  ]);
  await ui.page.fill("#query", "sc");
  await ui.showsRows(scores);
  await ui.page.fill("#query", "\\x01");
  await ui.shows("#count", "0 matches");
});

pageTest("a search finds the names and paths that the tree shows", async (ui) => {
  const towns = { St: { n: 1 }, "St. Ives": { n: 2 }, "w.x.y.z": { "in.ner": [3] } };
  await ui.open("towns.json", JSON.stringify(towns));
  await ui.page.check("#show-keys");
  const inner = "w\\.x\\.y\\.z.in\\.ner[0]";
  for (
    const [text, ...rows] of [
      ["St.", "St.n int 1", "St\\. Ives.n int 2"],
      ["w.x.y.z.in.ner[0]", `${inner} int 3`],
      ['["w.x.y.z"]["in.ner"]', `${inner} int 3`],
      ["St. I", "St\\. Ives.n int 2"],
      ["in.n", `${inner} int 3`],
    ]
  ) {
    await ui.page.fill("#query", text);
    await ui.showsRows(rows);
  }
  await ui.page.check("#fuzzy");
  await ui.page.fill("#query", "w.x.y.q");
  await ui.showsRows([`${inner} 1 edit int 3`]);
});

pageTest("a file of suggestions is searched best first, until another is opened", async (ui) => {
  const items = [{ text: "São Pedro", weight: 2 }, { text: "São Paulo", weight: 9, data: "<b>" }];
  await ui.open("cities.trp", encodeSuggestions([...items, { text: "Leeds", weight: 5 }]));
  await ui.showsRows(['São Paulo 9 "<b>"', "Leeds 5 ", "São Pedro 2 "]);
  await ui.page.fill("#query", "pe sao");
  await ui.showsRows(["São Pedro 2 "]);
  assertEquals(await ui.page.locator("#keys mark").allTextContents(), ["São", "Pe"]);
  await ui.page.fill("#query", "pualo");
  await ui.showsRows(['São Paulo 1 edit 9 "<b>"']);
  await ui.page.click("#validate");
  await ui.shows("#verdict", "Structure is valid");
  await ui.open("words.trp", encode({ car: 1 }));
  await ui.showsRows(["car uint 1"]);
  assertEquals(await ui.page.isChecked("#prefix"), true);
  assertEquals(await ui.page.isVisible("text=Suggest"), false);
});

pageTest("a match is highlighted as text, whatever is in it", async (ui) => {
  await ui.open("tags.trp", encodeSuggestions([{ text: "😀 <img src=x> \u202ebold" }]));
  await ui.page.fill("#query", "src img");
  await eventually(() => ui.page.locator("#keys mark").allTextContents(), ["img", "src"]);
  await ui.showsRows(["😀 <img src=x> \\u{202e}bold 0 "]);
  assertEquals(await ui.page.locator("img").count(), 0);
});

const ATLAS = JSON.stringify({
  London: { pop: 8, area: 1 },
  "London Village": { pop: 1 },
  "St. Louis": { pop: 3, parks: ["Forest"] },
  css: { properties: { gap: { since: 1 }, "gap-x": { since: 2 }, grid: { since: 3 } } },
});

pageTest("a name typed in full comes first, and a path may start at any depth", async (ui) => {
  await ui.open("atlas.json", ATLAS);
  await ui.page.check("#show-keys");
  const london = ["London.area int 1", "London.pop int 8", "London Village.pop int 1"];
  for (
    const [text, ...rows] of [
      ["London", ...london],
      ["St. Louis.pop", "St\\. Louis.pop int 3"],
      ["london", ...london],
      ["properties.gap", "css.properties.gap.since int 1", "css.properties.gap-x.since int 2"],
      ["St. Louis.parks[0]", "St\\. Louis.parks[0] string Forest"],
    ]
  ) {
    await ui.page.fill("#query", text);
    await ui.showsRows(rows);
  }
});

pageTest(
  "the tree shows what a search finds, and is as it was once that is cleared",
  async (ui) => {
    await ui.open("atlas.json", ATLAS);
    await ui.page.getByRole("treeitem", { name: "css" }).click();
    await eventually(async () => (await ui.rows()).length, 6);
    const before = await ui.rows();
    const root = "(root) object 4 members";
    await ui.page.fill("#query", "London");
    await ui.showsRows([
      root,
      "London object 2 members",
      "area int 1",
      "pop int 8",
      "London Village object 1 member",
    ]);
    await ui.shows("#count", "2 matches");
    await ui.shows("#detail-key", "London");
    await ui.page.check("#show-keys");
    await ui.shows("#count", "3 matches");
    await ui.page.fill("#query", "properties.gr");
    await ui.page.check("#show-tree");
    await ui.showsRows([
      root,
      "css object 1 member",
      "properties object 3 members",
      "grid object 1 member",
      "since int 3",
    ]);
    await ui.shows("#count", "1 match");
    await ui.page.fill("#query", "Paris");
    await ui.showsRows([]);
    await ui.shows("#count", "0 matches");
    await ui.page.fill("#query", "");
    await ui.showsRows(before);
  },
);

pageTest("the tree counts a match once, however many keys lie under it", async (ui) => {
  const list = (length) => Array.from({ length }, (_, i) => i);
  await ui.open(
    "lists.json",
    JSON.stringify({ row: list(3000), rows: list(1025), rowan: 1, s: 1 }),
  );
  await ui.page.fill("#query", "row");
  await ui.shows("#count", "3 matches");
  await ui.page.fill("#query", "row[");
  await ui.shows("#count", "First 1,000");
});

pageTest("the tree expands and collapses by keyboard and by click", async (ui) => {
  await ui.open("doc.json", JSON.stringify(DOCUMENT));
  const top = ["(root) object 4 members", "a.b object 1 member"];
  const rest = ["name string Ada", "none array 0 items", "scores array 2 items"];
  await ui.showsRows([...top, ...rest]);
  await ui.press("ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight", "Enter", "ArrowDown");
  await ui.showsRows([...top, "deep array 2 items", "[0] bool true", "[1] null null", ...rest]);
  await ui.shows("#detail-key", '["a.b"].deep[0]');
  assertEquals(await ui.page.getAttribute(SELECTED, "aria-level"), "4");
  const active = await ui.page.getAttribute("#tree:focus", "aria-activedescendant");
  assertEquals(active, await ui.page.getAttribute(SELECTED, "id"));
  await ui.press("ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft");
  await ui.showsRows([...top, ...rest]);
  await ui.page.getByRole("treeitem", { name: "scores", expanded: false }).click();
  await ui.showsRows([...top, ...rest, "[0] int 95", "[1] float64 87.5"]);
  await ui.shows("#detail-value", "[\n  95,\n  87.5\n]");
});

pageTest("a wide object or array expands without drawing its members", async (ui) => {
  const items = Array.from({ length: 200_000 }, (_, i) => i);
  await ui.open("wide.trp", encodeJson({ items, members: { ...items } }));
  await ui.showsRows([
    "(root) object 2 members",
    "items array 200,000 items",
    "members object many members",
  ]);
  await ui.press("ArrowDown", "End", "Enter", "End");
  await ui.shows("#detail-key", "members.99999");
  await ui.press("ArrowLeft", "ArrowLeft", "ArrowUp", "Enter", "End", "ArrowUp");
  await ui.shows("#detail-key", "items[199999]");
  assert(await ui.page.locator(".list .row").count() < 100);
});

pageTest("keys, values and names stay text, with what cannot be seen spelled out", async (ui) => {
  const markup = "<img src=x onerror=alert(1)>";
  await ui.open(
    "<b>.trp",
    encode([
      ["", 2n ** 64n - 1n],
      [markup, markup],
      ["a\n\u202e", "\x1b[0m\0"],
      ["long", "x".repeat(100_000)],
      [Uint8Array.of(0xff, 0x41), Uint8Array.of(0, 0xab)],
    ]),
  );
  await ui.showsRows([
    "(empty) uint 18446744073709551615",
    `${markup} string ${markup}`,
    "a\\n\\u{202e} string \\x1b[0m\\x00",
    `long string ${"x".repeat(300)}…`,
    "\\xffA blob 00 ab (2 bytes)",
  ]);
  await ui.press("ArrowDown", "ArrowDown");
  await ui.shows("#detail-value", markup);
  assertEquals(await ui.page.locator("img, b").count(), 0);

  await ui.press("ArrowDown");
  await ui.shows("#detail-key", "a\\n\\u{202e}");
  await ui.page.click("#copy-key");
  await eventually(() => ui.page.evaluate(() => navigator.clipboard.readText()), "a\n\u202e");
  await ui.page.fill("#query", "\\xff");
  await ui.showsRows(["\\xffA blob 00 ab (2 bytes)"]);
}, { permissions: ["clipboard-read", "clipboard-write"] });
