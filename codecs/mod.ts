/**
 * Four small tree and dictionary formats: TreeZip, the radix word tree, TCV3 and traksht2. They are
 * independent of `.trp` files, and on most data they lose to gzip.
 *
 * @example
 * ```ts
 * import { encodeRadix, findRadixWord } from "@trp/triepack/codecs";
 * import { assertEquals } from "@std/assert";
 *
 * const file = encodeRadix(new TextEncoder().encode("a rose is a rose"));
 * assertEquals(findRadixWord(file, "rose"), [1, 4]);
 * ```
 *
 * @module
 */

export type { CodecDecodeOptions } from "./limits.ts";

export { decodeRadix, findRadixWord } from "./radix/decode.ts";
export { encodeRadix } from "./radix/encode.ts";

export { decodeTcv3 } from "./tcv3/decode.ts";
export { encodeTcv3, tcv3Ratio } from "./tcv3/encode.ts";
export type { Tcv3Entry, Tcv3Input } from "./tcv3/format.ts";
export { formatTcv3Text, parseTcv3Text } from "./tcv3/text.ts";

export {
  indexTraksht2Table,
  listTraksht2Table,
  type Traksht2Stats,
  traksht2TableStats,
} from "./traksht2/browse.ts";
export { decodeTraksht2 } from "./traksht2/decode.ts";
export { encodeTraksht2 } from "./traksht2/encode.ts";
export { generateTraksht2Table, type Traksht2TableOptions } from "./traksht2/generate.ts";
export type { Traksht2Options } from "./traksht2/lookup.ts";

export { decodeTreezip } from "./treezip/decode.ts";
export { encodeTreezip, type TreezipOptions } from "./treezip/encode.ts";
