import { probe } from "../harness/probe.ts";
import { type Cell, figure, table, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";

export const RANDOM_SHAPES = ["uuids", "hashes"] as const;
const RANDOM_KEYS = 1_000_000;

export async function scaling(bench: Workbench): Promise<string[]> {
  const format = "dense";
  const times = await bench.rows(["english", "polish", "cities"], async (input) => {
    const tenth = { path: input.path, format, share: 0.1 } as const;
    return [
      input.kind === "keys"
        ? tenfold(await bench.keys(input, format), await probe("build_keys", "fromFile", tenth))
        : tenfold(
          await bench.document(input, format),
          await probe("build_json", "encodeAndDecode", tenth),
        ),
    ];
  });

  const sizes: Cell[][] = [];
  for (const shape of RANDOM_SHAPES.filter((shape) => bench.wants(shape))) {
    const build = (count: number) => probe("build_keys", "fromRandom", { shape, count, format });
    const all = await build(RANDOM_KEYS);
    times.push([shape, ...tenfold(all, await build(RANDOM_KEYS / 10))]);
    const { keys, keyBytes, bytes } = all;
    sizes.push([shape, ...[keys, keyBytes, bytes].map(whole), figure(bytes / keyBytes)]);
  }

  return [
    table(["Input", "First tenth, ms", "Whole, ms", "Whole / tenth"], times),
    table(["Input", "Keys", "Key bytes", "Dense bytes", "Dense / keys"], sizes),
  ];
}

function tenfold(all: { encodeMs: number }, tenth: { encodeMs: number }): Cell[] {
  return [tenth.encodeMs, all.encodeMs, all.encodeMs / tenth.encodeMs].map(figure);
}
