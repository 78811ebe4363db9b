import { openStore, type Progress, run } from "../../core/internal.ts";
import { Dict, encode } from "../../core/mod.ts";
import { type JsonReader, openReader } from "../../json/internal.ts";
import { decodeJsonText } from "../../json/mod.ts";
import { hasSuggestions } from "../../suggest/layout.ts";
import { SuggestionFile } from "../../suggest/read/file.ts";
import { search } from "../../suggest/read/search.ts";
import { validateSuggestions } from "../../suggest/validate.ts";
import type {
  Calls,
  Detail,
  Matches,
  Opened,
  Query,
  Row,
  Settings,
  Target,
  ViewName,
} from "../protocol.ts";
import { KeyView } from "./key_view.ts";
import { load } from "./load.ts";
import { byPrefix, nearest } from "./search.ts";
import { runInSlices } from "./slices.ts";
import { SuggestionView } from "./suggestion_view.ts";
import { TreeView } from "./tree_view.ts";

const MAX_SUGGESTIONS = 50;

/** One open file, and the views of it. */
export class Session implements Calls {
  readonly #onProgress: Progress;
  #bytes!: Uint8Array<ArrayBuffer>;
  #reader!: JsonReader;
  #views!: { keys: KeyView | SuggestionView; tree: TreeView };
  #suggestions: SuggestionFile | undefined;
  #latestQuery: Query | undefined;

  constructor(onProgress: Progress) {
    this.#onProgress = onProgress;
  }

  async open(file: Blob, name: string, settings: Settings): Promise<Opened> {
    const { bytes, kind, warnings } = await load(file, name, settings, this.#onProgress);
    const store = openStore(bytes);
    const reader = this.#reader = run(openReader(store));
    const keys = new KeyView(reader, run(byPrefix(reader, "")));
    this.#bytes = bytes;
    this.#suggestions = hasSuggestions(store.info) ? new SuggestionFile(store) : undefined;
    this.#views = { keys, tree: new TreeView(reader) };
    return {
      info: store.info,
      packed: new Blob([bytes]),
      kind,
      warnings,
      keys: keys.count,
      isDocument: !reader.plain,
      items: this.#suggestions?.itemCount,
    };
  }

  async search(query: Query): Promise<Matches | undefined> {
    this.#latestQuery = query;
    const { text, distance, isRanked } = query;
    if (isRanked && this.#suggestions) {
      const { task } = search(this.#suggestions, "suggest", text, { limit: MAX_SUGGESTIONS + 1 });
      const best = await runInSlices(task, () => this.#latestQuery === query);
      if (best === undefined) return undefined;
      const view = this.#views.keys = new SuggestionView(best.slice(0, MAX_SUGGESTIONS));
      return { count: view.count, isCut: best.length > view.count };
    }
    const task = distance === undefined || text === ""
      ? byPrefix(this.#reader, text)
      : nearest(this.#reader, text, distance);
    const found = await runInSlices(task, () => this.#latestQuery === query);
    if (found === undefined || this.#latestQuery !== query) return undefined;
    this.#views.keys = new KeyView(this.#reader, found);
    return { count: found.count, isCut: found.isCut };
  }

  rows(name: ViewName, from: number, count: number): Row[] {
    const view = this.#views[name];
    const length = Math.min(count, view.count - from);
    return Array.from({ length }, (_, i) => view.row(from + i));
  }

  detail(name: ViewName, index: number): Detail | undefined {
    const view = this.#views[name];
    return index >= 0 && index < view.count ? view.detail(index) : undefined;
  }

  toggle(index: number): number {
    this.#views.tree.toggle(index);
    return this.#views.tree.count;
  }

  convert(target: Target): Blob {
    if (target === "json") return new Blob([decodeJsonText(this.#bytes), "\n"]);
    const dict = Dict.open(this.#bytes, { verify: false });
    if (dict.info.format === target) return new Blob([this.#bytes]);
    if (this.#suggestions) throw new Error("Cannot convert suggestions: they are always dense");
    return new Blob([encode(dict.rawEntries(), { format: target, onProgress: this.#onProgress })]);
  }

  validate(): void {
    const { store } = this.#reader.source;
    store.validate();
    if (this.#suggestions) validateSuggestions(store);
  }
}
