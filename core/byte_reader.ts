/** A place in some bytes, from which varints are read. Readers of packed records extend it. */
export class ByteReader {
  bytes: Uint8Array;
  /** Where the next read starts. */
  at: number;

  constructor(bytes: Uint8Array = new Uint8Array(0), at: number = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  /**
   * Reads a LEB128 varint, and checks nothing. A caller that cannot trust the bytes must see that
   * the result is a safe integer, and that `at` has not passed their end.
   */
  varint(): number {
    let byte = this.bytes[this.at++];
    let value = byte & 0x7f;
    for (let scale = 0x80; byte > 0x7f; scale *= 0x80) {
      byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
    }
    return value;
  }
}
