// Drives the built page, opened from disk, in headless Chromium: the one named by CHROMIUM, or else
// the one on the PATH.

import { assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { eventually, lacksPrograms, modulePath, PATIENCE_MS } from "../support/programs.ts";
import { buildPage, findBrowser } from "./page.ts";

let folder: string | undefined;
let pageUrl: string;
let browser;

async function start() {
  folder = await Deno.makeTempDir({ prefix: "trp-" });
  pageUrl = await buildPage(folder);
  return createRequire(modulePath("./"))("playwright-core").chromium.launch({
    executablePath: findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    // It will not start as root with its sandbox.
    chromiumSandbox: Deno.uid() !== 0,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
    ignoreDefaultArgs: ["--hide-scrollbars"],
  });
}

export async function stopChromium() {
  await (await browser)?.close();
  if (folder) await Deno.remove(folder, { recursive: true });
  browser = folder = undefined;
}

/** A test on a fresh page, which must throw no error of its own. */
export function pageTest(name: string, body: (ui: Ui) => Promise<void>, options = {}) {
  Deno.test(name, { ignore: lacksPrograms() }, async () => {
    const viewport = { width: 1280, height: 800 };
    const page = await (await (browser ??= start())).newPage({ viewport, ...options });
    const errors: string[] = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => errors.push(error.message));
    try {
      await page.goto(pageUrl);
      await body(new Ui(page));
      assertEquals(errors, []);
    } finally {
      await page.close();
    }
  });
}

/** What a user does and sees. */
export class Ui {
  constructor(readonly page) {}

  choose(name: string, content: string | Uint8Array) {
    const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
    return this.page.setInputFiles("#file", file);
  }

  async open(name: string, content: string | Uint8Array) {
    await this.choose(name, content);
    await this.shows("#name", name);
    await this.settle();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** The rows whose middle is in view, each as its key, type and value. */
  rows(): Promise<string[]> {
    return this.page.locator(".list:visible").evaluate((list) => {
      const { top, bottom } = list.getBoundingClientRect();
      return [...list.querySelectorAll(".row")].filter((row) => {
        const { y, height } = row.getBoundingClientRect();
        return y + height / 2 > top && y + height / 2 < bottom;
      }).map((row) => row.textContent);
    });
  }

  /** The first rows of the grid that are in view, each as its cells with a bar between them. */
  cells(count = Infinity): Promise<string[]> {
    return this.page.$eval("#grid", (grid, count) => {
      const top = grid.firstElementChild.getBoundingClientRect().bottom;
      const bottom = grid.getBoundingClientRect().top + grid.clientHeight;
      return [...grid.querySelectorAll(".pane > *")].filter((row) => {
        const { y, height } = row.getBoundingClientRect();
        return y + height / 2 > top && y + height / 2 < bottom;
      }).slice(0, count).map((row) =>
        [...row.children].slice(1).map((cell) => cell.textContent).join("|")
      );
    }, count);
  }

  /** Waits until the grid starts with these rows. */
  showsCells(rows: string[]) {
    return eventually(() => this.cells(Math.max(1, rows.length)), rows);
  }

  filter(column: string, text: string) {
    return this.page.getByRole("searchbox", { name: `Filter ${column}`, exact: true }).fill(text);
  }

  sort(column: string, modifiers: string[] = []) {
    return this.page.locator("#grid-header .name").getByText(column, { exact: true }).click({
      modifiers,
    });
  }

  /** Waits until no job is running or waiting. */
  settle() {
    return this.page.waitForSelector("#job", { state: "hidden" });
  }

  focused(): Promise<string> {
    return this.page.evaluate(() => document.activeElement.id);
  }

  /** Waits until an element's text, as it is drawn, matches a pattern. */
  async says(selector: string, pattern: RegExp) {
    await eventually(async () => {
      const text = await this.page.isVisible(selector) ? await this.page.innerText(selector) : "";
      return pattern.test(text) ? pattern : text;
    }, pattern);
  }

  shows(selector: string, text: string) {
    return eventually(() => this.page.textContent(selector), text);
  }

  showsRows(rows: string[]) {
    return eventually(() => this.rows(), rows);
  }

  async download(button: string) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.page.click(button)]);
    return { name: file.suggestedFilename(), bytes: await Deno.readFile(await file.path()) };
  }
}
