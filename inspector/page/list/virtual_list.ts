import { report } from "../notices.ts";
import { Scroller } from "./scroller.ts";

/** As `--row` in the styles. */
const ROW_REMS = 1.875;

export type Action = () => void | Promise<void>;

export interface ListHooks<Row> {
  /** What stays above the rows, inside the box, as they scroll. */
  readonly header?: HTMLElement;
  rows(from: number, count: number): Promise<Row[]>;
  /** `id` is the element's, and is unique in the page. */
  draw(row: Row, index: number, id: string): HTMLElement;
  /** The selection has moved, or with -1 there is none. */
  onSelect(index: number): void;
  /** A row has been clicked, and is selected. */
  onClick?(target: Element): void | Promise<void>;
  /** What a key does, if not what it does in any list. */
  actionOf?(event: KeyboardEvent): Action | undefined;
  /** The part of the selected row that the keyboard is on. Defaults to all of it. */
  activeIn?(row: HTMLElement): Element;
}

/** A list of any length, with one row selected. Only the rows in view exist. */
export class VirtualList<Row> {
  count: number = 0;
  selected: number = -1;
  readonly #box: HTMLElement;
  readonly #hooks: ListHooks<Row>;
  readonly #scroller: Scroller;
  #drawn: Map<number, HTMLElement> = new Map();
  #active: Element | undefined;
  /** Counts the changes of content, so that rows asked for before one are not drawn after it. */
  #version: number = 0;
  #drawnVersion: number = 0;
  #isLoading: boolean = false;
  /** Each key acts on the rows as the one before left them, however fast they come. */
  #input: Promise<void> = Promise.resolve();

  constructor(box: HTMLElement, hooks: ListHooks<Row>) {
    this.#box = box;
    this.#hooks = hooks;
    this.#scroller = new Scroller(box, hooks.header, () => this.#draw());
    box.addEventListener("keydown", (event) => this.#onKey(event));
    box.addEventListener("click", ({ target }) => {
      const [index] = [...this.#drawn].find(([, row]) => row.contains(target as Node)) ?? [];
      if (index === undefined || index >= this.count) return;
      this.select(index);
      this.#enqueue(() => hooks.onClick?.(target as Element));
    });
  }

  /** The rows have changed. The old ones stay in view until the new ones come. */
  update(count: number, selected: number): void {
    this.count = count;
    this.#version++;
    this.#scroller.resize(count * rowHeight());
    this.selected = NaN;
    this.select(selected);
  }

  /** Selects a row, or the nearest there is, and brings it into view. */
  select(index: number): void {
    const previous = this.selected;
    this.selected = Math.min(Math.max(0, index), this.count - 1);
    const { offset, height } = this.#scroller;
    const top = this.selected * rowHeight();
    this.#scroller.moveTo(Math.min(top, Math.max(offset, top + rowHeight() - height)));
    if (this.selected !== previous) this.#hooks.onSelect(this.selected);
  }

  #onKey(event: KeyboardEvent): void {
    const page = Math.max(1, Math.floor(this.#scroller.height / rowHeight()) - 1);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      Home: -Infinity,
      End: Infinity,
    };
    const { key, altKey, target } = event;
    if (altKey || target !== this.#box) return;
    const move = (): void => this.select(this.selected + moves[key]);
    const action = this.#hooks.actionOf?.(event) ?? (Object.hasOwn(moves, key) ? move : undefined);
    if (action === undefined) return;
    event.preventDefault();
    this.#enqueue(action);
  }

  #enqueue(action: Action): void {
    this.#input = this.#input.then(action).catch(report);
  }

  #draw(): void {
    const { offset, height } = this.#scroller;
    const from = Math.floor(offset / rowHeight());
    const to = Math.min(this.count, Math.ceil((offset + height) / rowHeight()));
    const wanted = Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);
    const isCurrent = this.#drawnVersion === this.#version;
    if (isCurrent && wanted.every((index) => this.#drawn.has(index))) this.#place();
    else if (!this.#isLoading) this.#load(from, wanted.length);
  }

  /** One request at a time, so that a fast drag leaves no queue behind it. */
  async #load(inView: number, length: number): Promise<void> {
    const version = this.#version;
    const from = Math.max(0, inView - length);
    const to = Math.min(this.count, inView + 2 * length);
    this.#isLoading = true;
    const rows = to <= from ? [] : await this.#hooks.rows(from, to - from).catch(report);
    this.#isLoading = false;
    if (version !== this.#version) return this.#draw();
    this.#keep(from, rows ?? []);
    this.#drawnVersion = version;
    // Too few rows mean a fault, or a change that `update` is about to hear of.
    if (rows && rows.length >= to - from) this.#draw();
    else this.#place();
  }

  /** Rows that stay keep their elements, or a screen reader would read the selection again. */
  #keep(from: number, rows: Row[]): void {
    const old = this.#drawn;
    const isCurrent = this.#drawnVersion === this.#version;
    this.#drawn = new Map(rows.map((row, i) => {
      const index = from + i;
      const id = `${this.#box.id}-${this.#version}-${index}`;
      const drawn = isCurrent && old.get(index) || this.#hooks.draw(row, index, id);
      return [index, drawn];
    }));
    const { pane } = this.#scroller;
    for (const [index, drawn] of old) if (this.#drawn.get(index) !== drawn) drawn.remove();
    let next = pane.firstChild;
    for (const drawn of this.#drawn.values()) {
      if (drawn === next) next = next.nextSibling;
      else pane.insertBefore(drawn, next);
    }
  }

  #place(): void {
    const [first = 0] = this.#drawn.keys();
    const shift = first * rowHeight() - this.#scroller.offset;
    this.#scroller.pane.style.setProperty("--shift", `${shift}px`);
    for (const [index, drawn] of this.#drawn) drawn.ariaSelected = String(index === this.selected);
    const row = this.#drawn.get(this.selected);
    const active = row && (this.#hooks.activeIn?.(row) ?? row);
    this.#active?.classList.remove("active");
    active?.classList.add("active");
    this.#active = active;
    if (active) this.#box.setAttribute("aria-activedescendant", active.id);
    else this.#box.removeAttribute("aria-activedescendant");
  }
}

function rowHeight(): number {
  return ROW_REMS * parseFloat(getComputedStyle(document.documentElement).fontSize);
}
