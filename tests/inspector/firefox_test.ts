import { assertEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import { encodeJson } from "../../json/mod.ts";
import { Table } from "../../table/mod.ts";
import { eventually, folderTest } from "../support/programs.ts";
import { inFirefox } from "./firefox.ts";
import { buildPage, CITIES, CITIES_CSV } from "./page.ts";

/** As WebDriver spells these keys. */
const [ENTER, END, DOWN] = ["\ue007", "\ue010", "\ue015"];

folderTest(
  "in Firefox, a table is filtered, sorted and saved, and a document searched",
  async (folder) => {
    await Deno.writeTextFile(`${folder}/cities.csv`, CITIES_CSV);
    await Deno.writeFile(`${folder}/doc.trp.gz`, gzipSync(encodeJson({ "St. Louis": { pop: 3 } })));
    await inFirefox(await buildPage(folder), folder, async (tab) => {
      const shows = (selector, text) => eventually(() => tab.text(selector), text);
      await tab.choose(`${folder}/cities.csv`);
      await shows("#row-count", "100,000 rows");
      await tab.type("london");
      await shows("#row-count", "2 of 100,000 rows");
      await tab.type(DOWN + END);
      await shows("#grid .active", "8961989");
      await tab.type(ENTER);
      await shows("#grid .active", "1869");

      await tab.click("#save-dense");
      const saved = async () => Table.open(await Deno.readFile(`${folder}/cities.table.trp`));
      await eventually(async () => (await saved()).size, CITIES.length);
      assertEquals((await saved()).at(90_000), CITIES[90_000]);

      await tab.choose(`${folder}/doc.trp.gz`);
      await shows("#name", "doc.trp.gz");
      await tab.click("#query");
      await tab.type("St. Louis.pop");
      await shows("#detail-value", "3");
      assertEquals(tab.errors, []);
    });
  },
);
