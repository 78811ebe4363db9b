import type { Shell } from "../shell.ts";

/** Work that ends sooner than this shows nothing, and the line is redrawn no more often. */
const REDRAW_MS = 200;
const BAR_CELLS = 24;

/** Shows how far long work has come, on a terminal's standard error. */
export class Progress {
  #drawnAt: number;

  constructor(private readonly shell: Shell, private readonly clock: () => number = Date.now) {
    this.#drawnAt = clock();
  }

  /** Without a `total`, `done` is shown as a number of bytes. */
  show(stage: string, done: number, total: number | undefined): void {
    const now = this.clock();
    if (now - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = now;
    if (total === undefined) return this.shell.status(`${stage} ${(done / 1e6).toFixed(1)} MB`);
    const fraction = Math.min(done / total, 1);
    const bar = "█".repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "░");
    this.shell.status(`${stage} ${bar} ${Math.floor(fraction * 100)}%`);
  }
}
