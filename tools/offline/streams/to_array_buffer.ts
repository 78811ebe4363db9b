/** Stands in offline for the function of `@std/streams`: all of a stream's bytes. */
export function toArrayBuffer(stream: ReadableStream<Uint8Array>): Promise<ArrayBuffer> {
  return new Response(stream).arrayBuffer();
}
