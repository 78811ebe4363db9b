import {
  decodeUtf8,
  type DenseCursor,
  type DenseStore,
  optionalSection,
  type Store,
  unsupported,
  viewOf,
  wrongKind,
} from "../../core/internal.ts";
import { badEntry, badSection } from "../faults.ts";
import { type Folding, foldingOf } from "../fold/folding.ts";
import { parseFoldTable } from "../fold/table.ts";
import * as layout from "../layout.ts";
import { type Item, parseData, readData, type StoredJson } from "./entry.ts";
import { RankTree } from "./rank_tree.ts";

const HOW_TO_WRITE = ", or write suggestions with encodeSuggestions or trp encode --suggest";

/** An open suggestions file: its store, and what its section says. */
export class SuggestionFile {
  readonly store: DenseStore;
  readonly itemCount: number;
  /** The index of the first entry that has a term. Those before it hold data. */
  readonly firstTerm: number;
  readonly tree: RankTree;
  /** For reads that start with a seek and are done in one step, so that queries can share it. */
  readonly cursor: DenseCursor;
  readonly folding: Folding;
  /**
   * Whether each record has its item's aliases, so that all the terms of an item can be worked out
   * from the item. That is so with folding 2.
   */
  readonly hasWholeItems: boolean;
  /** The most characters in the term of a later word; 0 if the file says that it has none. */
  readonly wordLength: number;
  /** Whether a read may cost a round trip, so that it pays to ask early for more than is needed. */
  readonly isRemote: boolean;
  /** The most bytes of text that a query may hold while it ranks items. */
  readonly maxHeld: number = Infinity;

  /** Reads the start of the section, so it may throw `MissingBytes`. */
  constructor(store: Store, isRemote: boolean = false) {
    const section = optionalSection(store.info, layout.SECTION_ID) ??
      wrongKind(store.info, "suggestions", HOW_TO_WRITE);
    this.isRemote = isRemote;
    // Only a dense file has optional sections.
    this.store = store as DenseStore;
    if (section.bytes < layout.HEADER_BYTES) badSection("is shorter than its header");
    const header = this.store.bytes(section.offset, section.offset + layout.HEADER_BYTES);
    const [version, folding, fanOut, rankBytes] = header;
    if (version !== layout.LAYOUT_VERSION) unsupported(`its suggestions have layout ${version}`);
    if (folding > layout.FOLDING_2) {
      unsupported(`its suggestions have the unknown folding ${folding}`);
    }
    const headerBytes = layout.headerBytes(folding);

    const view = viewOf(header);
    this.itemCount = view.getUint32(layout.ITEM_COUNT_AT);
    this.firstTerm = view.getUint32(layout.DATA_COUNT_AT);
    const tableEnd = section.offset + headerBytes + view.getUint32(layout.TABLE_LENGTH_AT);
    const termCount = store.info.keys - this.firstTerm;
    if (fanOut < 2) badSection(`has a fan-out of ${fanOut}`);
    if (rankBytes < 1 || rankBytes > 4) badSection(`has ranks of ${rankBytes} bytes`);
    if (this.itemCount > Math.min(termCount, 256 ** rankBytes)) {
      badSection("counts more items than it has room for");
    }
    this.tree = new RankTree(this.store, this.firstTerm, fanOut, rankBytes, tableEnd);
    const expected = this.tree.end - section.offset;
    if (section.bytes !== expected) badSection(`has ${section.bytes} bytes, expected ${expected}`);

    const start = this.store.bytes(section.offset, tableEnd);
    const tableText = decodeUtf8(start, headerBytes, start.length) ??
      badSection("has a fold table that is not UTF-8");
    let table: Map<string, string> | undefined;
    this.folding = foldingOf(
      folding,
      (character, rule) => (table ??= parseFoldTable(tableText)).get(character) ?? rule(character),
    );
    this.hasWholeItems = folding === layout.FOLDING_2;
    this.wordLength = this.hasWholeItems ? start[layout.WORD_LENGTH_AT] : Infinity;
    this.cursor = this.store.cursor();
  }

  /** The same open file, for queries that throw `TooMuchText` rather than hold more bytes. */
  withMaxHeld(maxHeld: number): SuggestionFile {
    if (maxHeld === this.maxHeld) return this;
    return Object.assign(Object.create(SuggestionFile.prototype), this, { maxHeld });
  }

  /** A record's JSON text, which may lie in a data entry. This moves the shared cursor. */
  jsonOf(stored: StoredJson): string | undefined {
    return typeof stored === "number" ? readData(this.cursor, stored, this.firstTerm) : stored;
  }

  /** The aliases in an item's record. This moves the shared cursor. */
  aliasesOf({ aliases, index }: Item): string[] {
    const json = this.jsonOf(aliases);
    if (json === undefined) return [];
    const texts = parseData(json, index);
    const isValid = Array.isArray(texts) && texts.every((text) => typeof text === "string");
    return isValid ? texts : badEntry(index, "has aliases that are no array of strings");
  }
}
