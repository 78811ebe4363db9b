import { iterate, run, type Store } from "../../../core/internal.ts";
import type { Progress } from "../../../core/internal_write.ts";
import { Dict, encode } from "../../../core/mod.ts";
import { type JsonReader, openReader } from "../../../json/internal.ts";
import { decodeJsonText } from "../../../json/mod.ts";
import { hasSuggestions } from "../../../suggest/layout.ts";
import { SuggestionFile } from "../../../suggest/read/file.ts";
import { scanItemJson } from "../../../suggest/read/items.ts";
import { search } from "../../../suggest/read/search.ts";
import { validateSuggestions } from "../../../suggest/validate.ts";
import { counted } from "../../numbers.ts";
import type { Converted, Matches, Query, Shape, Target } from "../../protocol.ts";
import { blobOfLines } from "../blobs.ts";
import { runInSlices } from "../slices.ts";
import { prune } from "./branches.ts";
import { KeyView } from "./key_view.ts";
import { byPrefix, nearest } from "./search.ts";
import { SuggestionView } from "./suggestion_view.ts";
import { TreeView } from "./tree_view.ts";

const MAX_SUGGESTIONS = 50;

/** An open dictionary, document or file of suggestions, and the views of it. */
export class KeysFile {
  readonly shape: Shape;
  readonly count: number;
  /** A view exists once it has been searched. */
  readonly views: { keys?: KeyView | SuggestionView; tree?: TreeView } = {};
  readonly #bytes: Uint8Array<ArrayBuffer>;
  readonly #reader: JsonReader;
  readonly #suggestions: SuggestionFile | undefined;
  /** The tree with no search, which is found as it was left when a search is cleared. */
  #wholeTree: TreeView | undefined;
  #latestQuery: Query | undefined;

  constructor(bytes: Uint8Array<ArrayBuffer>, store: Store) {
    const reader = this.#reader = run(openReader(store));
    this.#bytes = bytes;
    this.#suggestions = hasSuggestions(store.info) ? new SuggestionFile(store) : undefined;
    this.shape = this.#suggestions ? "suggestions" : reader.plain ? "dictionary" : "document";
    this.count = this.#suggestions?.itemCount ?? run(byPrefix(reader, "")).count;
  }

  async search(query: Query): Promise<Matches | undefined> {
    this.#latestQuery = query;
    const { view, text, distance, isRanked } = query;
    const isWanted = (): boolean => this.#latestQuery === query;
    if (isRanked && this.#suggestions) {
      return await this.#suggest(this.#suggestions, text, isWanted);
    }
    const task = distance === undefined || text === ""
      ? byPrefix(this.#reader, text)
      : nearest(this.#reader, text, distance);
    const found = await runInSlices(task, isWanted);
    if (found === undefined || !isWanted()) return undefined;
    if (view === "keys") {
      this.views.keys = new KeyView(this.#reader, found);
      return { count: found.count, isCut: found.isCut, rows: found.count, best: 0 };
    }
    const pruned = text === "" ? undefined : prune(this.#reader, found, query);
    const tree = this.views.tree = pruned
      ? new TreeView(this.#reader, pruned.root)
      : this.#wholeTree ??= new TreeView(this.#reader);
    const { count, isCut } = pruned ?? found;
    return { count, isCut, rows: count > 0 || !pruned ? tree.count : 0, best: tree.firstMatch };
  }

  convert(target: Target, onProgress: Progress): Converted {
    const { store } = this.#reader.source;
    if (target === store.info.format) return { blob: new Blob([this.#bytes]), changes: [] };
    if (this.#suggestions) return { blob: blobOfLines(iterate(scanItemJson(store))), changes: [] };
    const dict = Dict.open(this.#bytes, { verify: false });
    if (target === "classic" || target === "dense") {
      const bytes = encode(dict.rawEntries(), { format: target, onProgress });
      return { blob: new Blob([bytes]), changes: [] };
    }
    const blob = new Blob([decodeJsonText(this.#bytes), "\n"]);
    return { blob, changes: this.#reader.plain ? changesInJson(dict) : [] };
  }

  validate(): void {
    const { store } = this.#reader.source;
    store.validate();
    if (this.#suggestions) validateSuggestions(store);
  }

  async #suggest(
    file: SuggestionFile,
    text: string,
    isWanted: () => boolean,
  ): Promise<Matches | undefined> {
    const kind = text.trim() === "" ? "suggest" : "search";
    const { task } = search(file, kind, text, { limit: MAX_SUGGESTIONS + 1 });
    const best = await runInSlices(task, isWanted);
    if (best === undefined || !isWanted()) return undefined;
    const { count } = this.views.keys = new SuggestionView(best.slice(0, MAX_SUGGESTIONS));
    return { count, isCut: best.length > count, rows: count, best: 0 };
  }
}

/** The values of a plain dictionary that JSON has no type for. */
function changesInJson(dict: Dict): string[] {
  let [blobs, notFinite] = [0, 0];
  for (const [, { value }] of dict.rawEntries()) {
    if (value instanceof Uint8Array) blobs++;
    else if (typeof value === "number" && !Number.isFinite(value)) notFinite++;
  }
  return [
    ...blobs > 0 ? [`${counted(blobs, "blob")} became text in base64`] : [],
    ...notFinite > 0 ? [`${counted(notFinite, "float")} became text, such as "NaN"`] : [],
  ];
}
