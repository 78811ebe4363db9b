import { assert, assertEquals } from "@std/assert";
import { walk } from "@std/fs/walk";
import { posix, relative } from "node:path";
import { ROOT } from "../../tools/project.ts";

/** What each folder may import besides itself. */
const BELOW = {
  bitstream: [],
  core: ["bitstream"],
  json: ["bitstream", "core"],
  suggest: ["bitstream", "core", "json"],
  edge: ["bitstream", "core", "json", "suggest"],
  convert: ["bitstream", "core", "json"],
  codecs: ["bitstream"],
  cli: ["bitstream", "core", "json", "suggest", "edge", "convert", "codecs"],
};

/** Each shipped module: its path, its code without comments, and what it imports. */
const modules = [];
for (const layer of Object.keys(BELOW)) {
  for await (const entry of walk(ROOT + layer, { includeDirs: false, exts: [".ts"] })) {
    const path = relative(ROOT, entry.path).replaceAll("\\", "/");
    const code = Deno.readTextFileSync(entry.path).replace(/^\s*(\/\/|\/?\*).*/gm, "");
    const resolve = (name) => name.startsWith(".") ? posix.join(path, "..", name) : name;
    const find = (pattern) => Array.from(code.matchAll(pattern), ([, name]) => resolve(name));
    const imports = find(/(?:^(?:import|export|\}) ?[^\n;"]*from |import\()"([^"]+)"/gm);
    const atRunTime = find(/^(?:import|export) (?!type )[^;"]*from "([^"]+)"/gm);
    modules.push({ layer, path, code, imports, atRunTime });
  }
}

const edges = (test) =>
  modules.flatMap((from) =>
    from.imports.filter((to) => test(from, to)).map((to) => `${from.path} -> ${to}`)
  );

Deno.test("the scan of imports sees them", () => {
  assert(edges((from, to) => from.layer === "json" && to === "core/store.ts").length > 0);
  assert(edges((_, to) => to.startsWith("csv-parse")).length > 0);
});

Deno.test("imports point one way, and only the command has dependencies", () => {
  const isAllowed = ({ layer }, to) => {
    const [folder] = to.split("/");
    return folder in BELOW ? folder === layer || BELOW[layer].includes(folder) : layer === "cli";
  };
  assertEquals(edges((from, to) => !isAllowed(from, to)), []);
});

Deno.test("no reader imports an encoder, and neither format imports the other", () => {
  const writes = /^core\/(write\/|encode|classic\/encode|dense\/encode\/)|^json\/(write\/|encode)/;
  const reads = ({ layer, path }) =>
    ["core", "json", "edge"].includes(layer) && !writes.test(path) && !path.endsWith("/mod.ts");
  assertEquals(edges((from, to) => reads(from) && writes.test(to)), []);
  const formatOf = (path) => path.match(/^core\/(classic|dense|query)\//)?.[1];
  assertEquals(
    edges(({ path }, to) => formatOf(path) && formatOf(to) && formatOf(path) !== formatOf(to)),
    [],
  );
});

Deno.test("no module needs itself in order to load", () => {
  const waiting = new Map(modules.map(({ path, atRunTime }) => [path, atRunTime]));
  for (let before = Infinity; waiting.size < before;) {
    before = waiting.size;
    for (const [path, needs] of waiting) {
      if (!needs.some((to) => waiting.has(to))) waiting.delete(path);
    }
  }
  assertEquals([...waiting.keys()], []);
});

Deno.test("the library uses web standards only", () => {
  const forbidden = /\b(Deno|process|Bun)\.|\bBuffer\b|\beval\(|new Function|WebAssembly/;
  const users = modules.filter(({ code }) => forbidden.test(code));
  assertEquals([...new Set(users.map(({ layer }) => layer))], ["cli"]);
});
