/**
 * Lookups at the edge: {@linkcode RemoteDict} and {@linkcode RemoteJsonDocument} query a file by
 * byte ranges.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export { RemoteDict } from "./remote_dict.ts";
export { RemoteJsonDocument } from "./remote_document.ts";
export type { ByteSource, RemoteOptions } from "./types.ts";
