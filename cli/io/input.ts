import { toArrayBuffer } from "@std/streams/to-array-buffer";
import { inFile } from "../errors.ts";
import type { Shell } from "../shell.ts";

export function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

/** The whole of a file, or of standard input for `-`. */
export function readInput(path: string, shell: Shell): Promise<Uint8Array> {
  return inFile(path, async () => {
    if (!isStandardInput(path)) return Deno.readFileSync(path);
    return new Uint8Array(await toArrayBuffer(shell.io.stdin.readable));
  });
}
