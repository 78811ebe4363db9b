/** A key: text, which is stored as UTF-8, or any bytes. */
export type Key = string | Uint8Array;

/** A value as JavaScript holds it. An integer is a `number` when safe, else a `bigint`. */
export type Value = null | boolean | number | bigint | string | Uint8Array;

/** The eight types that a file can store. */
export type ValueType =
  | "null"
  | "bool"
  | "int"
  | "uint"
  | "float32"
  | "float64"
  | "string"
  | "blob";

/** A value with the type that it is stored as. */
export interface TypedValue {
  /** The stored type. */
  type: ValueType;
  /** The value, which must fit the type. */
  value: Value;
}

/** A file format: `classic` is that of deftio/triepack, `dense` is smaller and faster. */
export type Format = "classic" | "dense";

/** Options for writing a file. */
export interface EncodeOptions {
  /** The format to write. Defaults to `classic`. */
  format?: Format;
  /** Called now and then with a fraction that rises to 1. */
  onProgress?: (fraction: number) => void;
}

/** Options for opening a file. */
export interface OpenOptions {
  /**
   * When to check the file's checksums. Defaults to `true`: on opening, which reads the file once.
   * With `"lazy"`, each page of a dense file is checked when a query first reads it, and a classic
   * file, which has one checksum, on opening. With `false`, they are not checked.
   *
   * A dense file from `openFile` always has each page checked as it is read. Only an explicit
   * `true` also checks them all on opening.
   */
  verify?: boolean | "lazy";
}

/** Which keys a listing covers. Bounds combine, and compare by UTF-8 bytes. */
export interface KeyBounds {
  /** Only keys that start with this. */
  prefix?: Key;
  /** Only keys after this one. */
  gt?: Key;
  /** Only this key and those after it. */
  gte?: Key;
  /** Only keys before this one. */
  lt?: Key;
  /** Only this key and those before it. */
  lte?: Key;
}

/** Which keys a listing covers, in which direction, and how many of them. */
export interface KeyRange extends KeyBounds {
  /** Go from the last key to the first. */
  reverse?: boolean;
  /** Stop after this many. */
  limit?: number;
}

/** Options for a fuzzy search. */
export interface FuzzyOptions {
  /** The most edits allowed, from 0 to 4. Defaults to 2. */
  distance?: number;
  /** Count a swap of two neighbours as one edit. */
  transpositions?: boolean;
  /** Compare the query with the nearest beginning of each key, as autocomplete does. */
  prefix?: boolean;
  /** Treat upper and lower case alike. */
  ignoreCase?: boolean;
  /** Keep only this many of the nearest matches. The search ends as soon as it has them. */
  limit?: number;
}

/** One result of a fuzzy search. */
export interface FuzzyMatch<V = Value> {
  /** The key that matched. */
  key: string;
  /** Its value. */
  value: V;
  /** The number of edits, in code points, between it and the query. */
  distance: number;
}

/** A run of bytes in a file. */
export interface Section {
  /** What it holds. */
  readonly name: string;
  /** Where it starts. */
  readonly offset: number;
  /** Its length. */
  readonly bytes: number;
}

/** What a file's header says of it. */
export interface DictInfo {
  /** The file's format. */
  readonly format: Format;
  /** The major and minor version of the format: `1.0` for classic, `128.0` for dense. */
  readonly version: string;
  /** The number of keys. */
  readonly keys: number;
  /** The length of the file. */
  readonly bytes: number;
  /** Whether any value is other than null. */
  readonly hasValues: boolean;
  /** The stored CRC-32, which depends on every other byte of the file. */
  readonly checksum: number;
  /** The parts of the file in order; their lengths add up to `bytes`. */
  readonly sections: readonly Section[];
}
