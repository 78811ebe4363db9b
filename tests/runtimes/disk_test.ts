import { assert, assertEquals } from "@std/assert";
import { randomBytes } from "node:crypto";
import { pathToFileURL } from "node:url";
import { encode } from "../../core/mod.ts";
import { bundle, ROOT } from "../../tools/project.ts";
import { folderTest, program, succeed } from "../support/programs.ts";

const SCRIPT = `${ROOT}tests/runtimes/disk_script.ts`;

folderTest("a lookup in a file of 200 MB adds under 20 MB", async (folder, test) => {
  const path = `${folder}/large.trp`;
  const entries = Array.from({ length: 20_000 }, (_, i) => [`key ${i}`, randomBytes(10_000)]);
  Deno.writeFileSync(path, encode(entries, { format: "dense" }));
  assert(Deno.statSync(path).size > 200e6);
  Deno.writeTextFileSync(`${folder}/script.mjs`, await bundle(SCRIPT));

  const runtimes = {
    Deno: ["deno", "run", "--no-config", `--allow-read=${folder}`, SCRIPT],
    Node: ["node", `${folder}/script.mjs`],
    Bun: [program("bun"), SCRIPT],
  };
  for (const [name, command] of Object.entries(runtimes)) {
    await test.step(`on ${name}`, async () => {
      const report = await succeed([...command, pathToFileURL(path).href, "key 9999"]);
      const { length, addedBytes } = JSON.parse(report);
      assertEquals(length, 10_000);
      assert(addedBytes < 20e6, report);
    });
  }
});

folderTest("a program that opens only bytes bundles no reader of files", async (folder) => {
  const [core, fs] = ["core", "fs"].map((name) => pathToFileURL(`${ROOT}${name}/mod.ts`));
  const readsPages = async (code: string) => {
    Deno.writeTextFileSync(`${folder}/main.ts`, `import { Dict } from "${core}"; ${code}`);
    return /PagedFile|RunCache|openSync/.test(await bundle(`${folder}/main.ts`));
  };
  assert(!await readsPages("Dict.open(new Uint8Array(0));"));
  assert(await readsPages(`import { openFile } from "${fs}"; Dict.open(openFile("a"));`));
});
