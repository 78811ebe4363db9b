import { fileURLToPath } from "node:url";
import { Random } from "../../tests/support/random.ts";
import type { Verdict } from "./target.ts";

/** The cases of one target from `from` up to `to`. */
export interface Job {
  /** The URL of the module that exports the target. */
  readonly module: string;
  readonly target: string;
  readonly seed: number;
  readonly from: number;
  readonly to: number;
  /** The processor time that one case may take, with all of its queries. */
  readonly seconds: number;
}

/** How many cases had each verdict, up to the first failure. */
export interface Report extends Record<Verdict, number> {
  failure?: { index: number; reason: string };
}

/** The memory that one case may take. */
export const MAX_BYTES = 256 << 20;

/** In place of the number of a case, while none is being checked. */
export const IDLE = -1;

/** Each case has a source of its own, so that it can be replayed without those before it. */
export function randomFor(seed: number, index: number): Random {
  const start = new Random(seed).below(2 ** 32);
  return new Random(new Random(start + index).below(2 ** 32));
}

/** Runs a job in a process of its own, since `terminate` does not stop a worker in a busy loop. */
export async function runJob(job: Job): Promise<Report> {
  const watchdog = fileURLToPath(import.meta.resolve("./watchdog.ts"));
  const args = ["run", "-A", watchdog, JSON.stringify(job)];
  const { code, stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
    .output();
  if (code !== 0) throw new Error(`Cannot fuzz ${job.target}: its process ended with code ${code}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}
