import type { EncodeOptions, OpenOptions } from "../core/types.ts";

/**
 * A place in a document: text such as `address.city`, `scores[1]` or `files["a.txt"].size`, or an
 * array of member names and array indexes. `""` and `[]` are the whole document.
 */
export type JsonPath = string | readonly (string | number)[];

/** What a path leads to. A `bigint` is a `number`; only a plain dictionary can hold a `blob`. */
export type JsonType = "null" | "boolean" | "number" | "string" | "array" | "object" | "blob";

/** Options for writing a JSON document. */
export interface JsonEncodeOptions extends EncodeOptions {
  /** Whether members come back sorted by name or as they were written. Defaults to `sorted`. */
  keyOrder?: "sorted" | "source";
}

/** Options for reading a JSON document. */
export interface JsonOpenOptions extends OpenOptions {
  /**
   * The most that one call may rebuild, in bytes of JSON text; past it comes a `LIMIT` error.
   * Unless told it is 128 MiB or 200 times the file, whichever is more, and each value also counts
   * 64 bytes for the memory that it takes.
   */
  maxBytes?: number;
}

/** Options for turning a file into JSON text. */
export interface JsonTextOptions extends JsonOpenOptions {
  /** Spaces per level, or the white space to use, up to 10 characters. None unless told. */
  indent?: number | string;
}
