import { misuse, type Task } from "../core/internal.ts";
import {
  asValues,
  type Form,
  type JsonReader,
  openMembers,
  openReader,
  scanChildren,
  scanItems,
  scanSelection,
  stepsOf,
} from "../json/internal.ts";
import type { JsonOpenOptions, JsonPath, JsonType } from "../json/mod.ts";
import { detach } from "./detach.ts";
import { attachDriver, type Driver } from "./driver.ts";
import { openRemote } from "./open.ts";
import { PagedMembers, type RemoteMembers } from "./remote_members.ts";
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
 * assertEquals(await doc.getMany(["scores[0]", "age"]), [95, undefined]);
 * assertEquals(await Array.fromAsync(doc.items("scores")), [95, 87]);
 * ```
 */
export class RemoteJsonDocument implements AsyncIterable<[string | number, unknown]> {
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

  /**
   * The value at a path, or `undefined` when there is none. A container is rebuilt each time. Here
   * and below, `V` is the type of the values, which is not checked.
   */
  async get<V = unknown>(path: JsonPath): Promise<V | undefined> {
    return await this.#driver.run(this.#form<V>().at([...stepsOf(path)]));
  }

  /** The values at several paths, in the order asked. They are fetched together. */
  async getMany<V = unknown>(paths: Iterable<JsonPath>): Promise<(V | undefined)[]> {
    if (typeof paths === "string" || typeof paths?.[Symbol.iterator] !== "function") {
      misuse("paths", paths, "a list of paths");
    }
    const form = this.#form<V>();
    const asked = Array.from(paths, (path) => [...stepsOf(path)]);
    const sortKeys = asked.map((steps) => steps.join("."));
    return await this.#driver.runAll(asked.map((steps) => form.at(steps)), sortKeys);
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

  /**
   * The object at a path, or at the root, as a dictionary of its members; `undefined` for anything
   * else. {@linkcode RemoteMembers} has an example.
   */
  async members<V = unknown>(path?: JsonPath): Promise<RemoteMembers<V> | undefined> {
    const keys = await this.#driver.run(openMembers(this.#reader, path));
    return keys && new PagedMembers(this.#driver, keys, this.#form<V>());
  }

  /** The items of the array at a path, or at the root, in order. Anything else has none. */
  items<V = unknown>(path?: JsonPath): AsyncIterableIterator<V> {
    return this.#driver.iterate(scanItems(this.#reader, this.#form<V>(), path));
  }

  /** Each path that fits a pattern, with its value, as `JsonDocument.select` gives them. */
  select<V = unknown>(pattern: string): AsyncIterableIterator<[(string | number)[], V]> {
    return this.#driver.iterate(scanSelection(this.#reader, this.#form<V>(), pattern));
  }

  /** The root's members as `[name, value]`, or its items as `[index, value]`. */
  [Symbol.asyncIterator](): AsyncIterableIterator<[string | number, unknown]> {
    return this.#driver.iterate(scanChildren(this.#reader, this.#form()));
  }

  /** Only a plain dictionary has blobs, which must not be views of the cache. */
  #form<V>(): Form<V> {
    const form = asValues<V>(this.#reader);
    if (!this.#reader.plain) return form;
    return {
      gap: form.gap,
      leaf: (slot) => detach(form.leaf(slot)),
      at: (steps) => {
        const task = form.at(steps);
        return () => detach(task());
      },
    };
  }

  async #run<T>(query: "has" | "typeOf" | "keys" | "length", path: JsonPath): Promise<T> {
    // The caller may change an array of steps while the query waits.
    const task = this.#reader[query](Array.isArray(path) ? [...path] : path);
    return await this.#driver.run(task as Task<T>);
  }
}
