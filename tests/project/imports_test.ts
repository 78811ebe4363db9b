import { assert, assertEquals } from "@std/assert";
import { existsSync } from "@std/fs/exists";
import { walk } from "@std/fs/walk";
import { posix, relative } from "node:path";
import { ROOT } from "../../tools/project.ts";

/** What each folder may import besides itself. */
const BELOW = {
  bitstream: [],
  core: ["bitstream"],
  json: ["bitstream", "core"],
  suggest: ["bitstream", "core", "json"],
  table: ["bitstream", "core", "json"],
  edge: ["bitstream", "core", "json", "suggest", "table"],
  fs: ["bitstream", "core"],
  convert: ["bitstream", "core", "json", "table"],
  codecs: ["bitstream"],
  cli: ["bitstream", "core", "json", "suggest", "table", "edge", "fs", "convert", "codecs"],
  inspector: ["bitstream", "core", "json", "suggest", "table", "convert"],
};

/** What a folder may import from outside the project. The others import nothing. */
const OUTSIDE = {
  cli: /^(node:|@std\/(cli|streams)\/|deno\.json$)/,
  fs: /^node:fs$/,
};

const LAYERS = Object.keys(BELOW).filter((layer) => existsSync(ROOT + layer));

/**
 * Each module: its path, its code without comments, and what it imports: all of it, what is more
 * than types, and what is loaded with it.
 */
const modules = [];
for (const layer of LAYERS) {
  for await (const entry of walk(ROOT + layer, { includeDirs: false, exts: [".ts"] })) {
    const path = relative(ROOT, entry.path).replaceAll("\\", "/");
    const code = Deno.readTextFileSync(entry.path).replace(/^\s*(\/\/|\/?\*).*/gm, "");
    const resolve = (name) => name.startsWith(".") ? posix.join(path, "..", name) : name;
    const find = (pattern) => Array.from(code.matchAll(pattern), ([, name]) => resolve(name));
    const imports = find(/(?:^(?:import|export|\}) ?[^\n;"]*from |import\()"([^"]+)"/gm);
    const values = find(/(?:^(?:import|export) (?!type )[^;"]*from |import\()"([^"]+)"/gm);
    const eager = find(/^(?:import|export) (?!type )[^;"]*from "([^"]+)"/gm);
    modules.push({ layer, path, code, imports, values, eager });
  }
}

const edges = (test) =>
  modules.flatMap((from) =>
    from.imports.filter((to) => test(from, to)).map((to) => `${from.path} -> ${to}`)
  );
const pathsWith = (pattern) =>
  modules.filter(({ code }) => pattern.test(code)).map(({ path }) => path);

/** Each group of files that all lead to one another, but for a pair that shares only types. */
function circlesIn(files) {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const reach = new Map(files.map(({ path, imports }) => {
    const seen = new Set(imports);
    for (const to of seen) byPath.get(to)?.imports.forEach((next) => seen.add(next));
    return [path, seen];
  }));
  const groups = files.map(({ path }) =>
    [...reach.get(path)].filter((to) => reach.get(to)?.has(path))
  );
  const sharesValues = (group) =>
    group.some((path) => byPath.get(path).values.some((to) => group.includes(to)));
  const circles = groups.filter((group) => group.length > 2 || sharesValues(group));
  return [...new Set(circles.map((group) => group.sort().join(" ")))];
}

Deno.test("the scan of imports sees them", () => {
  assert(edges((from, to) => from.layer === "json" && to === "core/internal.ts").length > 0);
  assert(edges((_, to) => to === "cli/commands/get.ts").length > 0);
});

Deno.test("imports point one way, and none of the library's leads to a dependency", () => {
  const isAllowed = ({ layer }, to) => {
    const [folder] = to.split("/");
    if (folder in BELOW) return folder === layer || BELOW[layer].includes(folder);
    return OUTSIDE[layer]?.test(to);
  };
  assertEquals(edges((from, to) => !isAllowed(from, to)), []);
});

Deno.test("core, json and table are entered only by their doors", () => {
  const isInside = /^(core|json|table)\/(?!(mod|internal(_write)?)\.ts$)/;
  assertEquals(edges(({ layer }, to) => isInside.test(to) && !to.startsWith(`${layer}/`)), []);
});

Deno.test("a door lists nothing that the layers above do not use", () => {
  for (
    const { path: door, code } of modules.filter(({ path }) =>
      /^\w+\/internal(_write)?\.ts$/.test(path)
    )
  ) {
    const users = modules.filter(({ imports }) => imports.includes(door)).map(({ code }) => code);
    const used = new Set(users.join().match(/\w+/g));
    const names = code.replace(/\b(export|type)\b|from "[^"]+"/g, "").match(/\w+/g);
    assertEquals(names.filter((name) => !used.has(name)), []);
  }
});

Deno.test("every import() names its module in a way that tools can follow", () => {
  assertEquals(pathsWith(/\bimport\((?!"[^"]+"\))/), []);
});

Deno.test("no folder has a name that tools take for their output", async () => {
  for (const layer of [...LAYERS, "bench", "examples", "tests", "tools"]) {
    for await (const { path } of walk(ROOT + layer, { includeDirs: false })) {
      assert(!/[/\\](build|dist)[/\\]/.test(relative(ROOT, path)), path);
    }
  }
});

Deno.test("no reader imports an encoder, and neither format imports the other", () => {
  const writes =
    /^core\/(write\/|encode|classic\/encode|dense\/encode\/)|^json\/(write\/|update\/|encode)/;
  const reads = ({ layer, path }) =>
    ["core", "json"].includes(layer) && !writes.test(path) &&
    !/\/(mod|internal(_write)?)\.ts$/.test(path);
  assertEquals(edges((from, to) => reads(from) && writes.test(to)), []);
  const formatOf = (path) => path.match(/^core\/(classic|dense|query)\//)?.[1];
  assertEquals(
    edges(({ path }, to) => formatOf(path) && formatOf(to) && formatOf(path) !== formatOf(to)),
    [],
  );
});

Deno.test("a lookup from the command loads no encoder", () => {
  const byPath = new Map(modules.map((module) => [module.path, module]));
  const loaded = new Set(["cli/commands/get.ts"]);
  for (const path of loaded) byPath.get(path)?.eager.forEach((to) => loaded.add(to));
  assert(loaded.has("core/internal.ts"));
  assertEquals([...loaded].filter((path) => /^(core|json)\/.*(write|encode)/.test(path)), []);
});

Deno.test("there is no circle of imports, but those of types alone between two files", () => {
  assertEquals(circlesIn(modules), []);
});

Deno.test("the search for circles finds each kind", () => {
  const file = (path, types, values = []) => ({ path, imports: [...types, ...values], values });
  assertEquals(circlesIn([file("a", ["b"]), file("b", ["a"]), file("c", [], ["a"])]), []);
  assertEquals(circlesIn([file("a", ["b"]), file("b", [], ["a"])]), ["a b"]);
  assertEquals(circlesIn([file("a", ["b"]), file("b", ["c"]), file("c", ["a"])]), ["a b c"]);
});

Deno.test("the library uses web standards only, and only two folders tell the runtimes apart", () => {
  const forbidden = /\b(Deno|process|Bun)\.|\bBuffer\b|\beval\(|new Function|WebAssembly/;
  assertEquals(pathsWith(forbidden).filter((path) => !/^(cli|fs)\//.test(path)), []);
  const folders = pathsWith(/\b(Deno|Bun)\./).map((path) => posix.dirname(path));
  assertEquals([...new Set(folders)], ["fs", "cli/runtime"]);
});
