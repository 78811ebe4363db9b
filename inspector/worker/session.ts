import { isTable, openStore } from "../../core/internal.ts";
import type { Progress } from "../../core/internal_write.ts";
import { grouped } from "../numbers.ts";
import type {
  Arranged,
  Arrangement,
  Calls,
  Cell,
  Converted,
  Detail,
  Matches,
  Opened,
  Query,
  Row,
  Settings,
  Target,
  ViewName,
} from "../protocol.ts";
import { KeysFile } from "./keys/file.ts";
import { load } from "./load/mod.ts";
import { TableFile } from "./table/file.ts";

/** One open file. A call for a view that it does not have, as the page changes files, finds nothing. */
export class Session implements Calls {
  readonly #onProgress: Progress;
  #file!: KeysFile | TableFile;
  #keys: KeysFile | undefined;
  #table: TableFile | undefined;

  constructor(onProgress: Progress) {
    this.#onProgress = onProgress;
  }

  async open(file: Blob, name: string, settings: Settings): Promise<Opened> {
    const { bytes, source, warnings } = await load(file, name, settings, this.#onProgress);
    const store = openStore(bytes);
    const { shape, count } = this.#file = isTable(store.info)
      ? this.#table = new TableFile(bytes, store)
      : this.#keys = new KeysFile(bytes, store);
    const table = this.#table?.facts;
    if (table && table.columns.length < table.columnCount) {
      const shown = `the first ${table.columns.length} of ${grouped(table.columnCount)} columns`;
      warnings.push([`the grid shows ${shown}; the pane below it and the downloads have them all`]);
    }
    return { shape, count, info: store.info, packed: new Blob([bytes]), source, warnings, table };
  }

  convert(target: Target): Converted {
    return this.#file.convert(target, this.#onProgress);
  }

  validate(): void {
    this.#file.validate();
  }

  async search(query: Query): Promise<Matches | undefined> {
    return await this.#keys?.search(query);
  }

  rows(name: ViewName, from: number, count: number): Row[] {
    const view = this.#keys?.views[name];
    if (!view) return [];
    return Array.from({ length: Math.min(count, view.count - from) }, (_, i) => view.row(from + i));
  }

  detail(name: ViewName, index: number): Detail | undefined {
    const view = this.#keys?.views[name];
    return view && index >= 0 && index < view.count ? view.detail(index) : undefined;
  }

  toggle(index: number): number {
    const tree = this.#keys?.views.tree;
    tree?.toggle(index);
    return tree?.count ?? 0;
  }

  async arrange(arrangement: Arrangement): Promise<Arranged | undefined> {
    return await this.#table?.arrange(arrangement);
  }

  cells(from: number, count: number): Cell[][] {
    return this.#table?.cells(from, count) ?? [];
  }

  cellDetail(row: number, column: number): Detail | undefined {
    return this.#table?.detail(row, column);
  }
}
