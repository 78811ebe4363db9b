// The numbers of the classic format. With no imports, bundlers can write them into their uses.

export const HEADER_BYTES = 32;
export const KEYS_AT = 8;
export const TRIE_START_AT = 12;
export const TRIE_END_AT = 16;
export const DATA_END_AT = 24;
export const CRC_BYTES = 4;
export const HAS_VALUES = 1;
export const BPS_BITS = 4;
export const TAG_BITS = 4;
export const MAX_VARINT_GROUPS = 10;

// What a trie symbol means: a key byte stands for itself, and the controls come after the bytes.
export const END = 256;
export const END_VAL = 257;
export const SKIP = 258;
export const BRANCH = 261;
export const CONTROL_COUNT = 6;
export const UNUSED = 262;
