import { ConvertError } from "../notice.ts";
import type { Gunzip } from "../options.ts";
import { prefixed, sliced, withLongStart } from "./chunks.ts";

type Chunks = AsyncIterable<Uint8Array>;

const MAGIC = [0x1f, 0x8b];

/** A byte can unpack to a thousand, and a `DecompressionStream` unpacks all that it is given. */
const SLICE_BYTES = 1 << 14;

/** An input's bytes, unpacked if they start as gzip does. */
export async function* gunzipped(
  chunks: Chunks | Iterable<Uint8Array>,
  gunzip: Gunzip = webGunzip,
): AsyncGenerator<Uint8Array> {
  let readFault: unknown;
  async function* watched(): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      throw readFault = error;
    }
  }
  const rest = withLongStart(watched(), MAGIC.length);
  const { value: head } = await rest.next();
  if (!head) return;
  const whole = prefixed(head, rest);
  try {
    yield* MAGIC.every((byte, i) => head[i] === byte) ? gunzip(whole) : whole;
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
