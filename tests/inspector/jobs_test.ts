// An action waits, is disabled, or says what it cancelled.

import { assertEquals } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { JsonDocument } from "../../json/mod.ts";
import { Table } from "../../table/mod.ts";
import { eventually } from "../support/programs.ts";
import { pageTest, stopChromium } from "./chromium.ts";
import { CITIES, CITIES_CSV } from "./page.ts";

Deno.test.afterAll(stopChromium);

/** Holds back what the page says to new workers, so that a job lasts until it is released. */
async function holdJobs(ui) {
  await ui.page.evaluate(() => {
    const { promise, resolve } = Promise.withResolvers();
    globalThis.release = resolve;
    globalThis.Worker = class extends Worker {
      postMessage(request) {
        promise.then(() => super.postMessage(request));
      }
    };
  });
  return () => ui.page.evaluate(() => release());
}

pageTest("a download waits for the settings that were changed before it", async (ui) => {
  await ui.open("cities.csv", CITIES_CSV);
  await ui.page.uncheck("#infer-types");
  assertEquals(Table.open((await ui.download("#save-dense")).bytes).at(10).population, "8961989");
  await ui.page.check("#as-dictionary");
  await ui.settle();

  const release = await holdJobs(ui);
  await ui.page.check("#infer-types");
  const saved = ui.download("#save-dense");
  await ui.shows("#job-label", "Packing, then writing Dense");
  await release();
  const document = JsonDocument.open((await saved).bytes);
  assertEquals(document.get([`${CITIES[10].id}`, "population"]), 8_961_989);
});

pageTest("changes in quick succession are packed once, with all of them", async (ui) => {
  await ui.open("a.csv", "town,area\nYork,272\nLeeds,551\n");
  const release = await holdJobs(ui);
  await ui.page.uncheck("#infer-types");
  await ui.page.selectOption("#key", "town");
  await ui.shows("#job-label", "Packing");
  await release();
  const rows = [{ town: "Leeds", area: "551" }, { town: "York", area: "272" }];
  assertEquals([...Table.open((await ui.download("#save-dense")).bytes)], rows);
  assertEquals(await ui.page.isVisible("#note"), false);
});

pageTest("nothing can be asked of the old file while another loads", async (ui) => {
  await ui.open("towns.trp", encode({ Leeds: 1, York: 2 }));
  const release = await holdJobs(ui);
  await ui.choose("cities.csv", CITIES_CSV);
  await ui.shows("#job-label", "Opening cities.csv");
  for (const id of ["#validate", "#save-dense"]) assertEquals(await ui.page.isDisabled(id), true);
  await ui.page.fill("#query", "Y");
  await ui.showsRows(["York uint 2"]);
  await release();
  await ui.shows("#name", "cities.csv");
  await ui.shows("#verdict", "");
  await ui.page.click("#validate");
  await ui.shows("#verdict", "Structure is valid");
});

pageTest("Cancel names what it cancelled, and the controls show the file as it is", async (ui) => {
  await ui.open("a.csv", "town,area\nLeeds,551\n");
  await holdJobs(ui);
  await ui.page.uncheck("#infer-types");
  await ui.page.click("#validate");
  await ui.page.click("#cancel");
  await ui.says("#note", /Cancelled: Packing, then validating/);
  assertEquals(await ui.page.isChecked("#infer-types"), true);
  assertEquals([await ui.page.textContent("#verdict"), await ui.focused()], ["", "validate"]);
  await eventually(() => ui.page.workers().length, 1);
});

pageTest(
  "a job that fails names those that waited for it, and a new file still opens",
  async (ui) => {
    await ui.open("bytes.trp", encode([[Uint8Array.of(0xff), 1]]));
    const release = await holdJobs(ui);
    await ui.page.click("#save-json");
    await ui.page.click("#validate");
    await ui.choose("words.txt", "apple\n");
    await release();
    await ui.shows("#name", "words.txt");
    await ui.says("#error", /not UTF-8/);
    await ui.says("#note", /Cancelled: Validating/);
  },
);

pageTest("the page answers while it packs, and shows how far it is", async (ui) => {
  await ui.open("towns.trp", encode({ Leeds: 1, York: 2 }));
  await ui.choose("large.json", JSON.stringify({ a: CITIES, b: CITIES }));
  await ui.page.waitForSelector("progress[value]");
  await ui.page.fill("#query", "Y");
  await ui.showsRows(["York uint 2"]);
  await ui.page.click("#cancel");
  await ui.says("#note", /Cancelled: Opening large.json/);
  assertEquals(await ui.page.textContent("#name"), "towns.trp");
  assertEquals(await ui.page.isEnabled("#validate"), true);
});

pageTest("a checkbox keeps the search, the view and the focus", async (ui) => {
  await ui.open("doc.json", '{"b":1,"ab":2,"aa":3}');
  await ui.page.check("#show-keys");
  await ui.page.fill("#query", "a");
  await ui.page.check("#keep-order");
  await ui.settle();
  await ui.showsRows(["aa int 3", "ab int 2"]);
  assertEquals([await ui.page.inputValue("#query"), await ui.focused()], ["a", "keep-order"]);
});

pageTest("focus goes back to where it was when a notice goes away", async (ui) => {
  await ui.choose("bad.json", "{");
  await ui.page.click("#dismiss-error");
  assertEquals(await ui.focused(), "open");
  await ui.open("a.csv", "Leeds,551\nYork,272\nHull,71\n");
  await ui.page.focus("#grid");
  await ui.choose("bad.json", "{");
  await ui.says("#error", /bad.json/);
  await ui.page.locator("#dismiss-error").press("Enter");
  assertEquals(await ui.focused(), "grid");
  await ui.page.getByRole("button", { name: "no header" }).press("Enter");
  await ui.showsCells(["Leeds|551"]);
  assertEquals(await ui.focused(), "grid");
});
