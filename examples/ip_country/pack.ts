// Packs CSV files whose lines are a first address, a last address and a country:
//
//   deno run --allow-read --allow-write pack.ts countries.trp ranges.csv
//
// The file has a key wherever the country changes, with null where no range follows.

import { TextLineStream } from "@std/streams/text-line-stream";
import { Encoder } from "@trp/triepack";
import { keyOf, parseAddress } from "./address.ts";

const ADDRESSES = 2n ** 128n;

interface Range {
  readonly first: bigint;
  readonly last: bigint;
  readonly country: string;
}

async function readRanges(path: string): Promise<Range[]> {
  const file = await Deno.open(path);
  const lines = file.readable.pipeThrough(new TextDecoderStream())
    .pipeThrough(new TextLineStream({ allowCR: true }));
  return (await Array.fromAsync(lines)).flatMap((line, i) => {
    if (line.trim() === "") return [];
    const cells = line.split(",").map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    const [first, last] = cells.slice(0, 2).map(parseAddress);
    if (first !== undefined && last !== undefined && first <= last && cells[2]) {
      return [{ first, last, country: cells[2] }];
    }
    const isHeader = i === 0 && !/\d[.:]|::/.test(line);
    if (isHeader) return [];
    throw new Error(`Cannot read ${path}: line ${i + 1} is not two addresses and a country`);
  });
}

const [output, ...inputs] = Deno.args;
// Where ranges overlap, the one that starts later wins; of two that start together, the shorter.
const ranges = (await Promise.all(inputs.map(readRanges))).flat()
  .sort((a, b) => Number(a.first - b.first) || Number(b.last - a.last));

// Of equal keys the last stays, so a range that starts where another ends replaces the gap.
const encoder = new Encoder({ format: "dense" });
const open: Range[] = [];

/** Ends the open ranges that lie below an address. After each, the one around it goes on. */
function closeBelow(address: bigint): void {
  while (open.length > 0 && open.at(-1)!.last < address) {
    const next = open.pop()!.last + 1n;
    while (open.length > 0 && open.at(-1)!.last < next) open.pop();
    if (next < ADDRESSES) encoder.add(keyOf(next), open.at(-1)?.country ?? null);
  }
}

for (const range of ranges) {
  closeBelow(range.first);
  open.push(range);
  encoder.add(keyOf(range.first), range.country);
}
closeBelow(ADDRESSES);
await Deno.writeFile(output, encoder.build());
