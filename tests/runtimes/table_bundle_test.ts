import { assert, assertEquals } from "@std/assert";
import { encodeTable } from "../../table/mod.ts";
import { bundle } from "../../tools/project.ts";
import { folderTest } from "../support/programs.ts";

const MOD = new URL("../../table/mod.ts", import.meta.url);
const UNWANTED = /\/json\/|encode|\/write\/|bit_writer/;

async function bundleOf(folder, name) {
  Deno.writeTextFileSync(`${folder}/entry.ts`, `export { ${name} } from "${MOD}";`);
  const code = await bundle(`${folder}/entry.ts`, "--platform=browser");
  // Unless it is minified, a bundle names each module that has any code in it.
  const modules = code.match(/(?<=^\/\/ )\S+\.ts$/gm).map((path) => `/${path}`);
  return { code, unwanted: modules.filter((path) => UNWANTED.test(path)) };
}

folderTest(
  "a bundle that only reads tables has no encoder and nothing of json/",
  async (folder) => {
    const { code, unwanted } = await bundleOf(folder, "Table");
    assertEquals(unwanted, []);
    const { Table } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    assertEquals(Table.open(encodeTable([{ a: { b: 7 } }])).count({ "a.b": 7 }), 1);

    const writer = await bundleOf(folder, "encodeTable");
    for (const part of ["/json/", "/write/"]) assert(writer.unwanted.join().includes(part), part);
  },
);
