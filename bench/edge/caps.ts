// The most that one request sends and holds under the default caps, on files made to strain them.

import { OUTSIZED } from "../../tests/edge/outsized.ts";
import { ifPresent } from "../harness/system.ts";
import { type Cell, whole } from "../harness/table.ts";
import type { Workbench } from "../harness/workbench.ts";
import { type Runtime, RUNTIMES, startServe } from "./servers.ts";

export const CAPS_HEADER = [
  "File",
  "Bytes",
  "Bytes sent",
  ...RUNTIMES.map((runtime) => `Memory on ${runtime}, MB`),
];

interface Cost {
  readonly sent: number;
  /** How far the server's peak memory rose above its memory when idle. */
  readonly held: number;
}

/** A row for each file, with the worst of its requests. Each request has a fresh server. */
export async function measureCaps(bench: Workbench): Promise<Cell[][]> {
  const rows: Cell[][] = [];
  const file = bench.file("outsized.trp");
  for (const { name, build, paths } of OUTSIZED) {
    const bytes = build();
    Deno.writeFileSync(file, bytes);
    const costs: Cost[][] = [];
    for (const runtime of RUNTIMES) {
      costs.push([]);
      for (const path of paths) {
        const cost = await costOf(bench, runtime, file, path);
        if (cost) costs.at(-1)!.push(cost);
      }
    }
    const worst = (costs: Cost[], field: keyof Cost, unit: number): Cell =>
      costs.length > 0 ? whole(Math.max(...costs.map((cost) => cost[field])) / unit) : undefined;
    const held = costs.map((costs) => worst(costs, "held", 1e6));
    rows.push([name, whole(bytes.length), worst(costs.flat(), "sent", 1), ...held]);
  }
  return rows;
}

async function costOf(
  bench: Workbench,
  runtime: Runtime,
  file: string,
  path: string,
): Promise<Cost | undefined> {
  await using server = await startServe(bench, runtime, file);
  if (server === undefined) return undefined;
  await (await fetch(`${server.origin}/info`)).arrayBuffer();
  const idle = await memoryOf(server.pid, "VmRSS");
  const response = await fetch(server.origin + path);
  const sent = (await response.arrayBuffer()).byteLength;
  if (!response.ok && response.status !== 400) {
    throw new Error(`Cannot measure ${path}: its status is ${response.status}`);
  }
  const peak = await memoryOf(server.pid, "VmHWM");
  return idle && peak ? { sent, held: peak - idle } : undefined;
}

/** A process's resident bytes, now or at their peak. Only Linux tells this. */
async function memoryOf(pid: number, field: "VmRSS" | "VmHWM"): Promise<number | undefined> {
  const status = await ifPresent(Deno.readTextFile(`/proc/${pid}/status`));
  return status ? 1024 * Number(status.match(`${field}:\\s*(\\d+)`)![1]) : undefined;
}
