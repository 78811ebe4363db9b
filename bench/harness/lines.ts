const LINE_FEED = 0x0a;

/**
 * The lines of a file as fresh flat strings, allocated in the file's order, as the C++ and Rust
 * drivers hold theirs. `split` would give slices of one big string, which V8 reads through an
 * extra pointer, and which all take two bytes a character if any one line needs that.
 */
export function readLines(path: string): string[] {
  const bytes = Deno.readFileSync(path);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const lines: string[] = [];
  for (let start = 0, end; (end = bytes.indexOf(LINE_FEED, start)) >= 0; start = end + 1) {
    lines.push(decoder.decode(bytes.subarray(start, end)));
  }
  return lines;
}

export function writeLines(path: string, lines: string[]): void {
  Deno.writeTextFileSync(path, lines.map((line) => `${line}\n`).join(""));
}
