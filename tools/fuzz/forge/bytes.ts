export function join(...parts: ArrayLike<number>[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

/** LEB128 of a number of any size, padded to at least `groups`. */
export function varint(value: number | bigint, groups: number = 1): Uint8Array {
  const bytes: number[] = [];
  for (let rest = BigInt(value); rest > 0n || bytes.length < groups; rest >>= 7n) {
    bytes.push(0x80 | Number(rest & 0x7fn));
  }
  bytes[bytes.length - 1] &= 0x7f;
  return Uint8Array.from(bytes);
}
