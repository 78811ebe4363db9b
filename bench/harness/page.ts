import { deno, ROOT, run } from "./system.ts";

export const BENCHMARKS_PAGE = `${ROOT}docs/benchmarks.md`;

/** Replaces what stands between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`. */
export function replaceBlock(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const start = page.indexOf(open);
  const end = page.indexOf(close, start);
  if (start < 0 || end < 0) {
    throw new Error(`Cannot place the ${name} results: the page lacks ${open} and ${close}`);
  }
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

/** Puts each block of Markdown between its markers in a docs page. */
export async function writeBlocks(
  blocks: Record<string, string>,
  path: string = BENCHMARKS_PAGE,
): Promise<void> {
  let page = await Deno.readTextFile(path);
  for (const [name, content] of Object.entries(blocks)) page = replaceBlock(page, name, content);
  await writeFormatted(path, page);
}

/** Writes a file of the project so that it passes `deno fmt --check`. */
export async function writeFormatted(path: string, text: string): Promise<void> {
  await Deno.writeTextFile(path, text);
  await run(deno("fmt", "--quiet", path));
}
