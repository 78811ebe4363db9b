import { TriePackError } from "../../bitstream/error.ts";
import {
  decodeUtf8,
  type DenseCursor,
  type DenseStore,
  optionalSection,
  type Store,
  unsupported,
  viewOf,
} from "../../core/internal.ts";
import { badSection } from "../faults.ts";
import { composeText, foldCharacter, foldText, parseFoldTable } from "../fold.ts";
import * as layout from "../layout.ts";
import { RankTree } from "./rank_tree.ts";

/** An open suggestions file: its store, and what its section says. */
export class SuggestionFile {
  readonly store: DenseStore;
  readonly itemCount: number;
  /** The index of the first entry that has a term. Those before it hold data. */
  readonly firstTerm: number;
  readonly tree: RankTree;
  /** For reads that start with a seek and are done in one step, so that queries can share it. */
  readonly cursor: DenseCursor;
  readonly #isFolded: boolean;
  readonly #tableText: string;
  #table: Map<string, string> | undefined;

  /** Reads the start of the section, so it may throw `MissingBytes`. */
  constructor(store: Store) {
    const section = optionalSection(store.info, layout.SECTION_ID) ?? noSuggestions();
    // Only a dense file has optional sections.
    this.store = store as DenseStore;
    if (section.bytes < layout.HEADER_BYTES) badSection("is shorter than its header");
    const tableStart = section.offset + layout.HEADER_BYTES;
    const header = this.store.bytes(section.offset, tableStart);
    const [version, folding, fanOut, rankBytes] = header;
    if (version !== layout.LAYOUT_VERSION) unsupported(`its suggestions have layout ${version}`);
    if (folding > layout.FOLDED) unsupported(`its suggestions have the unknown folding ${folding}`);
    this.#isFolded = folding === layout.FOLDED;

    const view = viewOf(header);
    this.itemCount = view.getUint32(layout.ITEM_COUNT_AT);
    this.firstTerm = view.getUint32(layout.DATA_COUNT_AT);
    const tableEnd = tableStart + view.getUint32(layout.TABLE_LENGTH_AT);
    const termCount = store.info.keys - this.firstTerm;
    if (fanOut < 2) badSection(`has a fan-out of ${fanOut}`);
    if (rankBytes < 1 || rankBytes > 4) badSection(`has ranks of ${rankBytes} bytes`);
    if (this.itemCount > Math.min(termCount, 256 ** rankBytes)) {
      badSection("counts more items than it has room for");
    }
    this.tree = new RankTree(this.store, this.firstTerm, fanOut, rankBytes, tableEnd);
    const expected = this.tree.end - section.offset;
    if (section.bytes !== expected) badSection(`has ${section.bytes} bytes, expected ${expected}`);

    const table = this.store.bytes(section.offset, tableEnd);
    this.#tableText = decodeUtf8(table, layout.HEADER_BYTES, table.length) ??
      badSection("has a fold table that is not UTF-8");
    this.cursor = this.store.cursor();
  }

  /** The term of a text or query, as the file's writer made its terms. */
  termOf(text: string): string {
    return this.#isFolded ? foldText(text, this.#foldOther) : composeText(text);
  }

  readonly #foldOther = (character: string): string =>
    (this.#table ??= parseFoldTable(this.#tableText)).get(character) ?? foldCharacter(character);
}

function noSuggestions(): never {
  throw new TriePackError(
    "BAD_MAGIC",
    "Cannot open suggestions: the file has none; write it with encodeSuggestions, or with " +
      "trp encode --suggest",
  );
}
