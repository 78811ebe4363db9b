// Drives the built page, opened from disk, in headless Chromium: the one named by CHROMIUM, or else
// the one on the PATH.

import { assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../../tools/project.ts";
import {
  eventually,
  lacksPrograms,
  modulePath,
  PATIENCE_MS,
  succeed,
} from "../support/programs.ts";

let folder: string | undefined;
let browser;

function findChromium() {
  const wanted = Deno.env.get("CHROMIUM");
  const names = wanted ? [wanted] : ["chromium", "chromium-browser", "google-chrome"];
  const folders = Deno.env.get("PATH")!.split(delimiter);
  const path = names.flatMap((name) => folders.map((at) => resolve(at, name))).find(existsSync);
  if (path) return path;
  throw new Error("Cannot find Chromium: put it on the PATH, or its path in CHROMIUM");
}

async function start() {
  folder = await Deno.makeTempDir({ prefix: "trp-" });
  await succeed(["deno", "task", "inspector", `${folder}/inspector.html`], { cwd: ROOT });
  return createRequire(modulePath("./"))("playwright-core").chromium.launch({
    executablePath: findChromium(),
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
      await page.goto(pathToFileURL(`${folder}/inspector.html`).href);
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
