import { badLine, notice } from "../../notice.ts";
import { concat } from "../chunks.ts";
import { detectEncoding, NAME_THE_ENCODING, SAMPLE_BYTES } from "../encoding.ts";
import { countLineEnds } from "../text.ts";

/**
 * An input as UTF-8 with no byte-order mark. The parser checks UTF-8 itself, so that is passed on
 * as it is. A document may be one endless line, so no other is cut at line ends either.
 */
export async function* asUtf8(
  chunks: AsyncIterable<Uint8Array>,
  asked: string | undefined,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let transcoder: Transcoder | undefined;
  const start = (bytes: Uint8Array): Uint8Array => {
    const { encoding, markBytes } = detectEncoding(bytes, asked);
    if (encoding !== "utf-8") transcoder = new Transcoder(encoding);
    head = undefined;
    return bytes.subarray(markBytes);
  };
  for await (let chunk of chunks) {
    if (head) {
      head = concat([head, chunk]);
      if (head.length < SAMPLE_BYTES) continue;
      chunk = start(head);
    }
    yield transcoder?.transcode(chunk, true) ?? chunk;
  }
  const rest = head ? start(head) : new Uint8Array(0);
  yield transcoder?.transcode(rest, false) ?? rest;
}

/** A strict decoder says that bytes are bad, but not where. A lenient one beside it shows that. */
class Transcoder {
  readonly #strict: TextDecoder;
  readonly #lenient: TextDecoder;
  readonly #encoder: TextEncoder = new TextEncoder();
  #line: number = 1;
  #endedInCr: boolean = false;

  constructor(encoding: string) {
    this.#strict = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    this.#lenient = new TextDecoder(encoding, { ignoreBOM: true });
  }

  transcode(bytes: Uint8Array, hasMore: boolean): Uint8Array {
    // Unless it streams, Node takes windows-1252 for Latin-1.
    const text = this.#lenient.decode(bytes, { stream: true });
    if (this.#endedInCr && text[0] === "\n") this.#line--;
    try {
      this.#strict.decode(bytes, { stream: hasMore });
    } catch {
      const name = this.#strict.encoding.replace("utf", "UTF");
      const line = this.#line + countLineEnds(text.split("\ufffd", 1)[0]);
      throw badLine(line, notice`it is not ${name}; ${NAME_THE_ENCODING}`);
    }
    this.#line += countLineEnds(text);
    if (text !== "") this.#endedInCr = text.endsWith("\r");
    return this.#encoder.encode(text);
  }
}
