import { entryReader } from "../../convert/entries.ts";
import type { Entry } from "../../json/read/listing.ts";
import { corrupt } from "../../core/faults.ts";
import type { Source } from "../../json/read/source.ts";
import type { Detail, Row } from "../protocol.ts";
import { note } from "../escaped_text.ts";
import { unlessFaulty } from "./faults.ts";
import { briefKey, briefValue, keyField, valueField } from "./fields.ts";
import type { Selection } from "./search.ts";

const UNREADABLE = note("(unreadable)");

/** The entries that a search found, each read only when it is asked for. */
export class KeyView {
  readonly count: number;
  readonly #source: Source;
  readonly #selection: Selection;

  constructor(source: Source, selection: Selection) {
    this.count = selection.count;
    this.#source = source;
    this.#selection = selection;
  }

  row(index: number): Row {
    return unlessFaulty<Row>(() => {
      const entry = this.#entry(index);
      const distance = this.#selection.distanceAt?.(index);
      return { key: briefKey(entry.key), type: entry.type, value: briefValue(entry), distance };
    }, (value) => ({ key: UNREADABLE, type: "", value }));
  }

  detail(index: number): Detail {
    return unlessFaulty<Detail>(() => {
      const entry = this.#entry(index);
      return { key: keyField(entry.key), type: entry.type, value: valueField(entry) };
    }, (shown) => ({ key: { shown: UNREADABLE }, type: "", value: { shown } }));
  }

  #entry(index: number): Entry {
    const rank = this.#selection.rankAt(index);
    const cursor = this.#source.store.cursor();
    return rank >= 0 && cursor.seekIndex(rank) && entryReader(this.#source)(cursor) ||
      corrupt(`its key ${rank} is not where its counts say`);
  }
}
