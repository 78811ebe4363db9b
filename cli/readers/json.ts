import { ByteList } from "../../core/build/lists.ts";
import type { Passage } from "./text.ts";
import type { Tidier } from "./tidier.ts";

/** A JSON document's text, as the UTF-8 that its parser reads. */
export async function gatherJson(
  passages: AsyncIterable<Passage>,
  tidier: Tidier,
): Promise<Uint8Array> {
  const bytes = new ByteList();
  const encoder = new TextEncoder();
  for await (const { text } of passages) {
    const utf8 = encoder.encode(tidier.json(text));
    bytes.append(utf8, 0, utf8.length);
  }
  return bytes.view();
}
