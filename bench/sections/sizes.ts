import { encodeKeys } from "../../mod.ts";
import { DOCUMENTS, KEY_SETS } from "../harness/corpora.ts";
import { perFormat } from "../harness/formats.ts";
import { dawgdicBytes, gzipBytes } from "../harness/peers.ts";
import { atMost, type Cell, figure, ratio, table, verdict, whole } from "../harness/table.ts";
import type { Input, Workbench } from "../harness/workbench.ts";

const MAX_EMPTY_BYTES = 64;
/** For a document that has no size target of its own. */
const MAX_OVER_GZIP = 1.3;

export async function sizes(bench: Workbench): Promise<string[]> {
  const empty = encodeKeys([], { format: "dense" }).length;
  return [
    table(
      ["Key set", "Keys", "Text", "gzip -9", "marisa", "fst", "dawgdic", "Classic", "Dense"]
        .concat("Dense / least trie", "Target"),
      await bench.rows(KEY_SETS, async (input) => [await keySetRow(bench, input)]),
    ),
    table(
      ["Document", "Minified", "gzip -9", "Classic", "Dense", "Dense / gzip", "Target"],
      await bench.rows(DOCUMENTS, async (input) => [await documentRow(bench, input)]),
    ),
    `An empty dense dictionary takes ${empty} bytes (${atMost(empty, MAX_EMPTY_BYTES)}).`,
  ];
}

async function keySetRow(bench: Workbench, input: Input): Promise<Cell[]> {
  const [classic, dense] = await perFormat((format) => bench.keys(input, format));
  const tries = [
    (await bench.peer(input, "marisa"))?.bytes,
    (await bench.peer(input, "fst"))?.bytes,
    await dawgdicBytes(input.path, bench.file("dawgdic")),
  ];
  const least = tries.every((bytes) => bytes !== undefined) ? Math.min(...tries) : undefined;
  return [
    ...[dense.keys, ...await textSizes(input), ...tries, classic.bytes, dense.bytes].map(whole),
    figure(ratio(dense.bytes, least)),
    input.maxDenseBytes === undefined
      ? verdict("ratio < 1", least === undefined ? undefined : dense.bytes < least)
      : atMost(dense.bytes, input.maxDenseBytes),
  ];
}

async function documentRow(bench: Workbench, input: Input): Promise<Cell[]> {
  const [classic, dense] = await perFormat((format) => bench.document(input, format));
  const [text, gzip] = await textSizes(input);
  const overGzip = ratio(dense.bytes, gzip);
  return [
    ...[text, gzip, classic.bytes, dense.bytes].map(whole),
    figure(overGzip),
    input.maxDenseBytes === undefined
      ? `ratio ${atMost(overGzip, MAX_OVER_GZIP)}`
      : atMost(dense.bytes, input.maxDenseBytes),
  ];
}

async function textSizes({ path }: Input): Promise<[plain: number, gzip: number | undefined]> {
  return [(await Deno.stat(path)).size, await gzipBytes(path)];
}
