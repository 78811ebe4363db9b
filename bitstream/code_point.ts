/** The top bits of every UTF-8 byte but the first, and the bits that such a byte carries. */
export const CONTINUATION = 0x80;
export const CONTINUATION_PAYLOAD = 0x3f;

/** The bytes that a code point takes in UTF-8, or 0 for a number that UTF-8 cannot hold. */
export function utf8Length(codePoint: number): number {
  if (codePoint >>> 0 !== codePoint || codePoint > 0x10ffff) return 0;
  if (codePoint >= 0xd800 && codePoint <= 0xdfff) return 0;
  return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
}
