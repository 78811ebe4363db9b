// What a list or a table has a line for: the entries of a dictionary, or a document's top level.

import { iterate } from "../../core/internal.ts";
import type { Key } from "../../core/mod.ts";
import {
  Catalog,
  isWhole,
  type JsonReader,
  OBJECT,
  type Part,
  type StreamOptions,
  TextStream,
} from "../../json/internal.ts";

/** An entry or member. An array's element, and a document that is a scalar, have no key. */
export type Item = readonly [key: Key | undefined, value: Part];

/** One pass over a file's items. A large value must be read to its end before the next item. */
export class Items {
  readonly hasKeys: boolean;
  readonly #reader: JsonReader;
  /** None for a plain dictionary. */
  readonly stream: TextStream | undefined;
  #entries: number = 0;

  constructor(reader: JsonReader, options: StreamOptions) {
    this.hasKeys = reader.source.root === OBJECT;
    this.#reader = reader;
    this.stream = reader.plain ? undefined : new TextStream(reader, options);
  }

  get done(): number {
    return this.stream?.done ?? this.#entries;
  }

  get total(): number {
    return this.stream?.total ?? this.#reader.source.store.info.keys;
  }

  *[Symbol.iterator](): Generator<Item> {
    const { stream, hasKeys } = this;
    if (stream === undefined) {
      for (const entry of iterate(new Catalog(this.#reader).range({}))) {
        this.#entries++;
        yield [entry.key, entry];
      }
    } else if (isWhole(stream.root)) yield [undefined, stream.root];
    else {
      for (const [step, part] of stream.children(stream.root)) {
        yield [hasKeys ? step as string : undefined, part];
      }
      stream.finish();
    }
  }

  /** The keys alone, of a file that has them. */
  *keys(): Generator<Key> {
    const { stream } = this;
    if (stream && !isWhole(stream.root)) return yield* stream.names(stream.root);
    for (const [key] of this) yield key!;
  }

  /** A value's JSON text. */
  text(part: Part): Iterable<string> {
    return isWhole(part) ? [part.json] : this.stream!.text(part);
  }
}
