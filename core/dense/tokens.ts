// A bucket is a string of tokens. Each entry is the bytes that it adds to the key, then its value
// unless that is null, then one token that ends it and cuts the key back for the next.
//
// No token's meaning depends on those before it. That is what lets a phrase, which may span many
// entries, be summed up once and then passed over with one comparison.

/** Tokens below this are bytes of a key. */
export const VALUE_BYTE = 0x100;
/** Plus one of the kinds below: starts a value. */
export const VALUE_KIND = 0x200;
/** Plus `n`: ends an entry, and takes `n` bytes off the key. */
export const DROP = 0x400;
/** Plus `n`: as `DROP`, then adds one to the key's last byte, as from `[7` to `[8`. */
export const BUMP = 0x800;
export const TOKEN_COUNT = 0xc00;
export const TOKEN_BITS = 12;

/** The most bytes a key has beyond its bucket's prefix; also the mask for the `n` of a token. */
export const MAX_TAIL = 0x3ff;
/** A longer string or blob is kept out of the buckets, where it would slow its neighbours. */
export const MAX_INLINE_BYTES = 1024;
export const MAX_BUCKET_TOKENS = 4096;
export const MAX_PHRASE_TOKENS = 255;
/** The most tokens in all symbols together, which bounds what a reader keeps of them. */
export const MAX_TABLE_TOKENS = 1 << 21;
export const MAX_SYMBOLS = 0x10000;

// Kinds of value. Numbers are written in ASCII digits, after a minus sign if negative: people's
// numbers are round, and close to one another, in base ten, and phrases find that.
/** No token has this kind: it is that of an entry with no value. */
export const NO_VALUE = -1;
export const FALSE = 0;
export const TRUE = 1;
// From integers to blobs, a kind is the number of its type in ../tags.ts, 2 to 7. Floats are
// big-endian IEEE 754.
/** The number of an entry in the section of large values. */
export const LARGE_STRING = 8;
export const LARGE_BLOB = 9;
/** Plus `n`: a float64 that is a safe integer divided by 10^n. */
export const DECIMAL = 10;
/** 10^22 is the last power of ten that a float64 holds exactly. */
export const MAX_DECIMAL_PLACES = 22;
export const KIND_COUNT = DECIMAL + MAX_DECIMAL_PLACES + 1;

/** As many as 2^64 - 1 and -2^63 have. */
export const MAX_INTEGER_BYTES = 20;
export const MINUS = 0x2d;
export const ZERO = 0x30;
