import { assert, assertEquals } from "@std/assert";
import { encodeTable, Table } from "../../table/mod.ts";
import { eventually } from "../support/programs.ts";
import { pageTest, stopChromium } from "./chromium.ts";
import { cellsOf, CITIES, CITIES_CSV } from "./page.ts";

Deno.test.afterAll(stopChromium);

const firstOf = (rows) => rows.slice(0, 8).map(cellsOf);
const compare = (a, b) => a < b ? -1 : a > b ? 1 : 0;
const text = ({ bytes }) => new TextDecoder().decode(bytes);

pageTest("CSV opens as a table with every row, and each can be reached", async (ui) => {
  await ui.open("cities.csv", CITIES_CSV);
  await ui.shows("#row-count", "100,000 rows");
  await ui.showsCells(firstOf(CITIES));
  assertEquals(await ui.page.isVisible("#warnings"), false);
  await ui.page.$eval("#grid", (grid) => grid.scrollTop = 60_000 * 30);
  await ui.showsCells(firstOf(CITIES.slice(60_000)));
  await ui.page.$eval("#grid", (grid) => grid.scrollTop = grid.scrollHeight);
  await eventually(async () => (await ui.cells()).at(-1), cellsOf(CITIES.at(-1)));
  assert(await ui.page.locator("#grid [role=row]").count() < 100);

  await ui.filter("name", "london");
  await ui.shows("#row-count", "2 of 100,000 rows");
  await ui.showsCells([CITIES[10], CITIES[90_000]].map(cellsOf));
  assertEquals([...Table.open((await ui.download("#save-dense")).bytes)], CITIES);
  assertEquals(text(await ui.download("#save-csv")), CITIES_CSV);
  assertEquals(
    text(await ui.download("#save-jsonl")).trim().split("\n").map((line) => JSON.parse(line)),
    CITIES,
  );
  assertEquals(await ui.page.isVisible("#note"), false);
});

pageTest("the grid of a .trp table sorts and filters as a plain model does", async (ui) => {
  await ui.open("cities.trp", encodeTable(CITIES, { indexes: [["country", "-population"]] }));
  await ui.sort("population");
  await ui.showsCells(firstOf(CITIES.toSorted((a, b) => a.population - b.population)));
  await ui.sort("population");
  await ui.showsCells([cellsOf(CITIES[10])]);
  assertEquals(await ui.page.innerText("[aria-sort=descending] .name"), "population");

  await ui.sort("name");
  await ui.sort("id", ["Shift"]);
  await ui.sort("id", ["Shift"]);
  let rows = CITIES.toSorted((a, b) => compare(a.name, b.name) || b.id - a.id);
  await ui.showsCells(firstOf(rows));
  for (
    const [column, typed, test] of [
      ["country", "=DE =FR", (country) => country === "DE" || country === "FR"],
      ["population", ">=100000 <200000", (count) => count >= 100_000 && count < 200_000],
      ["name", "BERG", (name) => name.endsWith("berg")],
    ]
  ) {
    await ui.filter(column, typed);
    rows = rows.filter((row) => test(row[column]));
    await ui.shows("#row-count", `${rows.length.toLocaleString("en")} of 100,000 rows`);
    await ui.showsCells(firstOf(rows));
  }

  await ui.filter("id", "many");
  await ui.says("#filter-fault", /many/);
  await ui.showsCells([]);
  assertEquals(await ui.page.getAttribute("[aria-invalid]", "aria-label"), "Filter id");
  await ui.filter("id", "<0");
  await ui.says("#no-rows", /No row passes/);
  await ui.page.click("#reset");
  await ui.showsCells(firstOf(CITIES));
  await ui.page.click("#validate");
  await ui.shows("#verdict", "Structure is valid");
});

pageTest("the grid is worked by keyboard alone", async (ui) => {
  await ui.open("cities.trp", encodeTable(CITIES));
  const isOn = async (value) => {
    await eventually(() =>
      ui.page.evaluate(() => {
        const id = document.activeElement.getAttribute("aria-activedescendant");
        return document.getElementById(id)?.textContent;
      }), `${value}`);
    await ui.shows("#detail-value", `${value}`);
  };
  await ui.showsCells(firstOf(CITIES));
  await ui.press("ArrowDown", "ArrowDown", "ArrowRight");
  await isOn(CITIES[1].id);
  await ui.press("Control+End", "End", "ArrowRight");
  await isOn(CITIES.at(-1).population);
  assertEquals(await ui.page.getAttribute("#grid [aria-selected=true]", "aria-rowindex"), "100002");
  assertEquals(await ui.page.getAttribute("#grid", "aria-rowcount"), "100002");
  await ui.press("Enter", "Enter");
  await isOn(8_961_989);
  await ui.shows("#announcer", "Sorted by population, descending");
  await ui.press("Home");
  await isOn("London");
  await ui.press("/");
  await ui.page.keyboard.type("=London");
  await ui.shows("#row-count", "2 of 100,000 rows");
  await ui.press("Enter", "ArrowDown", "End");
  await isOn(1869);
  assertEquals(JSON.parse(await ui.page.textContent("#detail-key")), CITIES[90_000]);
});

pageTest("a key and indexes are chosen, and the download has the library's bytes", async (ui) => {
  await ui.open("cities.csv", CITIES_CSV);
  await ui.filter("country", "DE");
  assertEquals(await ui.page.textContent("#key option[value=name]:disabled"), "name (repeats)");
  await ui.page.selectOption("#key", "id");
  for (const label of ["name", "country", "country, -population"]) {
    await ui.page.selectOption("#index", { label });
    await ui.page.click("#add-index");
  }
  const options = { key: "id", indexes: ["name", ["country", "-population"]] };
  assertEquals((await ui.download("#save-dense")).bytes, encodeTable(CITIES, options));
  const german = CITIES.filter(({ country }) => country === "DE");
  await ui.showsCells(firstOf(german.sort((a, b) => a.id - b.id)));
});

pageTest("a .trp table takes another key, or says why it cannot", async (ui) => {
  const rows = [{ id: 2, name: "a" }, { id: 1, name: "b" }, { id: 3, name: "a" }];
  await ui.open("few.trp", encodeTable(rows, { indexes: ["name"] }));
  await ui.page.selectOption("#key", "name");
  await ui.says("[role=alert]", /"a"/);
  await eventually(() => ui.page.inputValue("#key"), "");
  await ui.page.selectOption("#key", "id");
  await ui.showsCells(["1|b", "2|a", "3|a"]);
  await ui.page.getByRole("button", { name: "Remove the index on name" }).click();
  assertEquals((await ui.download("#save-dense")).bytes, encodeTable(rows, { key: "id" }));
});

pageTest("a dictionary's key is chosen, and rows that it drops are no saving", async (ui) => {
  await ui.open("cities.csv", CITIES_CSV);
  await ui.page.check("#as-dictionary");
  await ui.settle();
  assertEquals(await ui.page.inputValue("#key"), "id", "the first column that loses no row");
  await ui.says("#origin", /^Dictionary, packed from .*% of that$/);

  await ui.page.selectOption("#key", "name");
  const lost = CITIES.length - new Set(CITIES.map(({ name }) => name)).size;
  await ui.says("#warnings", new RegExp(`${lost} rows were dropped.*'name'`));
  await ui.says("#origin", new RegExp(`^[^%]*less ${lost.toLocaleString("en")} repeated keys$`));
  await ui.page.locator("#warnings").getByRole("button", { name: "Table" }).click();
  await ui.says("#row-count", /^100,000 rows$/);
});

pageTest("TSV opens as a table with every row, and its quotes stay text", async (ui) => {
  await ui.open("cities.tsv", CITIES_CSV.replaceAll(",", "\t"));
  await ui.shows("#row-count", "100,000 rows");
  await ui.filter("name", "london");
  await ui.showsCells([CITIES[10], CITIES[90_000]].map(cellsOf));
  assertEquals(text(await ui.download("#save-csv")), CITIES_CSV);

  await ui.open("parts.tsv", 'part\tzip\tpart\r\n5" nail\t02134\ta, b\r\n5" nail\t10001\tc\r\n');
  await ui.showsCells(['5" nail|02134|a, b', '5" nail|10001|c']);
  await ui.says("#warnings", /repeats the name 'part', so it is called 'part_3'/);
});

pageTest("JSON Lines and arrays of records are tables, and their cells are exact", async (ui) => {
  const lines = [
    '{"<b>":"<img src=x>","n":9007199254740993,"tags":["a"],"at":{"lat":51}}',
    '{"<b>":"a\\nb","n":-0.0,"tags":["b"],"at":{"lat":40},"__proto__":null}',
  ];
  const cells = [
    '<img src=x>|9007199254740993|["a"]|{"lat":51}|',
    'a\\nb|-0|["b"]|{"lat":40}|null',
  ];
  for (const [name, content] of [["a.jsonl", lines.join("\n")], ["a.json", `\ufeff [ ${lines}]`]]) {
    await ui.open(name, content);
    await ui.showsCells(cells);
  }
  assertEquals(await ui.page.locator("img, b").count(), 0);
  await ui.filter("at", ".lat<50");
  await ui.showsCells([cells[1]]);
  await ui.filter("at", ".height<50");
  await ui.says("#filter-fault", /at.height/);
  await ui.filter("at", "");
  await ui.filter("tags", "a");
  await ui.showsCells([cells[0]]);
  await ui.page.check("#as-document");
  await ui.settle();
  await ui.showsRows(["(root) array 2 items", "[0] object 4 members", "[1] object 5 members"]);

  await ui.open("mixed.json", '[{"a":1},2]');
  await ui.showsRows(["(root) array 2 items", "[0] object 1 member", "[1] int 2"]);
});

pageTest("a column's name may look like an operator or a reversed order", async (ui) => {
  await ui.open("odd.trp", encodeTable([{ "a<b": 1, "-a": 2, a: 1 }, { "a<b": 2, "-a": 1, a: 2 }]));
  await ui.sort("-a");
  await ui.showsCells(["2|1|2", "1|2|1"]);
  await ui.filter("a<b", "<2");
  await ui.showsCells(["1|2|1"]);
  await ui.sort("a");
  await ui.sort("a");
  await ui.says("#error", /Cannot reverse column 'a'/);
});

pageTest("a table with no rows, or with very many columns, says so", async (ui) => {
  await ui.open("none.trp", encodeTable([]));
  await ui.says("#no-rows", /no rows/);
  const row = Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [`c${i}`, i]));
  await ui.open("wide.trp", encodeTable([row]));
  await ui.says("#warnings", /first 200 of 1,000 columns/);
  await ui.says("#detail-key", /"c999": 999/);
});
