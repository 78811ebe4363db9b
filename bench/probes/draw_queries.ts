// Queries are drawn once and written to a file, so that every contender, in any language, is asked
// the same ones in the same order. They come from the whole set, so no cache can hold them all.

import { draw } from "../harness/generated.ts";
import { readLeaves } from "../harness/leaves.ts";
import { writeLines } from "../harness/lines.ts";

const KEY_QUERIES = 100_000;
const PATH_QUERIES = 50_000;

interface Job {
  path: string;
  output: string;
}

export function drawKeys({ path, output }: Job): void {
  writeLines(output, draw(Deno.readTextFileSync(path).split("\n").slice(0, -1), KEY_QUERIES));
}

export function drawPaths({ path, output }: Job): void {
  writeLines(output, draw([...readLeaves(path).keys()], PATH_QUERIES));
}
