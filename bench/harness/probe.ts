// Each measurement runs in a process of its own, so that neither compiled code nor the heap of one
// corpus or format colours the next. Run as a program, this file is that process.

import { deno, ROOT, runText } from "./system.ts";

interface Probes {
  addresses: typeof import("../probes/addresses.ts");
  build_json: typeof import("../probes/build_json.ts");
  build_keys: typeof import("../probes/build_keys.ts");
  cold_start: typeof import("../probes/cold_start.ts");
  draw_queries: typeof import("../probes/draw_queries.ts");
  fuzzy: typeof import("../probes/fuzzy.ts");
  ideographs: typeof import("../probes/ideographs.ts");
  json_leaves: typeof import("../probes/json_leaves.ts");
  lookups: typeof import("../probes/lookups.ts");
  records: typeof import("../probes/records.ts");
  suggest_downloads: typeof import("../probes/suggest_downloads.ts");
  suggest_places: typeof import("../probes/suggest_places.ts");
  suggest_search: typeof import("../probes/suggest_search.ts");
  suggest_spelling: typeof import("../probes/suggest_spelling.ts");
  table_builds: typeof import("../probes/table_builds.ts");
  table_queries: typeof import("../probes/table_queries.ts");
  table_sizes: typeof import("../probes/table_sizes.ts");
}

type Argument<F> = F extends (argument: infer A) => unknown ? A : never;
type Result<F> = F extends (argument: never) => infer R ? Awaited<R> : never;

const V8_FLAGS = "--v8-flags=--expose-gc,--max-old-space-size=8192";

/** Calls an export of a module in ../probes in a fresh process. JSON carries data both ways. */
export async function probe<
  Module extends keyof Probes,
  Name extends keyof Probes[Module] & string,
>(
  module: Module,
  name: Name,
  argument: Argument<Probes[Module][Name]>,
): Promise<Result<Probes[Module][Name]>> {
  const command = deno("run", "--quiet", "-A", V8_FLAGS, `${ROOT}bench/harness/probe.ts`);
  return JSON.parse(await runText([...command, module, name, JSON.stringify(argument)]));
}

if (import.meta.main) {
  const [module, name, argument] = Deno.args;
  const probes = await import(new URL(`../probes/${module}.ts`, import.meta.url).href);
  console.log(JSON.stringify(await probes[name](JSON.parse(argument)) ?? null));
}
