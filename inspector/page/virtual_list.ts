import type { Row } from "../protocol.ts";
import { report } from "./notices.ts";
import { drawRow } from "./row.ts";
import { Scroller } from "./scroller.ts";

/** As `.row` in the styles. */
const ROW_REMS = 1.875;
const ACTION_KEYS = ["ArrowRight", "ArrowLeft", "Enter", " "];

export interface ListHooks {
  rows(from: number, count: number): Promise<Row[]>;
  /** The selection has moved, or with -1 there is none. */
  onSelect(index: number): void;
  /** Acts on the selected row, for a click or a key of `ACTION_KEYS`. A click comes as `Enter`. */
  onAction?(key: string): Promise<void>;
}

/** A list of any length, with one row selected. Only the rows in view exist. */
export class VirtualList {
  count: number = 0;
  selected: number = -1;
  readonly #box: HTMLElement;
  readonly #hooks: ListHooks;
  readonly #scroller: Scroller;
  #drawn: Map<number, HTMLElement> = new Map();
  /** Counts the changes of content, so that rows asked for before one are not drawn after it. */
  #version: number = 0;
  #drawnVersion: number = 0;
  #isLoading: boolean = false;
  /** Each key acts on the rows as the one before left them, however fast they come. */
  #input: Promise<void> = Promise.resolve();

  constructor(box: HTMLElement, hooks: ListHooks) {
    this.#box = box;
    this.#hooks = hooks;
    this.#scroller = new Scroller(box, () => this.#draw());
    box.addEventListener("keydown", (event) => this.#onKey(event));
    box.addEventListener("click", ({ target }) => {
      const [index] = [...this.#drawn].find(([, row]) => row.contains(target as Node)) ?? [];
      if (index === undefined || index >= this.count) return;
      this.select(index);
      this.#enqueue(() => hooks.onAction?.("Enter"));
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
    const { key } = event;
    const isMove = Object.hasOwn(moves, key);
    if (event.altKey || !isMove && !(this.#hooks.onAction && ACTION_KEYS.includes(key))) return;
    event.preventDefault();
    this.#enqueue(() =>
      isMove ? this.select(this.selected + moves[key]) : this.#hooks.onAction!(key)
    );
  }

  #enqueue(action: () => void | Promise<void>): void {
    this.#input = this.#input.then(action).catch(report);
  }

  #draw(): void {
    const { offset, height } = this.#scroller;
    const from = Math.floor(offset / rowHeight());
    const to = Math.min(this.count, Math.ceil((offset + height) / rowHeight()));
    const wanted = Array.from({ length: to - from }, (_, i) => from + i);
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
      const drawn = isCurrent && old.get(index) || drawRow(row, index, this.count);
      drawn.id = `${this.#box.id}-${this.#version}-${index}`;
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
    const active = this.#drawn.get(this.selected);
    if (active) this.#box.setAttribute("aria-activedescendant", active.id);
    else this.#box.removeAttribute("aria-activedescendant");
  }
}

function rowHeight(): number {
  return ROW_REMS * parseFloat(getComputedStyle(document.documentElement).fontSize);
}
