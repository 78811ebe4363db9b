import { ConvertError } from "../notice.ts";
import { concat, sliced } from "./chunks.ts";

type Chunks = AsyncIterable<Uint8Array>;

/** Unpacks a gzip stream. */
export type Gunzip = (packed: Chunks) => Chunks;

const MAGIC = [0x1f, 0x8b];

/** A byte can unpack to a thousand, and a `DecompressionStream` unpacks all that it is given. */
const SLICE_BYTES = 1 << 14;

/** An input's bytes, unpacked if they start as gzip does. */
export async function* gunzipped(
  chunks: Chunks | Iterable<Uint8Array>,
  gunzip: Gunzip = webGunzip,
): AsyncGenerator<Uint8Array> {
  let readFault: unknown;
  const rest = (async function* (): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      throw readFault = error;
    }
  })();

  let head: Uint8Array = new Uint8Array(0);
  for (let next; head.length < MAGIC.length && !(next = await rest.next()).done;) {
    head = head.length === 0 ? next.value : concat([head, next.value]);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    if (head.length > 0) yield head;
    yield* rest;
  }
  try {
    yield* MAGIC.every((byte, i) => head[i] === byte) ? gunzip(whole()) : whole();
  } catch (cause) {
    if (cause === readFault) throw cause;
    const state = `it is cut off or damaged (${(cause as Error).message})`;
    throw new ConvertError(`Cannot unpack gzip: ${state}; get a whole copy`, undefined, { cause });
  } finally {
    // Not awaited: a read that is under way, of a pipe, may never end.
    rest.return(undefined).catch(() => {});
  }
}

/** By the standard, this refuses a file of several members, such as `cat a.gz b.gz` makes. */
async function* webGunzip(packed: Chunks): AsyncGenerator<Uint8Array> {
  const slices = sliced(packed, SLICE_BYTES);
  const source = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller): Promise<void> {
      const { done, value } = await slices.next();
      if (done) controller.close();
      else controller.enqueue(new Uint8Array(value));
    },
  });
  // Safari's streams are not iterable.
  const reader = source.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}
