// The recipe in examples/vite, built and served by Vite itself, and opened in Chromium.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { fileURLToPath } from "node:url";
import { bundle, ROOT } from "../../tools/project.ts";
import { pageTest, stopChromium } from "../inspector/chromium.ts";
import { eventually, folderTest, modulePath, outcome, succeed, tsc } from "../support/programs.ts";

const VITE = fileURLToPath(modulePath("vite/bin/vite.js"));
const ANSWER = "C weighs 12.0; the first element is Hydrogen";

Deno.test.afterAll(stopChromium);

/** Copies the example into a folder, with the package installed beside it. Returns the copy. */
async function install(folder: string) {
  const [app, library] = [`${folder}/vite`, `${folder}/node_modules/@trp/triepack`];
  for (const path of [app, library]) Deno.mkdirSync(path, { recursive: true });
  for (const { name } of Deno.readDirSync(`${ROOT}examples/vite`)) {
    Deno.copyFileSync(`${ROOT}examples/vite/${name}`, `${app}/${name}`);
  }
  Deno.copyFileSync(`${ROOT}examples/elements.json`, `${folder}/elements.json`);
  Deno.writeTextFileSync(`${folder}/package.json`, '{"type":"module"}');
  const manifest = { type: "module", exports: { "./json": "./json.js" } };
  Deno.writeTextFileSync(`${library}/package.json`, JSON.stringify(manifest));
  Deno.writeTextFileSync(`${library}/json.js`, await bundle(`${ROOT}json/mod.ts`));
  return app;
}

/** Starts one of Vite's servers on loopback, and requires its page to log the answer. */
async function assertServes(page, cwd: string, command: "dev" | "preview") {
  const args = [VITE, command, "--host", "127.0.0.1", "--port", "0"];
  const options = { args, cwd, stdin: "null", stdout: "piped", env: { NO_COLOR: "1" } } as const;
  await using server = new Deno.Command("node", options).spawn();
  let output = "";
  server.stdout.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (output += text) }));
  const url = () => output.match(/http:\S+\//)?.[0];
  await eventually(() => url() !== undefined, true);
  const logged: string[] = [];
  page.on("console", (message) => logged.push(message.text()));
  await page.goto(url());
  await eventually(() => logged.includes(ANSWER), true);
  await page.goto("about:blank");
}

function exampleTest(name: string, body: (page, app: string) => Promise<void>) {
  pageTest(name, async ({ page }) => {
    const folder = await Deno.makeTempDir({ prefix: "trp-" });
    try {
      await body(page, await install(folder));
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

exampleTest(
  "Vite builds a page that reads a packed file in place of its JSON",
  async (page, cwd) => {
    await succeed(["node", VITE, "build"], { cwd });
    const assets = [...Deno.readDirSync(`${cwd}/dist/assets`)].map(({ name }) => name).sort();
    assertEquals(assets.map((name) => name.split(".").at(-1)), ["trp", "js"]);
    assert(!Deno.readTextFileSync(`${cwd}/dist/assets/${assets[1]}`).includes("Helium"));
    await assertServes(page, cwd, "preview");
  },
);

exampleTest("Vite's development server gives the same view", async (page, cwd) => {
  // This would change the answer if the data were parsed, but a view refuses it.
  const write = "try { elements.Carbon.weight = 1; } catch {}\n";
  Deno.writeTextFileSync(`${cwd}/main.ts`, write + Deno.readTextFileSync(`${cwd}/main.ts`));
  await assertServes(page, cwd, "dev");
});

folderTest("packed JSON keeps the types of its file", async (folder) => {
  const cwd = await install(folder);
  const compilerOptions = { strict: true, noEmit: true, module: "preserve", types: [] };
  const project = { compilerOptions, files: ["main.ts"] };
  Deno.writeTextFileSync(`${cwd}/tsconfig.json`, JSON.stringify(project));
  await succeed(tsc("typescript"), { cwd });
  Deno.writeTextFileSync(`${cwd}/main.ts`, "elements.Carbon.mass;", { append: true });
  assertStringIncludes((await outcome(tsc("typescript"), { cwd })).out, "'mass' does not exist");
});
