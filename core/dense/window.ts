import { viewOf } from "../bytes.ts";

/**
 * A run of a file's bytes that is in memory. Its contents never change. A window on nodes and
 * buckets is below 2 GiB, since readers hold positions within it in 31 bits.
 */
export class Window {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The file offset of `bytes[0]`, and of the byte after the last. */
  readonly offset: number;
  readonly end: number;

  constructor(bytes: Uint8Array, offset: number) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.offset = offset;
    this.end = offset + bytes.length;
  }
}

/** The file's bytes from `start` up to `end`, as a view. */
export function bytesOf(source: WindowSource, start: number, end: number): Uint8Array {
  const { bytes, offset } = source.window(start, end);
  return bytes.subarray(start - offset, end - offset);
}

/** All that the dense reader knows of where its bytes come from. */
export interface WindowSource {
  /**
   * A window that covers at least the file's bytes from `start` up to `end`, which lie within its
   * pages. A source that does not hold them throws `MissingBytes`. Cursors keep the windows they
   * stand in, so a scan goes on safely after its pages have left a cache.
   */
  window(start: number, end: number): Window;
  /**
   * Only a source that checks pages on first use has this. It checks those that hold these bytes,
   * and returns where the last of them ends. The store calls it for its phrases, which it was
   * handed unchecked. Of this source's windows, only the bytes that were asked for may be used.
   */
  check?(start: number, end: number): number;
  /** Such a source also gives bytes unchecked, to a reader that will `check` those that it uses. */
  unchecked?(start: number, end: number): Uint8Array;
}
