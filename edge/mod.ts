/**
 * Lookups at the edge: {@linkcode RemoteDict} and {@linkcode RemoteJsonDocument} query a file by
 * byte ranges, and {@linkcode createHandler} serves any file's queries over HTTP.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export { createHandler } from "./handler/handler.ts";
export { RemoteDict } from "./remote_dict.ts";
export { RemoteJsonDocument } from "./remote_document.ts";
export type { RemoteMembers } from "./remote_members.ts";
export type { ByteSource, HandlerOptions, RemoteOptions } from "./types.ts";
