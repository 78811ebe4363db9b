import type { Shell } from "../shell.ts";

/** Work that ends sooner than this shows nothing, and the line is redrawn no more often. */
const REDRAW_MS = 200;
/** A stage's rate means little before it has run for this long. */
const SETTLE_MS = 1000;
/** The whole line stays within 80 columns, so that it does not wrap and can be erased. */
const BAR_CELLS = 20;

/** Shows how far long work has come, on a terminal's standard error. */
export class Progress {
  #drawnAt: number;
  #stage: string = "";
  /** When the stage was first reported, and how much of it was done by then. */
  #startedAt: number = 0;
  #doneAtStart: number = 0;

  constructor(private readonly shell: Shell, private readonly clock: () => number = Date.now) {
    this.#drawnAt = clock();
  }

  /**
   * Shows a stage, such as "Sorting", with its rate and, given a `total`, its share and time left.
   * `unit` is what `done` counts, in the plural. With a `total` of 1, `done` is just a fraction.
   */
  show(stage: string, done: number, total: number | undefined, unit: string = "bytes"): void {
    const now = this.clock();
    if (stage !== this.#stage || done < this.#doneAtStart) {
      [this.#stage, this.#startedAt, this.#doneAtStart] = [stage, now, done];
    }
    if (now - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = now;

    const elapsed = now - this.#startedAt;
    const rate = elapsed < SETTLE_MS ? 0 : (done - this.#doneAtStart) / elapsed * 1000;
    const parts = [total ? bar(Math.min(done / total, 1)) : amount(done, unit)];
    if (rate > 0 && total !== 1) parts.push(`${amount(rate, unit)}/s`);
    if (rate > 0 && total && done < total) parts.push(`${duration((total - done) / rate)} left`);
    this.shell.status(`${stage} ${parts.join(", ")}`);
  }
}

function bar(fraction: number): string {
  const cells = "█".repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "░");
  return `${cells} ${Math.floor(fraction * 100)}%`;
}

/** As "12.5 MB" or "1.2M keys". */
function amount(count: number, unit: string): string {
  const power = count < 1e3 ? 0 : count < 1e6 ? 1 : count < 1e9 ? 2 : 3;
  const number = (count / 1000 ** power).toFixed(power === 0 ? 0 : 1);
  const prefix = ["", "k", "M", "G"][power];
  return unit === "bytes" ? `${number} ${prefix}B` : `${number}${prefix} ${unit}`;
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
