import { attach, iterate, openStore, run } from "../core/internal.ts";
import type { FileSource } from "../core/mod.ts";
import { openMembers } from "./members/member_keys.ts";
import { LocalMembers } from "./members/members.ts";
import { stepsOf } from "./path.ts";
import { asValues } from "./read/forms.ts";
import { type JsonReader, openReader } from "./read/reader.ts";
import { scanChildren, scanItems, scanSelection } from "./read/select.ts";
import { DECLINED } from "./record/record_reader.ts";
import type { JsonOpenOptions, JsonPath, JsonType, Members } from "./types.ts";
import { viewAt } from "./view.ts";

/**
 * A JSON document, queried by path in the bytes of a file, without decoding the rest. A plain
 * dictionary reads as one flat object.
 *
 * @example
 * ```ts
 * import { encodeJson, JsonDocument } from "@trp/triepack";
 * import { assertEquals } from "@std/assert";
 *
 * const doc = JsonDocument.open(encodeJson({ scores: [95, 87], files: { "a.txt": { size: 3 } } }));
 * assertEquals(doc.get("scores[1]"), 87);
 * assertEquals(doc.get('files["a.txt"].size'), 3);
 * assertEquals(doc.get(["files", "a.txt"]), { size: 3 });
 * assertEquals(doc.has("scores[2]"), false);
 * assertEquals(doc.typeOf("scores"), "array");
 * assertEquals(doc.length("scores"), 2);
 * assertEquals(doc.keys(), ["files", "scores"]);
 * ```
 */
export class JsonDocument implements Iterable<[string | number, unknown]> {
  readonly #reader: JsonReader;

  private constructor(reader: JsonReader) {
    this.#reader = reader;
    attach(this, reader.source.store);
  }

  /**
   * Opens a file of either format, from its bytes or from a source that `openFile` gave. The bytes
   * are never copied or written, and must not change while the document is in use.
   */
  static open(
    bytes: Uint8Array | ArrayBuffer | FileSource,
    options: JsonOpenOptions = {},
  ): JsonDocument {
    return new JsonDocument(run(openReader(openStore(bytes, options), options.maxBytes)));
  }

  /**
   * The value at a path, or `undefined` when there is none. A container is rebuilt each time. Here
   * and below, `V` is the type of the values, which is not checked.
   */
  get<V = unknown>(path: JsonPath): V | undefined {
    const value = this.#reader.getAtOnce(path);
    return (value === DECLINED ? run(this.#reader.getInSteps(path)) : value) as V | undefined;
  }

  /** Whether there is a value at a path, be it `null`. */
  has(path: JsonPath): boolean {
    return run(this.#reader.has(path));
  }

  /** The type of the value at a path, or `undefined` when there is none. */
  typeOf(path: JsonPath): JsonType | undefined {
    return run(this.#reader.typeOf(path));
  }

  /** The member names of the object at a path, or at the root; `undefined` for anything else. */
  keys(path?: JsonPath): string[] | undefined {
    return run(this.#reader.keys(path));
  }

  /**
   * How many items or members the array or object at a path, or at the root, has; `undefined` for
   * anything else.
   */
  length(path?: JsonPath): number | undefined {
    return run(this.#reader.length(path));
  }

  /**
   * The object at a path, or at the root, as a dictionary of its members; `undefined` for anything
   * else. {@linkcode Members} has an example.
   */
  members<V = unknown>(path?: JsonPath): Members<V> | undefined {
    const keys = run(openMembers(this.#reader, path));
    return keys && new LocalMembers(keys);
  }

  /**
   * The items of the array at a path, or at the root, in order. Each is rebuilt when it is asked
   * for. Anything but an array has none.
   *
   * @example
   * ```ts
   * import { encodeJson, JsonDocument } from "@trp/triepack";
   * import { assertEquals } from "@std/assert";
   *
   * const doc = JsonDocument.open(encodeJson({ scores: [95, 87] }));
   * assertEquals([...doc.items<number>("scores")], [95, 87]);
   * ```
   */
  items<V = unknown>(path?: JsonPath): IterableIterator<V> {
    return iterate(scanItems(this.#reader, asValues<V>(this.#reader), path));
  }

  /**
   * Each path that fits a pattern, with its value, lazily and in the document's order. A pattern is
   * a path in which `[*]` stands for every item and `.*` for every member.
   *
   * @example
   * ```ts
   * import { encodeJson, JsonDocument } from "@trp/triepack";
   * import { assertEquals } from "@std/assert";
   *
   * const doc = JsonDocument.open(encodeJson([{ name: "Leeds" }, {}, { name: "York" }]));
   * assertEquals([...doc.select("[*].name")], [[[0, "name"], "Leeds"], [[2, "name"], "York"]]);
   * ```
   */
  select<V = unknown>(pattern: string): IterableIterator<[(string | number)[], V]> {
    return iterate(scanSelection(this.#reader, asValues<V>(this.#reader), pattern));
  }

  /**
   * The value at a path, or the whole document, as a read-only object that reads the file only as
   * its properties are used. A scalar is given as it is, and a path to nothing gives `undefined`.
   * Each property read is a lookup, so `items` and `select` are faster for going through many.
   * Members are sorted by name, unless the file was written with `keyOrder: "source"`.
   *
   * @example
   * ```ts
   * import { encodeJson, JsonDocument } from "@trp/triepack";
   * import { assertEquals } from "@std/assert";
   *
   * const doc = JsonDocument.open(encodeJson({ towns: [{ name: "Leeds" }, { name: "York" }] }));
   * const data = doc.view<{ towns: { name: string }[] }>();
   * assertEquals(data.towns[1].name, "York");
   * assertEquals(data.towns.map((town) => town.name), ["Leeds", "York"]);
   * ```
   */
  view<V = unknown>(): V;
  /** The value at a path, as a view; `undefined` when there is none. */
  view<V = unknown>(path: JsonPath | undefined): V | undefined;
  view(path: JsonPath = ""): unknown {
    return viewAt(this.#reader, [...stepsOf(path)]);
  }

  /**
   * The root's members as `[name, value]`, or its items as `[index, value]`, lazily and in the
   * document's order. A scalar has none.
   */
  [Symbol.iterator](): IterableIterator<[string | number, unknown]> {
    return iterate(scanChildren(this.#reader, asValues(this.#reader)));
  }
}
