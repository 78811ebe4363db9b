// Whole records, and searches of their names. In each comparison both sides run in one process and
// take turns, and their answers are compared before the timing starts.

import { exists } from "@std/fs/exists";
import { DatabaseSync } from "node:sqlite";
import { Dict, encodeKeys } from "../../core/mod.ts";
import { decodeJson, encodeJson, JsonDocument, type Members } from "../../json/mod.ts";
import { formatPath } from "../../json/path.ts";
import { draw } from "../harness/generated.ts";
import { RX } from "../harness/peers.ts";
import { canonical, recordsOf, type Steps } from "../harness/records.ts";
import { timeLoops } from "../harness/timing.ts";

/** Each round reads about this much JSON. */
const BYTES_PER_ROUND = 3e6;
const MAX_RECORD_QUERIES = 20_000;
const PREFIX_QUERIES = 3000;
const FUZZY_QUERIES = 25;

interface Job {
  source: string;
  /** The document's dense file. */
  file: string;
}

/** The part of a statement that we use; Deno's type for it lacks rows as arrays. */
interface Select {
  setReturnArrays(enabled: boolean): void;
  get(path: string): [string];
}

const readJson = (path: string): object => JSON.parse(Deno.readTextFileSync(path));

function expectSame(what: string, ours: unknown, theirs: unknown): void {
  if (canonical(ours) !== canonical(theirs)) {
    throw new Error(`Cannot time ${what}: the answers differ`);
  }
}

/** SQLite has its best case: in memory, a prepared statement, an indexed path and rows as arrays. */
export function whole({ source, file }: Job): { bytes: number; sqlite: number; triepack: number } {
  const { select, paths, bytes } = loadSqlite(source);
  const doc = JsonDocument.open(Deno.readFileSync(file));
  for (const path of paths) expectSame(path, doc.get(path), JSON.parse(select.get(path)[0]));
  const times = timeLoops(paths.length, {
    sqlite() {
      let hits = 0;
      for (let i = 0; i < paths.length; i++) if (JSON.parse(select.get(paths[i])[0])) hits++;
      return hits;
    },
    triepack() {
      let hits = 0;
      for (let i = 0; i < paths.length; i++) if (doc.get(paths[i])) hits++;
      return hits;
    },
  });
  return { bytes, ...times };
}

function loadSqlite(source: string): { select: Select; paths: string[]; bytes: number } {
  const rows = recordsOf(readJson(source)).map((
    [steps, record],
  ) => [formatPath(steps), JSON.stringify(record)]);
  const bytes = rows.reduce((sum, [, json]) => sum + new TextEncoder().encode(json).length, 0) /
    rows.length;
  const database = new DatabaseSync(":memory:");
  // SQLite advises WITHOUT ROWID for rows of less than a twentieth of a page.
  database.exec(
    `CREATE TABLE records (path TEXT PRIMARY KEY, json TEXT) ${
      bytes < 200 ? "WITHOUT ROWID" : ""
    }; BEGIN`,
  );
  const insert = database.prepare("INSERT INTO records VALUES (?, ?)");
  for (const row of rows) insert.run(...row);
  database.exec("COMMIT; VACUUM");
  const select = database.prepare("SELECT json FROM records WHERE path = ?") as unknown as Select;
  select.setReturnArrays(true);
  const count = Math.min(MAX_RECORD_QUERIES, Math.round(BYTES_PER_ROUND / bytes));
  // Through text, as paths come from a request: joined strings would be flattened on first use.
  return { select, paths: draw(rows.map(([path]) => path), count).join("\n").split("\n"), bytes };
}

export interface NameSearches {
  names: number;
  bytes: number;
  prefix: { set: number; members: number };
  fuzzy: { set: number; members: number };
}

/** Makes an object of a document's records, and searches its names and a plain set of the same. */
export function names({ source }: { source: string }): NameSearches {
  const { set, members, keys, bytes } = loadNames(source);
  const prefixes = draw(keys, PREFIX_QUERIES).map((name) => [...name].slice(0, 3).join(""));
  const typos = draw(keys, FUZZY_QUERIES).map((name) => [...name].with(-1, "x").join(""));
  const nearNames = (dict: Pick<typeof members, "fuzzy">, query: string): string[] =>
    dict.fuzzy(query, { limit: 10 }).map(({ key }) => key);
  for (const prefix of prefixes) {
    expectSame(prefix, [...members.keys({ prefix, limit: 10 })], [
      ...set.keys({ prefix, limit: 10 }),
    ]);
  }
  for (const typo of typos) expectSame(typo, nearNames(members, typo), nearNames(set, typo));
  const listing = (dict: Pick<typeof members, "keys">) => (): number =>
    prefixes.filter((prefix) => [...dict.keys({ prefix, limit: 10 })].length > 0).length;
  const searching = (dict: Pick<typeof members, "fuzzy">) => (): number =>
    typos.filter((typo) => nearNames(dict, typo).length > 0).length;
  return {
    names: keys.length,
    bytes,
    prefix: timeLoops(prefixes.length, { set: listing(set), members: listing(members) }),
    fuzzy: timeLoops(typos.length, { set: searching(set), members: searching(members) }),
  };
}

/** A record is named by its `name`, or else by the last name in its path that is not `__compat`. */
function loadNames(source: string): { set: Dict; members: Members; keys: string[]; bytes: number } {
  const object = Object.fromEntries(
    recordsOf(readJson(source)).map(([steps, record]) => {
      const { name } = record as { name?: string | { common: string } };
      const own = typeof name === "object" ? name.common : name;
      return [own ?? steps.findLast((step) => step !== "__compat"), record];
    }),
  );
  const keys = Object.keys(object);
  return {
    set: Dict.open(encodeKeys(keys, { format: "dense" })),
    members: JsonDocument.open(encodeJson(object, { format: "dense" })).members()!,
    keys,
    bytes: new TextEncoder().encode(JSON.stringify(Object.values(object))).length / keys.length,
  };
}

/** Every item's `name`, by `select` and from the whole decoded array. Each opens the file anew. */
export function selection({ file }: { file: string }): { decodeJson: number; select: number } {
  const bytes = Deno.readFileSync(file);
  const decoded = (): unknown[] =>
    (decodeJson(bytes) as { name: unknown }[]).map(({ name }) => name);
  const expected = decoded();
  expectSame(
    "select",
    Array.from(JsonDocument.open(bytes).select("[*].name"), ([, name]) => name),
    expected,
  );
  return timeLoops(expected.length, {
    decodeJson: () => (decodeJson(bytes) as unknown[]).length,
    select() {
      let hits = 0;
      for (const [, name] of JsonDocument.open(bytes).select("[*].name")) {
        if (name !== undefined) hits++;
      }
      return hits;
    },
  });
}

/** The most that the heap holds during a selection, beyond what it did before, in bytes. */
export function selectionMemory(
  { file }: { file: string },
): { decodeJson: number; select: number } {
  const held = (): number => {
    (globalThis as unknown as { gc(): void }).gc();
    const { heapUsed, external } = Deno.memoryUsage();
    return heapUsed + external;
  };
  const bytes = Deno.readFileSync(file);
  const before = held();
  let select = 0;
  for (const [[index]] of JsonDocument.open(bytes).select("[*].name")) {
    // At 0, 1, 2, 4, 8 and so on.
    if ((+index & +index - 1) === 0) select = Math.max(select, held() - before);
  }
  const value = decodeJson(bytes);
  return { select, decodeJson: value ? held() - before : 0 };
}

/** Writes RX's two forms of a document, and draws paths of records that both of them find. */
export async function prepareRx(
  { source, output, count }: { source: string; output: string; count: number },
): Promise<Steps[] | undefined> {
  if (!await exists(RX)) return undefined;
  const { encode, open, rxbEncode, rxbOpen } = await import(RX);
  const root = readJson(source);
  const forms = { text: encode(root), binary: rxbEncode(root) };
  for (const [form, bytes] of Object.entries(forms)) Deno.writeFileSync(`${output}.${form}`, bytes);
  const roots = [open(forms.text), rxbOpen(forms.binary)];
  return draw(recordsOf(root), 2 * count).map(([steps]) => steps)
    .filter((steps) => roots.every((node) => steps.reduce((parent, step) => parent?.[step], node)))
    .slice(0, count);
}
