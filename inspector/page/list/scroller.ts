import { element } from "../dom.ts";
import { MAX_TRACK, rescale } from "./scale.ts";

/** A move of up to this many screens is a wheel or a finger; a longer one is the scroll bar's. */
const LOCAL_SCREENS = 2;
const REST_MS = 200;

/**
 * Scrolls content of any height. What is in view is drawn on `pane`, which stays in place, below
 * the box's `header` if it has one.
 */
export class Scroller {
  readonly pane: HTMLElement = element("div", "pane");
  /** How far the content is scrolled, in pixels. */
  offset: number = 0;
  readonly #box: HTMLElement;
  readonly #track: HTMLElement = element("div", "track", this.pane);
  readonly #header: HTMLElement | undefined;
  readonly #onMove: () => void;
  #contentHeight: number = 0;
  #scrollTop: number = 0;
  #restTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(box: HTMLElement, header: HTMLElement | undefined, onMove: () => void) {
    this.#box = box;
    this.#header = header;
    this.#onMove = onMove;
    this.pane.role = this.#track.role = "none";
    box.append(this.#track);
    box.addEventListener("scroll", () => this.#follow());
    new ResizeObserver(() => this.moveTo(this.offset)).observe(box);
  }

  get height(): number {
    return Math.max(0, this.#box.clientHeight - (this.#header?.offsetHeight ?? 0));
  }

  resize(contentHeight: number): void {
    this.#contentHeight = contentHeight;
    this.#track.style.height = `${Math.min(contentHeight, MAX_TRACK)}px`;
    this.moveTo(this.offset);
  }

  moveTo(offset: number): void {
    const [contentRange, trackRange] = this.#ranges();
    this.offset = Math.max(0, Math.min(offset, contentRange));
    this.#box.scrollTop = rescale(this.offset, contentRange, trackRange);
    this.#scrollTop = this.#box.scrollTop;
    this.#onMove();
  }

  /** Small moves are never scaled, or a wheel would skip rows. The thumb catches up at rest. */
  #follow(): void {
    const [contentRange, trackRange] = this.#ranges();
    const top = this.#box.scrollTop;
    const move = top - this.#scrollTop;
    if (move === 0 || this.height === 0) return;
    this.#scrollTop = top;
    const isScaled = contentRange > trackRange;
    const isLocal = Math.abs(move) <= LOCAL_SCREENS * this.height && top > 0 && top < trackRange;
    const offset = isScaled && isLocal
      ? this.offset + move
      : rescale(top, trackRange, contentRange);
    this.offset = Math.max(0, Math.min(offset, contentRange));
    this.#onMove();
    clearTimeout(this.#restTimer);
    if (isScaled) this.#restTimer = setTimeout(() => this.moveTo(this.offset), REST_MS);
  }

  #ranges(): [content: number, track: number] {
    const range = (height: number): number => Math.max(0, height - this.height);
    return [range(this.#contentHeight), range(Math.min(this.#contentHeight, MAX_TRACK))];
  }
}
