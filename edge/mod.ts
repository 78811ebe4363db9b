/**
 * Lookups at the edge: {@linkcode RemoteDict}, {@linkcode RemoteJsonDocument},
 * {@linkcode RemoteTable} and {@linkcode RemoteSuggester} query a file by byte ranges, and
 * {@linkcode createHandler} serves any file's queries over HTTP.
 *
 * @module
 */

export { type ErrorCode, TriePackError } from "../bitstream/error.ts";
export { createHandler } from "./handler/handler.ts";
export type { HandlerOptions } from "./handler/options.ts";
export { RemoteDict } from "./remote_dict.ts";
export { RemoteJsonDocument } from "./remote_document.ts";
export type { RemoteMembers } from "./remote_members.ts";
export { RemoteSuggester } from "./remote_suggester.ts";
export { RemoteTable } from "./remote_table.ts";
export type { ByteSource, RemoteOptions } from "./types.ts";
