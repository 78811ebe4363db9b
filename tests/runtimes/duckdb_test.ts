// Runs the pipe from DuckDB that docs/large-inputs.md shows, exactly as it stands there.

import { assert, assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decodeJson } from "../../json/mod.ts";
import { COMMAND, IS_WINDOWS, ROOT, save, testInFolder } from "../cli/support.ts";
import { modulePath, outcome, succeed } from "../support/programs.ts";

const COUNT = 3000;

const MAKE_PARQUET = `
import { DuckDBInstance } from "@duckdb/node-api";
const connection = await (await DuckDBInstance.create()).connect();
await connection.run("SET autoinstall_known_extensions = false");
for (const part of [0, 1]) {
  await connection.run(\`COPY (
    SELECT 'é.' || i AS sku, 'say "' || i || '"' || chr(10) AS name,
      CASE WHEN i % 7 > 0 THEN (i + 0.25)::DOUBLE END AS price, ['a', 't' || i % 3] AS tags
    FROM range(${COUNT}) AS t(i) WHERE i % 2 = \${part}
  ) TO 'products/\${part}.parquet'\`);
}`;

const product = (i: number) => ({
  sku: `é.${i}`,
  name: `say "${i}"\n`,
  price: i % 7 > 0 ? i + 0.25 : null,
  tags: ["a", `t${i % 3}`],
});

function blockWith(text: string) {
  const page = Deno.readTextFileSync(`${ROOT}docs/large-inputs.md`);
  return [...page.matchAll(/^```\w.*\n([^]*?)^```$/gm)].find(([, code]) => code.includes(text))![1];
}

testInFolder("rows of Parquet come through DuckDB as records, or not at all", async (folder) => {
  Deno.symlinkSync(fileURLToPath(modulePath(".")), `${folder}/node_modules`);
  Deno.mkdirSync(`${folder}/products`);
  await succeed(["node", save(folder, "make.mjs", MAKE_PARQUET)], { cwd: folder });
  // Parquet and JSON are built in. If that changed, this would fail, and download nothing.
  const offline = 'create(":memory:", { autoinstall_known_extensions: "false" })';
  const script = blockWith("DuckDBInstance").replace("create()", offline);
  assert(script.includes(offline));
  save(folder, "export.mjs", script);
  const pipe = `TRP=("$@"); trp() { "\${TRP[@]}" "$@"; }\n${blockWith("node export.mjs")}`;
  const run = () => outcome(["bash", "-c", pipe, "bash", ...COMMAND], { cwd: folder });

  const { code, err } = await run();
  assertEquals(code, 0, err);
  const file = Deno.readFileSync(`${folder}/products.trp`);
  const products = Array.from({ length: COUNT }, (_, i) => [`é.${i}`, product(i)]);
  assertEquals(decodeJson(file), Object.fromEntries(products));

  save(folder, "products/2.parquet", "damaged");
  assertEquals((await run()).code, 1);
  assertEquals(Deno.readFileSync(`${folder}/products.trp`), file);
}, IS_WINDOWS || !existsSync(modulePath("@duckdb/node-api")));
