/**
 * JSON documents: write one with {@linkcode encodeJson} or {@linkcode encodeJsonText}, query it by
 * path with {@linkcode JsonDocument}, and get it back whole with {@linkcode decodeJson}.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export type {
  EncodeOptions,
  Format,
  FuzzyMatch,
  FuzzyOptions,
  Key,
  KeyBounds,
  KeyRange,
  OpenOptions,
} from "../core/mod.ts";
export { decodeJson, decodeJsonText } from "./decode.ts";
export { JsonDocument } from "./document.ts";
export { encodeJson, encodeJsonText } from "./encode.ts";
export type {
  JsonEncodeOptions,
  JsonOpenOptions,
  JsonPath,
  JsonTextOptions,
  JsonType,
  Members,
} from "./types.ts";
