// The directory has an entry for each group, and one more for the end of the last: where the group
// starts among the rows, and then its first key, if the keys are integers that fit a frame.

import {
  corrupt,
  malformed,
  PADDING_BYTES,
  widthOf,
  type WindowSource,
} from "../../core/internal.ts";
import { lastAtOrBelow } from "../binary_search.ts";
import { GROUP_ROWS, GROUPS_PER_FENCE, KEY_IN_DIRECTORY } from "../layout.ts";
import type { Schema } from "../schema.ts";
import type { Group } from "./group.ts";
import { FixedEntries, type Sections } from "./sections.ts";

export class Directory {
  readonly groupCount: number;
  readonly #source: WindowSource;
  readonly #schema: Schema;
  readonly #entries: FixedEntries;
  readonly #rowsAt: number;
  readonly #rowBytes: number;
  readonly #offsetWidth: number;
  readonly #keyWidth: number = 0;
  readonly #leastKey: number = 0;

  constructor(source: WindowSource, { directory, rows }: Sections, schema: Schema) {
    this.groupCount = Math.ceil(schema.rows / GROUP_ROWS);
    this.#source = source;
    this.#schema = schema;
    this.#rowsAt = rows.offset;
    this.#rowBytes = rows.bytes - PADDING_BYTES;
    if (this.#rowBytes < this.groupCount) {
      malformed("rows section", rows.offset, `is too short for ${schema.rows} rows`);
    }
    this.#offsetWidth = widthOf(this.#rowBytes);
    if (schema.keyPlace === KEY_IN_DIRECTORY) {
      const [{ width, least }] = schema.columns[schema.keyColumn].kinds;
      this.#keyWidth = width;
      this.#leastKey = least;
    }
    const entryBits = this.#offsetWidth + this.#keyWidth;
    this.#entries = new FixedEntries(source, directory, this.groupCount + 1, entryBits);
  }

  /** Turns a reader to the group of this number. */
  open(number: number, group: Group): void {
    if (number >= this.groupCount) corrupt("its trie has more keys than it has rows");
    this.#entries.reach(number, number + 2);
    const start = this.#entries.field(0, 0, this.#offsetWidth);
    const end = this.#entries.field(1, 0, this.#offsetWidth);
    if (start >= end || end > this.#rowBytes) {
      malformed("rows section", this.#rowsAt, `has no room for group ${number}`);
    }
    const rowCount = Math.min(GROUP_ROWS, this.#schema.rows - number * GROUP_ROWS);
    group.open(this.#source, this.#rowsAt + start, this.#rowsAt + end, rowCount);
  }

  /** The last group whose first key is at or below this one, or else the first group. */
  groupOf(key: number): number {
    const wanted = key - this.#leastKey;
    const fence = Math.max(0, lastAtOrBelow(this.#schema.fences, wanted));
    const first = fence * GROUPS_PER_FENCE;
    let end = Math.min(GROUPS_PER_FENCE, this.groupCount - first);
    // With the entry after them, so that opening the group needs no further read.
    this.#entries.reach(first, first + end + 1);
    let found = 0;
    while (end - found > 1) {
      const middle = (found + end) >> 1;
      if (this.#entries.field(middle, this.#offsetWidth, this.#keyWidth) <= wanted) found = middle;
      else end = middle;
    }
    return first + found;
  }
}
