import { corrupt, type Cursor, run } from "../../../core/internal.ts";
import { Catalog, type Entry, type JsonReader, listedKey } from "../../../json/internal.ts";
import type { Detail, Row } from "../../protocol.ts";
import { note } from "../../escaped_text.ts";
import { unlessFaulty } from "../faults.ts";
import { briefValue, keyField, valueField } from "../fields.ts";
import { keyAmong } from "./long_keys.ts";
import type { Selection } from "./search.ts";

const UNREADABLE = note("(unreadable)");

/** The entries that a search found, each read only when it is asked for. */
export class KeyView {
  readonly count: number;
  readonly #catalog: Catalog;
  readonly #selection: Selection;

  constructor(reader: JsonReader, selection: Selection) {
    this.count = selection.count;
    this.#catalog = new Catalog(reader);
    this.#selection = selection;
  }

  row(index: number): Row {
    return unlessFaulty<Row>(() => {
      const entry = this.#entry(index);
      const distance = this.#selection.distanceAt?.(index);
      const neighbours = [index - 1, index + 1].filter((other) => other >= 0 && other < this.count)
        .map((other) => unlessFaulty(() => listedKey(this.#seek(other)), () => ""));
      return {
        ...keyAmong(entry.key, neighbours),
        type: entry.type,
        value: briefValue(entry),
        distance,
      };
    }, (value) => ({ key: [UNREADABLE], type: "", value }));
  }

  detail(index: number): Detail {
    return unlessFaulty<Detail>(() => {
      const entry = this.#entry(index);
      return { key: keyField(entry.key), type: entry.type, value: valueField(entry) };
    }, (shown) => ({ key: { shown: UNREADABLE }, type: "", value: { shown } }));
  }

  #entry(index: number): Entry {
    const [cursor, read] = [this.#seek(index), this.#catalog.entryReader()];
    return run(() => read(cursor));
  }

  #seek(index: number): Cursor {
    const rank = this.#selection.rankAt(index);
    const cursor = this.#catalog.keys.cursor();
    if (rank < 0 || !cursor.seekIndex(rank)) corrupt(`its key ${rank} is not where its counts say`);
    return cursor;
  }
}
