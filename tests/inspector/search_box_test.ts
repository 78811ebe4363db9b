// The example page in examples/search_box, over a static server that honours ranges.

import { assert, assertEquals } from "@std/assert";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { bundle, ROOT } from "../../tools/project.ts";
import { eventually, modulePath } from "../support/programs.ts";
import { Random } from "../support/random.ts";
import { pageTest, stopChromium } from "./chromium.ts";

Deno.test.afterAll(stopChromium);

const FOLDER = `${ROOT}examples/search_box`;
const MARKUP = '<img src=x onerror="document.title=1">';
const TYPES = { html: "text/html", css: "text/css", js: "text/javascript" };

let site;

/** The filler makes the file large, and puts the terms in `s` and those in `z` beyond its start. */
async function build() {
  const random = new Random(1);
  const filler = () => ({ text: random.pick("bdhtw") + random.text(40, "0123456789bdhtw") });
  return {
    "index.html": Deno.readFileSync(`${FOLDER}/index.html`),
    "style.css": Deno.readFileSync(`${FOLDER}/style.css`),
    "main.js": await bundle(`${FOLDER}/main.ts`, "--platform=browser"),
    "suggestions.trp": encodeSuggestions([
      { text: "São Paulo", weight: 300, data: { country: "BR" } },
      { text: "São Pedro", weight: 200, data: "BR" },
      { text: "Saône", weight: 100 },
      { text: "Zürich" },
      { text: "New York", weight: 2 },
      { text: "New York Mills", weight: 1 },
      { text: MARKUP, data: `<b>${"long".repeat(40)}</b>` },
      ...Array.from({ length: 50_000 }, filler),
    ]),
  };
}

/** Runs a test on the page. `host.before` may delay a read of the file, or answer in its place. */
function boxTest(name, body, options?) {
  pageTest(name, async (ui) => {
    const files = await (site ??= build());
    const host = { size: files["suggestions.trp"].length, sent: 0, before: () => {} };
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      async (request) => {
        const name = new URL(request.url).pathname.slice(1);
        const type = TYPES[name.split(".")[1]];
        if (type) return new Response(files[name], { headers: { "content-type": type } });
        const other = await host.before();
        if (other) return other;
        const [start, last] = request.headers.get("range").match(/\d+/g).map(Number);
        const bytes = files[name].subarray(start, last + 1);
        host.sent += bytes.length;
        const range = `bytes ${start}-${start + bytes.length - 1}/${host.size}`;
        return new Response(bytes, { status: 206, headers: { "content-range": range } });
      },
    );
    await ui.page.goto(`http://127.0.0.1:${server.addr.port}/index.html`);
    const input = ui.page.getByRole("combobox", { name: "Name" });
    const lists = (texts) =>
      eventually(() => ui.page.getByRole("option").locator(".text").allTextContents(), texts);
    const state = () =>
      input.evaluate((input) => [
        input.value,
        input.ariaExpanded,
        document.getElementById(input.getAttribute("aria-activedescendant"))?.textContent,
        document.querySelector("[aria-selected=true]")?.textContent,
      ]);
    await body({ ui, host, input, lists, state });
  }, options);
}

const SAO = ["São Paulo", "São Pedro", "Saône"];

boxTest("the search box is worked by keyboard, and reads a part of the file", async (box) => {
  const { ui, host, input, lists, state } = box;
  await input.pressSequentially("sao");
  await lists(SAO);
  await ui.shows("#status", "3 suggestions");
  assertEquals(await state(), ["sao", "true", undefined, undefined]);
  await ui.press("ArrowDown");
  assertEquals(await state(), ["sao", "true", "São PauloBR · 300", "São PauloBR · 300"]);
  await ui.press("ArrowUp", "ArrowUp");
  assertEquals(await state(), ["sao", "true", "São PedroBR · 200", "São PedroBR · 200"]);
  await ui.press("Escape");
  assertEquals(await state(), ["sao", "false", undefined, undefined]);
  await ui.press("ArrowUp");
  await eventually(state, ["sao", "true", "Saône100", "Saône100"]);
  await ui.press("ArrowDown", "Enter");
  assertEquals(await state(), ["São Paulo", "false", undefined, undefined]);
  await ui.shows("#status", "Chosen: São Paulo (BR · 300)");
  await ui.press("Escape");
  assertEquals(await input.inputValue(), "");
  assert(host.sent < host.size * 0.6, `${host.sent} of ${host.size} bytes`);
});

boxTest(
  "a click chooses, and leaving the box closes its list",
  async ({ ui, input, lists, state }) => {
    await input.fill("zru");
    await ui.shows("#status", "No suggestions");
    await input.fill("zrui");
    await ui.page.getByRole("option", { name: "Zürich" }).click();
    assertEquals(await state(), ["Zürich", "false", undefined, undefined]);
    await input.fill("sao");
    await lists(SAO);
    await input.blur();
    await lists([]);
  },
);

boxTest("a late answer never replaces a newer one", async ({ ui, host, input, lists }) => {
  await input.fill("zur");
  await lists(["Zürich"]);
  const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
  host.before = () => (asked.resolve(), released.promise);
  await input.fill("sao");
  await asked.promise;
  // These pages are in the cache, so this answer overtakes the one that waits.
  await input.fill("zurx");
  await input.fill("zu");
  await input.press("ArrowDown");
  await ui.page.evaluate(() => {
    globalThis.shown = [];
    const list = document.querySelector("#options");
    new MutationObserver(() => shown.push(list.textContent)).observe(list, { childList: true });
  });
  released.resolve();
  // This one needs the pages that the late one waited for, so it cannot come before it.
  await input.fill("saon");
  await lists(["Saône", "São Paulo", "São Pedro"]);
  assertEquals((await ui.page.evaluate("shown")).length, 1);
});

/** Shows the options for "sao pa", then types another query whose answer waits to be released. */
async function whilePending({ ui, host, input, lists }) {
  await input.fill("sao pa");
  await lists(["São Paulo"]);
  const [asked, released] = [Promise.withResolvers(), Promise.withResolvers()];
  host.before = () => (asked.resolve(), released.promise);
  await input.fill("new yrok");
  await asked.promise;
  await ui.shows("#status", "Searching…");
  assertEquals(await ui.page.getAttribute("#options", "aria-busy"), "true");
  return () => released.resolve();
}

boxTest(
  "Down and Enter wait for a delayed answer, and never choose a stale option",
  async (box) => {
    const { ui, state } = box;
    const release = await whilePending(box);
    await ui.page.getByRole("option", { name: "São Paulo" }).click({ force: true });
    await ui.press("ArrowDown", "Enter");
    assertEquals(await state(), ["new yrok", "true", undefined, undefined]);
    release();
    await ui.shows("#status", "Chosen: New York (2)");
    assertEquals(await state(), ["New York", "false", undefined, undefined]);
  },
);

boxTest("Enter alone chooses nothing while a search runs, and each Down is kept", async (box) => {
  const release = await whilePending(box);
  await box.ui.press("Enter", "ArrowDown", "ArrowDown");
  release();
  await eventually(box.state, ["new yrok", "true", "New York Mills1", "New York Mills1"]);
});

boxTest("typing on drops the keys that were waiting", async (box) => {
  const release = await whilePending(box);
  await box.ui.press("ArrowDown", "Enter", "Space", "m");
  release();
  await box.lists(["New York Mills"]);
  assertEquals(await box.state(), ["new yrok m", "true", undefined, undefined]);
});

boxTest("words match in any order, and are highlighted", async ({ ui, input, lists }) => {
  await input.fill("pau sao");
  await lists(["São Paulo"]);
  assertEquals(await ui.page.locator("mark").allTextContents(), ["São", "Pau"]);
});

boxTest("a failure is worded for a visitor, and the next query tries again", async (box) => {
  const { ui, host, input, lists } = box;
  host.before = () => new Response("", { status: 404 });
  await input.fill("sa");
  await ui.shows("#status", "Suggestions are not available right now. Type again to retry.");
  host.before = () => {};
  await input.fill("sao");
  await lists(SAO);
});

for (const [colorScheme, width] of [["light", 1280], ["dark", 320]]) {
  const name = `markup stays text, and axe finds no fault in the search box, in ${colorScheme}`;
  boxTest(name, async ({ ui, input, lists }) => {
    await ui.page.evaluate(await Deno.readTextFile(modulePath("axe-core/axe.min.js")));
    const faults = () =>
      ui.page.evaluate(async () => {
        const { violations } = await axe.run();
        const { scrollWidth, clientWidth } = document.documentElement;
        return [
          ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          ...scrollWidth > clientWidth ? ["overflow"] : [],
          ...document.querySelector("img, b") ? ["markup"] : [],
        ];
      });
    assertEquals(await faults(), []);
    await input.fill("<img");
    await lists([MARKUP]);
    await ui.press("ArrowDown");
    assertEquals(await faults(), []);
    await ui.press("Enter");
    assertEquals([await input.inputValue(), await faults()], [MARKUP, []]);
  }, { colorScheme, viewport: { width, height: 700 } });
}
