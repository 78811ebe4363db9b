// A table's rows, sorted and filtered by column. The keys are those of the ARIA grid pattern.

import { counted, grouped } from "../../numbers.ts";
import type { Cell, Column, Order, TableFacts } from "../../protocol.ts";
import type { Client } from "../client.ts";
import { showDetail } from "../detail.ts";
import { byId, nodesOf, textOf } from "../dom.ts";
import { keepingFocus } from "../focus.ts";
import { type Action, VirtualList } from "../list/virtual_list.ts";
import { announce, report } from "../notices.ts";
import { cell, Header, row } from "./header.ts";
import { sortedBy } from "./order.ts";

const HEADER_ROWS = 2;

/** Widths, in characters: of a column, and of what its title has besides the name. */
const [LEAST_WIDTH, MOST_WIDTH, TITLE_EXTRA, PADDING] = [9, 36, 3, 3];
const BADGE_WIDTH = 4;

export class Grid {
  readonly #box: HTMLElement = byId("grid");
  readonly #header: Header = new Header({
    onSort: (column, isAdded) => this.#sort(column, isAdded),
    onFilter: () => this.#arrange(),
    onLeave: (column) => {
      this.#box.focus();
      this.#moveTo(column);
    },
  });
  readonly #list: VirtualList<Cell[]> = new VirtualList(this.#box, {
    header: this.#header.element,
    rows: (from, count) => this.#client.call("cells", from, count),
    draw: drawRow,
    onSelect: () => this.#showDetail(),
    onClick: (target) => {
      const column = target.closest<HTMLElement>("[data-column]")?.dataset.column;
      if (column !== undefined) this.#moveTo(+column);
    },
    actionOf: (event) => this.#actionOf(event),
    activeIn: (row) => row.children[this.#column + 1] ?? row,
  });
  #client!: Client;
  #file: File | undefined;
  #columns: readonly Column[] = [];
  #total: number = 0;
  #order: Order = [];
  /** The column that the keyboard is on. */
  #column: number = 0;

  constructor() {
    byId("reset").onclick = () => {
      this.#order = [];
      this.#header.clearFilters();
      this.#box.focus();
      this.#arrange();
    };
  }

  /** Shows the table that a worker has opened. The same file, packed anew, keeps its arrangement. */
  open(client: Client, table: TableFacts, total: number, file: File): void {
    const isSameFile = file === this.#file;
    this.#file = file;
    const { columns } = table;
    this.#client = client;
    this.#columns = columns;
    this.#total = total;
    this.#order = this.#order.filter(({ column }) =>
      isSameFile && columns.some(({ name }) => name === column)
    );
    this.#header.draw(table, isSameFile);
    const widths = columns.map((column) => widthOf(column, column.name === table.key));
    const tracks = widths.map((width) => `minmax(${width}ch, ${width}fr)`);
    this.#box.style.setProperty("--columns", tracks.join(" "));
    this.#box.style.setProperty("--numbers", `${grouped(total).length + PADDING}ch`);
    this.#box.style.setProperty("--width", `${widths.reduce((a, b) => a + b, 0)}ch`);
    this.#list.update(0, 0);
    this.#moveTo(isSameFile ? this.#column : 0);
    this.#arrange();
  }

  focusSearch(): void {
    this.#header.focusFilter(this.#column);
  }

  #actionOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): Action | undefined {
    // With Ctrl, Home and End are the list's, and go to the first and the last row.
    if (ctrlKey || metaKey) return undefined;
    switch (key) {
      case "ArrowLeft":
        return () => this.#moveTo(this.#column - 1);
      case "ArrowRight":
        return () => this.#moveTo(this.#column + 1);
      case "Home":
        return () => this.#moveTo(0);
      case "End":
        return () => this.#moveTo(Infinity);
      case "Enter":
        return () => this.#sort(this.#column, shiftKey);
    }
  }

  #moveTo(column: number): void {
    this.#column = Math.max(0, Math.min(column, this.#columns.length - 1));
    this.#header.reveal(this.#column);
    this.#list.select(this.#list.selected);
    this.#showDetail();
  }

  #showDetail(): void {
    showDetail(() => this.#client.call("cellDetail", this.#list.selected, this.#column));
  }

  #sort(column: number, isAdded: boolean): void {
    if (column >= this.#columns.length) return;
    this.#column = column;
    this.#order = sortedBy(this.#order, this.#columns[column].name, isAdded);
    const steps = this.#order.map(({ column, isReversed }) =>
      `${column}, ${isReversed ? "descending" : "ascending"}`
    );
    announce(steps.length > 0 ? `Sorted by ${steps.join(", then by ")}` : "In the table's order");
    this.#arrange();
  }

  async #arrange(): Promise<void> {
    const { filters } = this.#header;
    const isFiltered = filters.some((text) => text.trim() !== "");
    this.#header.showOrder(this.#order);
    keepingFocus(() => byId("reset").hidden = !isFiltered && this.#order.length === 0);
    this.#box.ariaBusy = "true";
    try {
      const result = await this.#client.call("arrange", { filters, order: this.#order });
      if (result === undefined) return;
      const { count, fault } = result;
      this.#header.showFault(fault?.column);
      byId("filter-fault").replaceChildren(textOf(fault?.text ?? ""));
      byId("no-rows").textContent = count > 0 || fault
        ? ""
        : isFiltered
        ? "No row passes these filters."
        : "This table has no rows.";
      const all = counted(this.#total, "row");
      byId("row-count").textContent = isFiltered ? `${grouped(count)} of ${all}` : all;
      this.#box.ariaRowCount = String(count + HEADER_ROWS);
      this.#list.update(count, 0);
    } catch (error) {
      report(error);
    }
    this.#box.ariaBusy = null;
  }
}

function drawRow(cells: Cell[], index: number, id: string): HTMLElement {
  const drawn = cells.map(({ type, value }, column) => {
    const drawn = cell("gridcell", nodesOf(value));
    Object.assign(drawn.dataset, { type, column });
    return Object.assign(drawn, { id: `${id}-${column}`, className: "value text" });
  });
  const number = cell("rowheader", grouped(index + 1));
  return Object.assign(row(index + 1 + HEADER_ROWS, [number, ...drawn]), { id });
}

function widthOf({ name, width }: Column, isKey: boolean): number {
  const title = name.length + TITLE_EXTRA + (isKey ? BADGE_WIDTH : 0);
  return Math.min(Math.max(LEAST_WIDTH, width, title), MOST_WIDTH) + PADDING;
}
