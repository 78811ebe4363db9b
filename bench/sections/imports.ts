import { brotliCompressSync } from "node:zlib";
import { encodeJsonText } from "../../json/mod.ts";
import { bundle } from "../../tools/project.ts";
import { leavesOf } from "../harness/leaves.ts";
import { brotliBytes } from "../harness/peers.ts";
import { probe } from "../harness/probe.ts";
import { ROOT } from "../harness/system.ts";
import { figure, table, whole } from "../harness/table.ts";
import { median } from "../harness/timing.ts";
import type { Workbench } from "../harness/workbench.ts";

const PROCESSES = 5;

/**
 * Whether packing a page's JSON pays, as examples/vite does it. The packed form may take longer to
 * download, reader included, and takes less time from its bytes to a first value.
 */
export async function imports(bench: Workbench): Promise<string[]> {
  const entry = bench.file("view.ts");
  const reader = `import { JsonDocument } from ${JSON.stringify(`${ROOT}json/mod.ts`)};`;
  Deno.writeTextFileSync(entry, `${reader} export default (b) => JsonDocument.open(b).view();`);
  const readerBytes = brotliCompressSync(await bundle(entry, "--minify")).length;

  const corpora = ["mime", "countries", "emoji", "caniuse", "cities", "bcd"];
  const rows = await bench.rows(corpora, async (input) => {
    const text = Deno.readTextFileSync(input.path);
    const file = bench.file(`${input.name}.ordered.trp`);
    Deno.writeFileSync(file, encodeJsonText(text, { format: "dense", keyOrder: "source" }));
    const [path] = leavesOf(JSON.parse(text)).keys();
    const parsed: number[] = [];
    const opened: number[] = [];
    for (let i = 0; i < PROCESSES; i++) {
      parsed.push((await probe("cold_start", "jsonParse", { file: input.path, path })).ms);
      opened.push((await probe("cold_start", "triepack", { file, path, verify: true })).ms);
    }
    const json = await brotliBytes(input.path);
    const packed = await brotliBytes(file) + readerBytes;
    const [parseMs, openMs] = [median(parsed), median(opened)];
    const kilobytes = [Deno.statSync(input.path).size, json, packed].map((n) => whole(n / 1e3));
    const megabits = (packed - json) * 8 / 1e3 / (parseMs - openMs);
    const pays = parseMs <= openMs ? "never" : megabits <= 0 ? "always" : figure(megabits);
    return [[...kilobytes, figure(parseMs), figure(openMs), pays]];
  });
  const header = [
    "Document",
    "JSON, kB",
    "Under brotli",
    "Packed with its reader, under brotli",
    "JSON.parse, ms",
    "Packed, ms",
    "Sooner above, Mbit/s",
  ];
  return [table(header, rows)];
}
