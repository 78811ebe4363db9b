/**
 * Dictionaries from keys to typed values: write one with {@linkcode encode}, and query it in place
 * with {@linkcode Dict}.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export { Dict } from "./dict.ts";
export { encodeStream } from "./encode_stream.ts";
export { encode, encodeKeys, Encoder } from "./encoder.ts";
export type { FileSource } from "./file_source.ts";
export type {
  DictInfo,
  EncodeOptions,
  Format,
  FuzzyMatch,
  FuzzyOptions,
  Key,
  KeyBounds,
  KeyRange,
  OpenOptions,
  Section,
  TypedValue,
  Value,
  ValueType,
} from "./types.ts";
export type { EncodeStage, EncodeStreamOptions, SpillFile } from "./write/stream_options.ts";
