import { assert, assertEquals } from "@std/assert";
import { encodeKeys } from "../../core/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { eventually, modulePath } from "../support/programs.ts";
import { pageTest, stopChromium } from "./chromium.ts";
import { cellsOf, CITIES, CITIES_CSV } from "./page.ts";

Deno.test.afterAll(stopChromium);

const PHONE = { viewport: { width: 375, height: 667 }, isMobile: true, hasTouch: true };

/** For each row's key, the characters that are drawn within their box. */
const visibleKeys = (ui) =>
  ui.page.$$eval(".list:not([hidden]) .row .key", (keys) =>
    keys.map((key) => {
      let seen = "";
      const walker = document.createTreeWalker(key, NodeFilter.SHOW_TEXT);
      for (let node; (node = walker.nextNode());) {
        const box = node.parentElement.closest(".text").getBoundingClientRect();
        for (let i = 0; i < node.length; i++) {
          const range = new Range();
          range.setStart(node, i);
          range.setEnd(node, i + 1);
          const { left, right } = range.getBoundingClientRect();
          if (left >= box.left - 1 && right <= box.right + 1) seen += node.data[i];
        }
      }
      return seen;
    }));

for (
  const [screen, options] of [["a narrow window", { viewport: { width: 860, height: 700 } }], [
    "a phone",
    PHONE,
  ]]
) {
  pageTest(`on ${screen}, a long key shows the part that tells it apart`, async (ui) => {
    const names = ["chrome", "edge", "firefox"];
    const tellsApart = () =>
      eventually(async () => {
        const keys = (await visibleKeys(ui)).slice(-names.length);
        return keys.map((key) => names.find((name) => key.includes(name)) ?? key);
      }, names);
    const support = Object.fromEntries(names.map((name) => [name, { added: 1 }]));
    const gap = { __compat: { "a rather long name, to fill the row": { support } } };
    await ui.open("compat.trp", encodeJson({ css: { properties: { gap } } }));
    await ui.page.check("#show-keys");
    await tellsApart();
    const urls = names.map((name) =>
      `https://example.com/${"a/".repeat(400)}${name}/${"b/".repeat(90)}`
    );
    await ui.open("urls.trp", encodeKeys(urls));
    await tellsApart();
    await ui.open("urls.json", JSON.stringify(Object.fromEntries(urls.map((url) => [url, 1]))));
    await tellsApart();
  }, options);
}

pageTest("on a phone, the search and the first rows are on the first screen", async (ui) => {
  const isOnScreen = async (selector) => {
    const { x, y, width, height } = await ui.page.locator(selector).first().boundingBox();
    const [right, bottom] = [PHONE.viewport.width, PHONE.viewport.height];
    assert(x >= 0 && x + width <= right && y >= 0 && y + height <= bottom, selector);
  };
  await ui.open("doc.json", '{"a":1,"a":2}');
  await ui.says("#warnings", /repeated/);
  for (const selector of ["#query", "#tree .row"]) await isOnScreen(selector);

  await ui.open("cities.csv", CITIES_CSV);
  await ui.showsCells([cellsOf(CITIES[0])]);
  for (const selector of ["#filter-0", "#grid .pane [data-column]", "#save-dense"]) {
    await isOnScreen(selector);
  }
  await ui.page.focus("#grid");
  await ui.press("End");
  await ui.shows("#detail-value", `${CITIES[0].population}`);
  for (const selector of ["#filter-3", "#grid .active"]) await isOnScreen(selector);
}, PHONE);

for (const [colorScheme, width] of [["light", 1280], ["dark", 1280], ["light", 320]]) {
  pageTest(
    `axe finds no fault, and nothing overflows, in ${colorScheme} at ${width}`,
    async (ui) => {
      await ui.page.evaluate(await Deno.readTextFile(modulePath("axe-core/axe.min.js")));
      const audit = async () => {
        const faults = await ui.page.evaluate(async () => {
          const { violations } = await axe.run();
          const { scrollWidth, clientWidth } = document.documentElement;
          const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
          return scrollWidth > clientWidth ? [...found, "overflow"] : found;
        });
        assertEquals(faults, []);
      };
      await audit();
      await ui.open(`${"long".repeat(20)}.json`, '{"\\n":1,"name":"Ada","scores":[95,87.5]}');
      await eventually(async () => (await ui.rows()).length, 4);
      await audit();
      await ui.page.check("#show-keys");
      await ui.page.check("#fuzzy");
      await ui.page.fill("#query", "scroes");
      await ui.shows("#count", "2 matches");
      await ui.choose("bad.csv", "a,b\nx,1\ny,2,3\n");
      await ui.shows("[role=alert] strong", "bad.csv");
      await audit();

      await ui.open("items.trp", encodeSuggestions([{ text: "São Paulo" }]));
      await ui.page.fill("#query", "pau");
      await ui.shows("#keys mark", "Pau");
      await audit();

      await ui.open("table.csv", "id,name,sum,open\n1,Leeds,'=1+1,true\n2,York,,false\n");
      await ui.page.selectOption("#key", "id");
      await ui.page.selectOption("#index", { label: "name" });
      await ui.page.click("#add-index");
      await ui.download("#save-csv");
      await ui.sort("name");
      await ui.showsCells(["1|Leeds|=1+1|true"]);
      await audit();
      await ui.filter("id", "x");
      await ui.says("#filter-fault", /x/);
      await audit();
    },
    { colorScheme, viewport: { width, height: 800 } },
  );
}
