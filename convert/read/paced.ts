import type { Workspace } from "../../core/internal_write.ts";
import { sliced } from "./chunks.ts";

const CHUNK_BYTES = 1 << 16;

/** An input in small chunks, with a pause after each, in which the workspace can catch up. */
export async function* paced(
  chunks: AsyncIterable<Uint8Array>,
  workspace: Workspace,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of sliced(chunks, CHUNK_BYTES)) {
    yield chunk;
    await workspace.pause();
  }
}
