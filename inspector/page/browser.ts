import type { Opened, Query, ViewName } from "../protocol.ts";
import { counted, grouped } from "../numbers.ts";
import type { Client } from "./client.ts";
import { showDetail } from "./detail.ts";
import { byId } from "./dom.ts";
import { report } from "./notices.ts";
import { actOnTree } from "./tree.ts";
import { type ListHooks, VirtualList } from "./virtual_list.ts";

const VIEWS: readonly ViewName[] = ["tree", "keys"];

/** The search box, the list of keys and the tree. */
export class Browser {
  readonly #input: HTMLInputElement = byId("query");
  readonly #lists: Record<ViewName, VirtualList>;
  #client: Client | undefined;
  #view: ViewName = "keys";

  constructor() {
    const tree: VirtualList = new VirtualList(byId("tree"), {
      ...this.#hooks("tree"),
      onAction: (key) => actOnTree(this.#client!, tree, key),
    });
    this.#lists = { tree, keys: new VirtualList(byId("keys"), this.#hooks("keys")) };
    for (const view of VIEWS) byId(`show-${view}`).onchange = () => this.#switchTo(view);
    byId("search").oninput = () => this.#search().catch(report);
    this.#input.onkeydown = (event) => {
      if (event.isComposing || event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      byId(this.#view).focus();
    };
    document.addEventListener("keydown", (event) => {
      const { key, target, ctrlKey, metaKey } = event;
      if (key !== "/" || target === this.#input || ctrlKey || metaKey || !this.#client) return;
      event.preventDefault();
      this.#input.focus();
      this.#input.select();
    });
  }

  /** Takes over a worker that has opened a file, and stops the one before. */
  open(client: Client, { info, keys, isDocument, items }: Opened): void {
    this.#client?.stop();
    this.#client = client;
    this.#input.value = "";
    byId("contents").classList.toggle("keys-only", !info.hasValues);
    byId("views").hidden = !isDocument;
    this.#switchTo(isDocument ? "tree" : "keys");
    this.#showKeys(keys, counted(keys, "key"), "This file has no keys.");
    this.#lists.tree.update(isDocument ? 1 : 0, 0);
    if (isDocument) actOnTree(client, this.#lists.tree, "Enter").catch(report);
    const suggest = byId<HTMLInputElement>("suggest");
    suggest.parentElement!.hidden = items === undefined;
    if (items === undefined && !suggest.checked) return;
    byId<HTMLInputElement>(items === undefined ? "prefix" : "suggest").checked = true;
    this.#search().catch(report);
  }

  #hooks(view: ViewName): ListHooks {
    return {
      rows: (from, count) => this.#client!.call("rows", view, from, count),
      onSelect: () => this.#showDetail(),
    };
  }

  #showDetail(): void {
    showDetail(() => this.#client!.call("detail", this.#view, this.#lists[this.#view].selected));
  }

  #switchTo(shown: ViewName): void {
    this.#view = shown;
    byId<HTMLInputElement>(`show-${shown}`).checked = true;
    for (const view of VIEWS) byId(`${view}-panel`).hidden = view !== shown;
    this.#showDetail();
  }

  async #search(): Promise<void> {
    const isFuzzy = byId<HTMLInputElement>("fuzzy").checked;
    const isRanked = byId<HTMLInputElement>("suggest").checked;
    const headings = isRanked ? ["Text", "Weight", "Data"] : ["Key", "Type", "Value"];
    headings.forEach((text, i) => byId(`heading-${i}`).textContent = text);
    const distance = byId<HTMLSelectElement>("distance");
    distance.hidden = !isFuzzy;
    const query: Query = {
      text: this.#input.value,
      distance: isFuzzy ? +distance.value : undefined,
      isRanked,
    };
    if (query.text !== "") this.#switchTo("keys");
    byId("keys").ariaBusy = "true";
    const matches = await this.#client!.call("search", query).catch((error) => {
      byId("keys").ariaBusy = null;
      throw error;
    });
    if (matches === undefined) return;
    const { count, isCut } = matches;
    const summary = isCut
      ? `${isRanked ? "Best" : isFuzzy ? "Nearest" : "First"} ${grouped(count)}`
      : counted(count, isRanked ? "suggestion" : query.text ? "match" : "key");
    const advice = isFuzzy || isRanked
      ? "No key is that close."
      : "No key starts with that. Try Fuzzy.";
    this.#showKeys(count, summary, query.text ? advice : "This file has no keys.");
  }

  #showKeys(count: number, summary: string, ifNone: string): void {
    byId("keys").ariaBusy = null;
    byId("count").textContent = summary;
    byId("none").textContent = count === 0 ? ifNone : "";
    this.#lists.keys.update(count, 0);
  }
}
