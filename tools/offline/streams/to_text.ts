// An adapter, not @std/streams itself: its `toText`, for streams of bytes only, for the npm package
// and for machines that cannot reach JSR.

import { toBytes } from "./to_bytes.ts";

export async function toText(stream: ReadableStream<Uint8Array>): Promise<string> {
  return new TextDecoder().decode(await toBytes(stream));
}
