import { exists } from "@std/fs/exists";
import type { Format } from "../../core/types.ts";
import type { JsonBuild } from "../probes/build_json.ts";
import type { KeysBuild } from "../probes/build_keys.ts";
import { CORPORA, type Corpus, isCached, prepare, preparedPath } from "./corpora.ts";
import { type Driver, type DriverResult, runDriver } from "./peers.ts";
import { probe } from "./probe.ts";
import { ifPresent } from "./system.ts";
import type { Cell } from "./table.ts";

/** A corpus that is installed, and the path of its prepared text. */
export type Input = Corpus & { path: string };

/** The corpora whose build times are quoted get longer to collect their rounds. */
const BUILD_BUDGETS_MS: Record<string, number> = { english: 6000, bcd: 6000 };

/** One run's temporary files, and the results that several sections share. */
export class Workbench implements Disposable {
  readonly #folder = Deno.makeTempDirSync({ prefix: "triepack-bench-" });
  readonly #results = new Map<string, Promise<unknown>>();
  readonly #only: string[] | undefined;

  constructor(only?: string[]) {
    this.#only = only;
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.#folder, { recursive: true });
  }

  file(name: string): string {
    return `${this.#folder}/${name}`;
  }

  wants(name: string): boolean {
    return this.#only?.includes(name) ?? true;
  }

  /** Rows headed by the name of each corpus asked for; one not installed gets a skipped row. */
  async rows(
    corpora: (Corpus | string)[],
    measure: (input: Input) => Promise<Cell[][]>,
  ): Promise<Cell[][]> {
    const rows: Cell[][] = [];
    for (const entry of corpora) {
      const corpus = typeof entry === "string" ? CORPORA.find((c) => c.name === entry)! : entry;
      if (!this.wants(corpus.name)) continue;
      const path = await this.#locate(corpus);
      const measured = path === undefined ? [[]] : await measure({ ...corpus, path });
      rows.push(...measured.map((cells) => [corpus.name, ...cells]));
    }
    return rows;
  }

  /** Those of the corpora that are installed. */
  async installed(corpora: Corpus[]): Promise<Input[]> {
    const inputs: Input[] = [];
    for (const corpus of corpora) {
      const path = await this.#locate(corpus);
      if (path !== undefined) inputs.push({ ...corpus, path });
    }
    return inputs;
  }

  /** Encodes a key set, reads it back whole, and leaves the result in `output`. */
  keys(input: Input, format: Format, numbered = false): Promise<KeysBuild & { output: string }> {
    const name = `${input.name}.${format}${numbered ? ".numbered" : ""}.trp`;
    const budgetMs = numbered ? 0 : BUILD_BUDGETS_MS[input.name];
    return this.once(name, async (output) => {
      const job = { path: input.path, format, numbered, budgetMs, output };
      return { output, ...await probe("build_keys", "fromFile", job) };
    });
  }

  /** Encodes a document, reads it back whole, and leaves the result in `output`. */
  document(input: Input, format: Format): Promise<JsonBuild & { output: string }> {
    return this.once(`${input.name}.${format}.trp`, async (output) => {
      const job = { path: input.path, format, budgetMs: BUILD_BUDGETS_MS[input.name], output };
      return { output, ...await probe("build_json", "encodeAndDecode", job) };
    });
  }

  /** A peer's size and build time. */
  peer(input: Input, driver: Driver): Promise<DriverResult | undefined> {
    return this.once(`${input.name}.${driver}`, () => runDriver(driver, input.path));
  }

  /** The file of queries that every contender is asked: keys, or the paths of leaves. */
  queries({ name, kind, path }: Input): Promise<string> {
    return this.once(`${name}.queries`, async (output) => {
      await probe("draw_queries", kind === "keys" ? "drawKeys" : "drawPaths", { path, output });
      return output;
    });
  }

  async #locate(corpus: Corpus): Promise<string | undefined> {
    const path = preparedPath(corpus, isCached(corpus) ? undefined : this.#folder);
    if (await exists(path)) return path;
    const source = isCached(corpus) ? undefined : await ifPresent(Deno.readFile(corpus.source));
    if (source === undefined) return undefined;
    await Deno.writeFile(path, prepare(corpus, source));
    return path;
  }

  /** Does some work once a run. It is given a temporary file's path to use. */
  once<T>(name: string, work: (file: string) => Promise<T>): Promise<T> {
    if (!this.#results.has(name)) this.#results.set(name, work(this.file(name)));
    return this.#results.get(name) as Promise<T>;
  }
}
