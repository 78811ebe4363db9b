import { prefixed, withLongStart } from "../chunks.ts";
import { detectEncoding, SAMPLE_BYTES } from "../encoding.ts";
import { readPassages } from "../text.ts";

/** An input as UTF-8 with no byte-order mark. The parser checks UTF-8, so that is only passed on. */
export async function* asUtf8(
  chunks: AsyncIterable<Uint8Array>,
  asked: string | undefined,
): AsyncGenerator<Uint8Array> {
  const rest = withLongStart(chunks, SAMPLE_BYTES);
  try {
    const head = (await rest.next()).value ?? new Uint8Array(0);
    const { encoding, markBytes } = detectEncoding(head, asked);
    if (encoding === "utf-8") return yield* prefixed(head.subarray(markBytes), rest);
    const encoder = new TextEncoder();
    for await (const { text } of readPassages(prefixed(head, rest), encoding, { atCommas: true })) {
      yield encoder.encode(text);
    }
  } finally {
    await rest.return(undefined);
  }
}
