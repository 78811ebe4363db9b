/** A 32-bit load holds this many bits, wherever in its first byte they start. */
export const PEEK_BITS = 25;

/** Sections that hold bit fields end with this many spare bytes, so that such a load fits. */
export const PADDING_BYTES = 4;

/** Reads a field of 0 to 50 bits that starts `bit` bits after byte `at`, highest bit first. */
export function readField(view: DataView, at: number, bit: number, width: number): number {
  if (width <= PEEK_BITS) return readShortField(view, at, bit, width);
  const high = width - PEEK_BITS;
  return readShortField(view, at, bit, high) * (1 << PEEK_BITS) +
    readShortField(view, at, bit + high, PEEK_BITS);
}

/** The same for up to `PEEK_BITS` bits. V8 inlines it anywhere, and keeps the result an integer. */
export function readShortField(view: DataView, at: number, bit: number, width: number): number {
  // Two shifts, since one of 32 would do nothing.
  return ((view.getInt32(at + (bit >> 3)) << (bit & 7)) >>> 1) >> (31 - width);
}

/** The number of bits that a whole number needs; 0 for 0. */
export function widthOf(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}
