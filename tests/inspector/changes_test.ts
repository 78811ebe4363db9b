// No number and no cell changes, on the way in or out, without a notice.

import { assertEquals, assertMatch } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { eventually } from "../support/programs.ts";
import { pageTest, stopChromium } from "./chromium.ts";

Deno.test.afterAll(stopChromium);

const follow = (ui, name) => ui.page.locator("#warnings").getByRole("button", { name }).click();

pageTest("a decimal that is rounded is named, and a button keeps its digits", async (ui) => {
  const digits = "99999999999999.99";
  for (
    const [name, content] of [["a.csv", `k,n\nx,${digits}\n`], [
      "a.jsonl",
      `{"k":"x","n":${digits}}`,
    ]]
  ) {
    await ui.open(name, content);
    await ui.says("#warnings", new RegExp(digits));
    await follow(ui, "keep digits");
    await ui.showsCells([`x|${digits}`]);
  }
  await ui.open("a.json", `{"n":${digits}}`);
  await ui.says("#warnings", new RegExp(digits));
  await follow(ui, "keep digits");
  await eventually(async () => (await ui.rows())[1], `n number ${digits}`);
});

pageTest("cells that only look like numbers are kept, or named", async (ui) => {
  await ui.open("a.csv", "zip,version\n01234,3.1\n98765,3.10\n");
  await ui.says("#warnings", /3\.10/);
  await follow(ui, "text in column version");
  await ui.showsCells(["01234|3.1", "98765|3.10"]);
});

pageTest("prices are numbers, until the box that says so is unticked", async (ui) => {
  await ui.open("a.csv", "item,price\ntea,3.10\njam,4.25\n");
  await ui.showsCells(["tea|3.1", "jam|4.25"]);
  assertEquals(await ui.page.isChecked("#infer-types"), true);
  await ui.page.uncheck("#infer-types");
  await ui.showsCells(["tea|3.10", "jam|4.25"]);
});

pageTest("a formula's guard is neither taken off nor put on in silence", async (ui) => {
  await ui.open("a.csv", "id,sum\n1,'=1+1\n");
  await ui.says("#warnings", /apostrophe/);
  await ui.showsCells(["1|=1+1"]);
  assertEquals(
    new TextDecoder().decode((await ui.download("#save-csv")).bytes),
    "id,sum\n1,'=1+1\n",
  );
  await ui.says("#note", /1 cell that a spreadsheet would run/);
  await follow(ui, "no formula guard");
  await ui.showsCells(["1|'=1+1"]);
});

pageTest("a download says which values its format has no type for", async (ui) => {
  await ui.open("a.trp", encode({ a: Uint8Array.of(1), b: NaN, c: Infinity, d: 1 }));
  await ui.download("#save-json");
  await ui.says("#note", /1 blob became text in base64[^]*2 floats became text/);
  await ui.open("b.jsonl", '{"a":[1],"b":null,"c":"7"}\n{"a":[2],"b":"x","c":8}');
  await ui.download("#save-csv");
  await ui.says("#note", /2 cells with an array or object/);
  assertMatch(await ui.page.innerText("#note"), /JSON Lines/);
});
