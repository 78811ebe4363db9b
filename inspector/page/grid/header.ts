// The two rows above the grid: a button that sorts by each column, and a field that filters it.

import type { Order, TableFacts } from "../../protocol.ts";
import { show } from "../../escaped_text.ts";
import { byId, element, textOf } from "../dom.ts";

const NAME_LENGTH = 100;

const HINTS: Readonly<Record<string, string>> = {
  string: "contains",
  number: "= < >",
  boolean: "true",
  array: "has",
  object: ".name=",
};

export interface HeaderHooks {
  /** With `isAdded`, the column sorts the rows that the present order leaves tied. */
  onSort(column: number, isAdded: boolean): void;
  onFilter(): void;
  /** The keyboard has moved down into the rows. */
  onLeave(column: number): void;
}

export class Header {
  readonly element: HTMLElement = byId("grid-header");
  readonly #hooks: HeaderHooks;
  #names: string[] = [];
  #titles: HTMLElement[] = [];
  #fields: HTMLInputElement[] = [];

  constructor(hooks: HeaderHooks) {
    this.#hooks = hooks;
  }

  /** What is typed in each column's filter. */
  get filters(): string[] {
    return this.#fields.map(({ value }) => value);
  }

  draw({ columns, key }: TableFacts, keepsFilters: boolean): void {
    const typed = new Map(this.#names.map((name, i) => [name, this.#fields[i].value]));
    this.#names = columns.map(({ name }) => name);
    this.#titles = columns.map(({ name, type }, i) => this.#drawTitle(name, type, name === key, i));
    this.#fields = columns.map(({ name, type }, i) => this.#drawField(name, type, i));
    if (keepsFilters) {
      this.#names.forEach((name, i) => this.#fields[i].value = typed.get(name) ?? "");
    }
    const corner = cell("columnheader", element("span", "unseen", "Row"));
    this.element.replaceChildren(
      row(1, [corner, ...this.#titles]),
      row(2, [
        cell("rowheader", element("span", "unseen", "Filters")),
        ...this.#fields.map((field) => cell("gridcell", field)),
      ]),
    );
  }

  showOrder(order: Order): void {
    this.#titles.forEach((title, i) => {
      const rank = order.findIndex(({ column }) => column === this.#names[i]);
      const direction = rank < 0 ? "" : order[rank].isReversed ? "descending" : "ascending";
      // ARIA lets one column at a time say that it sorts.
      title.ariaSort = rank === 0 ? direction : null;
      const arrow = { "": "", ascending: "↑", descending: "↓" }[direction];
      title.querySelector(".arrow")!.textContent = arrow +
        (arrow && order.length > 1 ? rank + 1 : "");
    });
  }

  /** Marks the one filter that cannot be read, if there is one. */
  showFault(column: number | undefined): void {
    this.#fields.forEach((field, i) => field.ariaInvalid = i === column ? "true" : null);
  }

  clearFilters(): void {
    for (const field of this.#fields) field.value = "";
  }

  focusFilter(column: number): void {
    this.#fields[column]?.focus();
    this.#fields[column]?.select();
  }

  /** Scrolls the grid sideways until a column is in view. */
  reveal(column: number): void {
    const title = this.#titles[column];
    const box = this.element.parentElement!;
    if (title === undefined) return;
    const left = column === 0 ? 0 : title.offsetLeft;
    const right = title.offsetLeft + title.offsetWidth;
    box.scrollLeft = Math.min(left, Math.max(box.scrollLeft, right - box.clientWidth));
  }

  #drawTitle(name: string, type: string, isKey: boolean, column: number): HTMLElement {
    const button = element("button", "", element("span", "name", textOf(name, NAME_LENGTH)));
    if (name === "") button.append(element("span", "mark", "(no name)"));
    if (isKey) button.append(" ", element("span", "badge", "key"));
    button.append(Object.assign(element("span", "arrow"), { ariaHidden: "true" }));
    button.id = `sort-${column}`;
    button.title = `Sort by this ${type} column; with Shift, after the others`;
    button.onclick = ({ shiftKey }) => this.#hooks.onSort(column, shiftKey);
    const title = cell("columnheader", button);
    title.dataset.type = type;
    return title;
  }

  #drawField(name: string, type: string, column: number): HTMLInputElement {
    const field = Object.assign(element("input", ""), {
      id: `filter-${column}`,
      type: "search",
      placeholder: HINTS[type] ?? "=",
      ariaLabel: `Filter ${show(name, NAME_LENGTH).join("")}`,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: false,
    });
    field.setAttribute("aria-describedby", "filter-fault filter-help");
    field.oninput = () => this.#hooks.onFilter();
    field.onkeydown = (event) => {
      if (event.isComposing || event.key !== "ArrowDown" && event.key !== "Enter") return;
      event.preventDefault();
      this.#hooks.onLeave(column);
    };
    return field;
  }
}

/** `position` counts from 1, and the header's rows among the rest. */
export function row(position: number, cells: HTMLElement[]): HTMLElement {
  const drawn = element("div", "grid-row", ...cells);
  return Object.assign(drawn, { role: "row", ariaRowIndex: String(position) });
}

export function cell(role: string, content: Node | string): HTMLElement {
  return Object.assign(element("div", "", content), { role });
}
