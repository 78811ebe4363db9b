// What each reader adds to a page: a minified browser bundle that exports only that class.

import { brotliCompressSync, gzipSync } from "node:zlib";
import { deno, ROOT, run } from "../harness/system.ts";
import { type Cell, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

/** Each class, and the module that users import it from. */
const READERS: Record<string, string> = {
  Dict: "mod.ts",
  JsonDocument: "mod.ts",
  Table: "table/mod.ts",
  Suggester: "suggest/mod.ts",
  RemoteDict: "edge/mod.ts",
  RemoteJsonDocument: "edge/mod.ts",
  RemoteTable: "edge/mod.ts",
  RemoteSuggester: "edge/mod.ts",
};

export async function bundles(bench: Workbench): Promise<string[]> {
  const rows: Cell[][] = [];
  for (const [name, module] of Object.entries(READERS)) {
    const entry = bench.file(`${name}.ts`);
    const url = new URL(`../../${module}`, import.meta.url);
    await Deno.writeTextFile(entry, `export { ${name} } from "${url}";`);
    const code = await run(
      deno("bundle", "--quiet", "--minify", "--platform=browser", entry),
      ROOT,
    );
    const forms = [code, gzipSync(code, { level: 9 }), brotliCompressSync(code)];
    rows.push([`\`${name}\``, ...forms.map(({ length }) => whole(length))]);
  }
  return [table(["Reader", "Minified, bytes", "gzip -9, bytes", "Brotli, bytes"], rows)];
}
