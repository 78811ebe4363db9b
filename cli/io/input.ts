import { toArrayBuffer } from "@std/streams/to-array-buffer";
import { inFile, isUrl } from "../errors.ts";
import type { Shell } from "../shell.ts";

/** Deno opens these paths only with every permission, so they are read as the stream they name. */
const STANDARD_INPUT = ["-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"];

export function isStandardInput(path: string): boolean {
  return STANDARD_INPUT.includes(path);
}

/** The whole of a file, or of standard input for `-`. */
export function readInput(path: string, shell: Shell): Promise<Uint8Array> {
  return inFile(path, async () => {
    refuseUrl(path);
    if (!isStandardInput(path)) return Deno.readFileSync(path);
    return new Uint8Array(await toArrayBuffer(shell.io.stdin.readable));
  });
}

/** A file or standard input, a chunk at a time. A pipe has no `total`. */
export async function* streamInput(
  path: string,
  shell: Shell,
  onRead?: (bytes: number, total: number | undefined) => void,
): AsyncGenerator<Uint8Array> {
  refuseUrl(path);
  const file = isStandardInput(path) ? undefined : Deno.openSync(path);
  const total = file?.statSync().size || undefined;
  let bytes = 0;
  for await (const chunk of (file ?? shell.io.stdin).readable) {
    onRead?.(bytes += chunk.length, total);
    yield chunk;
  }
}

function refuseUrl(path: string): void {
  if (isUrl(path)) throw new Error("Cannot read a URL with this command: download it first");
}
