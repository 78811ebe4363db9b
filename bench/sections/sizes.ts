import { encodeKeys } from "../../mod.ts";
import { DOCUMENTS, KEY_SETS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { brotliBytes, dawgdicBytes, gzipBytes, rxBytes } from "../harness/peers.ts";
import { type Cell, figure, ratio, table, whole } from "../harness/table.ts";
import type { Input, Workbench } from "../harness/workbench.ts";

export async function sizes(bench: Workbench): Promise<string[]> {
  return [
    table(
      ["Key set", "Keys", "Text", "gzip -9", "marisa", "fst", "dawgdic", "Classic", "Dense"]
        .concat("Dense / smallest trie"),
      await bench.rows(KEY_SETS, async (input) => [await keySetRow(bench, input)]),
    ),
    table(
      ["Document", "Minified", "gzip -9", "brotli -11", "RX", "Classic", "Dense"]
        .concat("Dense / gzip", "Dense / brotli", "Dense / RX"),
      await bench.rows(DOCUMENTS, async (input) => [await documentRow(bench, input)]),
    ),
    `An empty dense dictionary takes ${encodeKeys([], { format: "dense" }).length} bytes.`,
  ];
}

async function keySetRow(bench: Workbench, input: Input): Promise<Cell[]> {
  const [classic, dense] = await perFormat((format) => bench.keys(input, format));
  checkSize(input, dense.bytes);
  const text = [(await Deno.stat(input.path)).size, await gzipBytes(input.path)];
  const tries = [
    (await bench.peer(input, "marisa"))?.bytes,
    (await bench.peer(input, "fst"))?.bytes,
    await dawgdicBytes(input.path, bench.file("dawgdic")),
  ];
  const smallest = tries.every((bytes) => bytes !== undefined) ? Math.min(...tries) : undefined;
  return [
    ...[dense.keys, ...text, ...tries, classic.bytes, dense.bytes].map(whole),
    figure(ratio(dense.bytes, smallest)),
  ];
}

async function documentRow(bench: Workbench, input: Input): Promise<Cell[]> {
  const [classic, dense] = await perFormat((format) => bench.document(input, format));
  checkSize(input, dense.bytes);
  const { path } = input;
  const peers = [await gzipBytes(path), await brotliBytes(path), await rxBytes(path)];
  return [
    ...[(await Deno.stat(path)).size, ...peers, classic.bytes, dense.bytes].map(whole),
    ...peers.map((bytes) => figure(ratio(dense.bytes, bytes))),
  ];
}

function checkSize({ name, maxDenseBytes = Infinity }: Input, bytes: number): void {
  if (bytes > maxDenseBytes) console.warn(`${name} takes ${bytes} bytes, over ${maxDenseBytes}`);
}
