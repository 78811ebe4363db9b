import type { Matches, Opened, Query, Row, ViewName } from "../protocol.ts";
import { counted, grouped } from "../numbers.ts";
import type { Client } from "./client.ts";
import { showDetail } from "./detail.ts";
import { byId } from "./dom.ts";
import { type ListHooks, VirtualList } from "./list/virtual_list.ts";
import { report } from "./notices.ts";
import { drawRow, keyShareOf } from "./row.ts";
import { actOnTree, TREE_KEYS } from "./tree.ts";

const VIEWS: readonly ViewName[] = ["tree", "keys"];

/** The search box, the list of keys and the tree. Both views show what the search finds. */
export class Browser {
  readonly #input: HTMLInputElement = byId("query");
  readonly #lists: Record<ViewName, VirtualList<Row>>;
  #client!: Client;
  #file: File | undefined;
  #view: ViewName = "keys";
  /** What each view shows, so that it keeps its place while the other one is looked at. */
  #shown: Partial<Record<ViewName, { query: Query; matches: Matches }>> = {};
  /** The columns are fitted once to each result, so that they keep still as it is scrolled. */
  #needsFitting: boolean = false;

  constructor() {
    const act = (key: string): Promise<void> => actOnTree(this.#client, this.#lists.tree, key);
    this.#lists = {
      keys: new VirtualList(byId("keys"), this.#hooks("keys")),
      tree: new VirtualList(byId("tree"), {
        ...this.#hooks("tree"),
        onClick: () => act("Enter"),
        actionOf: ({ key }) => TREE_KEYS.includes(key) ? () => act(key) : undefined,
      }),
    };
    for (const view of VIEWS) byId(`show-${view}`).onchange = () => this.#switchTo(view);
    byId("search").oninput = () => this.#search();
    this.#input.onkeydown = (event) => {
      if (event.isComposing || event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      byId(this.#view).focus();
    };
  }

  /** Shows the file that a worker has opened. The same file, packed anew, keeps its search. */
  open(client: Client, { shape, info }: Opened, file: File): void {
    const isSameFile = file === this.#file;
    this.#file = file;
    this.#client = client;
    this.#shown = {};
    if (!isSameFile) this.#input.value = "";
    byId("browser").classList.toggle("keys-only", !info.hasValues);
    const keepsView = isSameFile && !byId("views").hidden;
    byId("views").hidden = shape !== "document";
    const suggest = byId<HTMLInputElement>("suggest");
    suggest.parentElement!.hidden = shape !== "suggestions";
    if (shape === "suggestions") suggest.checked = true;
    else if (suggest.checked) byId<HTMLInputElement>("prefix").checked = true;
    for (const view of VIEWS) this.#lists[view].update(0, 0);
    this.#switchTo(shape !== "document" ? "keys" : keepsView ? this.#view : "tree");
  }

  focusSearch(): void {
    this.#input.focus();
    this.#input.select();
  }

  #hooks(view: ViewName): ListHooks<Row> {
    return {
      rows: async (from, count) => {
        const rows = await this.#client.call("rows", view, from, count);
        if (view === "keys" && this.#needsFitting) this.#fit(rows);
        return rows;
      },
      draw: (row, index, id) => Object.assign(drawRow(row, index, this.#lists[view].count), { id }),
      onSelect: () => this.#showDetail(),
    };
  }

  #fit(rows: readonly Row[]): void {
    const share = keyShareOf(rows);
    byId("browser").style.setProperty("--fitted-key", `${share * 100}fr`);
    byId("browser").style.setProperty("--fitted-value", `${(1 - share) * 100}fr`);
    this.#needsFitting = false;
  }

  #showDetail(): void {
    showDetail(() => this.#client.call("detail", this.#view, this.#lists[this.#view].selected));
  }

  #switchTo(view: ViewName): void {
    this.#view = byId("browser").dataset.view = view;
    byId<HTMLInputElement>(`show-${view}`).checked = true;
    for (const other of VIEWS) byId(other).hidden = other !== view;
    this.#showDetail();
    const shown = this.#shown[view];
    if (JSON.stringify(shown?.query) !== JSON.stringify(this.#query())) this.#search();
    else showCount(shown!.query, shown!.matches);
  }

  #query(): Query {
    const isFuzzy = byId<HTMLInputElement>("fuzzy").checked;
    return {
      view: this.#view,
      text: this.#input.value,
      distance: isFuzzy ? +byId<HTMLSelectElement>("distance").value : undefined,
      isRanked: byId<HTMLInputElement>("suggest").checked,
    };
  }

  async #search(): Promise<void> {
    const query = this.#query();
    const { view, isRanked, distance } = query;
    const headings = isRanked ? ["Text", "Weight", "Data"] : ["Key", "Type", "Value"];
    headings.forEach((text, i) => byId(`heading-${i}`).textContent = text);
    this.#input.ariaLabel = this.#input.placeholder = isRanked ? "Search items" : "Search keys";
    byId("distance").hidden = distance === undefined;
    delete this.#shown[view];
    byId(view).ariaBusy = "true";
    try {
      const matches = await this.#client.call("search", query);
      if (matches === undefined) return;
      this.#shown[view] = { query, matches };
      this.#needsFitting ||= view === "keys";
      this.#lists[view].update(matches.rows, matches.best);
      if (view === this.#view) showCount(query, matches);
    } catch (error) {
      report(error);
    }
    byId(view).ariaBusy = null;
  }
}

function showCount({ text, isRanked, distance }: Query, { count, isCut, rows }: Matches): void {
  const isFuzzy = distance !== undefined;
  byId("count").textContent = isCut
    ? `${isRanked ? "Best" : isFuzzy ? "Nearest" : "First"} ${grouped(count)}`
    : counted(count, isRanked ? "suggestion" : text ? "match" : "key");
  const advice = isRanked
    ? "No item has those words."
    : isFuzzy
    ? "No key is that close."
    : "No key starts with that. Try Fuzzy.";
  byId("none").textContent = rows > 0 ? "" : text ? advice : "This file is empty.";
}
