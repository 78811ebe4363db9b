/**
 * Ranked autocomplete, search by words and spelling from one static file: write it with
 * {@linkcode encodeSuggestions}, and query it in place with {@linkcode Suggester}.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export type { OpenOptions } from "../core/mod.ts";
export { encodeSuggestions } from "./encode.ts";
export { Suggester } from "./suggester.ts";
export type {
  SearchOptions,
  SearchResult,
  Suggestion,
  SuggestionEncodeOptions,
  SuggestionItem,
  SuggestOptions,
} from "./types.ts";
