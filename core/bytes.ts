/** How many leading bytes two keys share, given that they share at least `known`. */
export function sharedLength(
  a: Uint8Array,
  aLength: number,
  b: Uint8Array,
  bLength: number,
  known: number = 0,
): number {
  const most = Math.min(aLength, bLength);
  while (known < most && a[known] === b[known]) known++;
  return known;
}

/** Negative, zero or positive as `a` sorts before, with or after `b`. */
export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = sharedLength(a, a.length, b, b.length);
  return (a[shared] ?? -1) - (b[shared] ?? -1);
}

/** A buffer with the same contents and room for `length` bytes: this one, if it has the room. */
export function withRoom(bytes: Uint8Array, length: number): Uint8Array {
  if (length <= bytes.length) return bytes;
  const larger = new Uint8Array(Math.max(length, bytes.length * 2));
  larger.set(bytes);
  return larger;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
