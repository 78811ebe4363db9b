import { assert, assertEquals } from "@std/assert";
import { gzipSync } from "node:zlib";
import { encode } from "../../mod.ts";
import { bundle } from "../../tools/project.ts";
import { folderTest } from "../support/programs.ts";

const MAX_GZIPPED_BYTES = 25_000;
const MOD = new URL("../../mod.ts", import.meta.url);
const WRITES = /encode|\/write\/|bit_writer/;

async function bundleOf(folder: string, code: string, ...flags: string[]) {
  Deno.writeTextFileSync(`${folder}/entry.ts`, code);
  return await bundle(`${folder}/entry.ts`, "--platform=browser", ...flags);
}

const READER = `import { Dict } from "${MOD}";
export const get = (bytes, key) => Dict.open(bytes).get(key);`;

folderTest("a bundle that only opens and looks up is at most 25 KB gzipped", async (folder) => {
  const code = await bundleOf(folder, READER, "--minify");
  const { length } = gzipSync(code, { level: 9 });
  console.log(`${length} bytes gzipped`);
  assert(length <= MAX_GZIPPED_BYTES, `it is ${length} bytes`);
  const { get } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  for (const format of ["classic", "dense"]) {
    assertEquals(get(encode({ a: 7 }, { format }), "a"), 7);
  }
});

folderTest("a bundle that only opens and looks up carries no encoder", async (folder) => {
  // Unless it is minified, a bundle names each module that has any code in it.
  const writers = async (code: string) =>
    (await bundleOf(folder, code)).match(/(?<=^\/\/ .*)(\/[^/\n]+){1,3}\.ts$/gm)!
      .filter((path) => WRITES.test(path));
  assertEquals(await writers(READER), []);
  assert((await writers(`export { encode } from "${MOD}";`)).length > 0);
});
