// Long work: packing, converting and validating. Jobs run one at a time, in the order in which they
// were asked for, so each acts on the file as the ones before it left it. No job ends unfinished
// without a notice that names it, unless the next one does its work too.

import { Client, Stopped } from "./client.ts";
import { byId } from "./dom.ts";
import { keepingFocus } from "./focus.ts";
import { announce, clearNotices, inform, report } from "./notices.ts";

export interface Job {
  /** What it does, such as `Validating`. */
  readonly label: string;
  /** Whether it is still wanted when a job before it fails or is cancelled. */
  readonly standsAlone?: boolean;
  /** Whether it packs the file with every setting so far, and so does the work of any such before it. */
  readonly isRepacking?: boolean;
  /** The worker is stopped if the work fails, and is otherwise the work's to keep or stop. */
  work(client: Client): Promise<void>;
  /** Shows a failure. Defaults to `report`. */
  onError?(error: unknown): void;
  /** Called however it ends, even if it never started. */
  onEnd?(): void;
}

/** The jobs that have not ended, in order. */
let queue: Job[] = [];
let running: { readonly job: Job; readonly client: Client } | undefined;

export function enqueue(job: Job): void {
  const last = queue.at(-1);
  queue.push(job);
  if (job.isRepacking && last?.isRepacking) {
    end([last]);
    if (running?.job === last) running.client.stop();
  }
  if (running) return showQueue();
  clearNotices();
  runAll();
}

async function runAll(): Promise<void> {
  while (queue.length > 0) {
    const { job, client } = running = { job: queue[0], client: new Client() };
    const progress = byId<HTMLProgressElement>("progress");
    progress.removeAttribute("value");
    client.onProgress = (fraction) => progress.value = fraction;
    byId("cancel").onclick = () => client.stop();
    showQueue();
    try {
      await job.work(client);
      end([job]);
    } catch (error) {
      client.stop();
      if (queue.includes(job)) fail(job, error);
    }
  }
  running = undefined;
  keepingFocus(() => byId("job").hidden = true);
}

/** Ends a job that failed or was cancelled, and those that waited for it. */
function fail(job: Job, error: unknown): void {
  const waiting = queue.filter((other) => other !== job && !other.standsAlone);
  const cancelled = error instanceof Stopped ? [job, ...waiting] : waiting;
  if (cancelled.length > 0) inform(`Cancelled: ${labelsOf(cancelled)}`);
  (job.onError ?? report)(error);
  end([job, ...waiting]);
}

function end(jobs: readonly Job[]): void {
  const ended = queue.filter((job) => jobs.includes(job));
  queue = queue.filter((job) => !jobs.includes(job));
  for (const { onEnd } of ended) onEnd?.();
}

function showQueue(): void {
  announce(byId("job-label").textContent = labelsOf(queue));
  byId("job").hidden = false;
}

function labelsOf(jobs: readonly Job[]): string {
  return jobs.map(({ label }, i) => i === 0 ? label : label[0].toLowerCase() + label.slice(1))
    .join(", then ");
}
