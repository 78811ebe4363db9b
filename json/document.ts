import { attach } from "../core/handle.ts";
import { openStore } from "../core/open.ts";
import { run } from "../core/task.ts";
import { type JsonReader, openReader } from "./read/reader.ts";
import type { JsonOpenOptions, JsonPath, JsonType } from "./types.ts";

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
export class JsonDocument {
  readonly #reader: JsonReader;

  private constructor(reader: JsonReader) {
    this.#reader = reader;
    attach(this, reader.source.store);
  }

  /**
   * Opens a file, whose format it detects. The bytes are never copied or written, and must not
   * change while the document is in use.
   */
  static open(bytes: Uint8Array | ArrayBuffer, options: JsonOpenOptions = {}): JsonDocument {
    return new JsonDocument(run(openReader(openStore(bytes, options), options.maxBytes)));
  }

  /** The value at a path, or `undefined` when there is none. A container is rebuilt each time. */
  get(path: JsonPath): unknown {
    // The two halves of the reader's `get`, so that a leaf costs no task.
    const leaf = this.#reader.getLeaf(path);
    return leaf !== undefined ? leaf : run(this.#reader.getBranch(path));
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
}
