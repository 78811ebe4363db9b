const TEXT_BUFFER_BYTES = 256 << 10;
/** One call writes at most 2 GiB less a byte. */
const MAX_WRITE_BYTES = 1 << 30;

const encoder = new TextEncoder();
/** All text passes through this. A new buffer for each chunk would pile up faster than it is freed. */
let textBuffer: Uint8Array | undefined;

/** Writes all of the data through `write`, which may take only a part, and must not keep it. */
export function writeAll(
  data: string | Uint8Array,
  write: (bytes: Uint8Array) => number,
): void {
  if (typeof data !== "string") {
    for (let at = 0; at < data.length;) {
      at += write(data.subarray(at, at + MAX_WRITE_BYTES));
    }
    return;
  }
  textBuffer ??= new Uint8Array(TEXT_BUFFER_BYTES);
  for (let text = data; text !== "";) {
    const { read, written } = encoder.encodeInto(text, textBuffer);
    writeAll(textBuffer.subarray(0, written), write);
    text = text.slice(read);
  }
}
