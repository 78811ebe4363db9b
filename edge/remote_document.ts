import type { Task } from "../core/task.ts";
import { type JsonReader, openReader } from "../json/read/reader.ts";
import type { JsonOpenOptions, JsonPath, JsonType } from "../json/types.ts";
import { detach } from "./detach.ts";
import { attachDriver, type Driver } from "./driver.ts";
import { openRemote } from "./open.ts";
import type { ByteSource, RemoteOptions } from "./types.ts";

/**
 * The queries of `JsonDocument`, on a file of which only the needed pages are read. It reads and
 * caches them as {@linkcode RemoteDict} does.
 *
 * @example
 * ```ts
 * import { RemoteJsonDocument } from "@trp/triepack/edge";
 * import { encodeJson } from "@trp/triepack/json";
 * import { assertEquals } from "@std/assert";
 *
 * const file = new Blob([encodeJson({ scores: [95, 87] }, { format: "dense" })]);
 * const doc = await RemoteJsonDocument.open(file); // or a URL
 * assertEquals(await doc.get("scores[1]"), 87);
 * assertEquals(await doc.length("scores"), 2);
 * ```
 */
export class RemoteJsonDocument {
  readonly #driver: Driver;
  readonly #reader: JsonReader;

  private constructor(driver: Driver, reader: JsonReader) {
    this.#driver = driver;
    this.#reader = reader;
    attachDriver(this, driver);
  }

  /** Opens a dense file by reading its first pages, or a classic file by reading all of it. */
  static async open(
    source: string | URL | Blob | ByteSource,
    options: RemoteOptions & Pick<JsonOpenOptions, "maxBytes"> = {},
  ): Promise<RemoteJsonDocument> {
    const driver = await openRemote(source, options);
    const opening = options.signal ? driver.withSignal(options.signal) : driver;
    const reader = await opening.run(openReader(driver.store, options.maxBytes));
    return new RemoteJsonDocument(driver, reader);
  }

  /** The same document and cache, with queries that reject once this signal fires. */
  withSignal(signal: AbortSignal): RemoteJsonDocument {
    return new RemoteJsonDocument(this.#driver.withSignal(signal), this.#reader);
  }

  /** The value at a path, or `undefined` when there is none. A container is rebuilt each time. */
  async get(path: JsonPath): Promise<unknown> {
    const value = await this.#run("get", path);
    return this.#reader.plain ? detach(value) : value;
  }

  /** Whether there is a value at a path, be it `null`. */
  has(path: JsonPath): Promise<boolean> {
    return this.#run("has", path);
  }

  /** The type of the value at a path, or `undefined` when there is none. */
  typeOf(path: JsonPath): Promise<JsonType | undefined> {
    return this.#run("typeOf", path);
  }

  /** The member names of the object at a path, or at the root; `undefined` for anything else. */
  keys(path: JsonPath = ""): Promise<string[] | undefined> {
    return this.#run("keys", path);
  }

  /**
   * How many items or members the array or object at a path, or at the root, has; `undefined` for
   * anything else.
   */
  length(path: JsonPath = ""): Promise<number | undefined> {
    return this.#run("length", path);
  }

  async #run<T>(query: "get" | "has" | "typeOf" | "keys" | "length", path: JsonPath): Promise<T> {
    // The caller may change an array of steps while the query waits.
    const task = this.#reader[query](Array.isArray(path) ? [...path] : path);
    return await this.#driver.run(task as Task<T>);
  }
}
