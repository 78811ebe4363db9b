// Both sides get the same paths as text. We parse each one; SQLite only compares it, and has its
// best case: in memory, a prepared statement, the path as a WITHOUT ROWID primary key, and rows as
// arrays. Every answer is compared with the document's before the timing starts.

import { DatabaseSync } from "node:sqlite";
import { JsonDocument } from "../../json/mod.ts";
import { type Leaf, readLeaves } from "../harness/leaves.ts";
import { readLines } from "../harness/lines.ts";
import { timeLoops } from "../harness/timing.ts";

interface Job {
  source: string;
  queries: string;
}

/** The part of a statement that we use; Deno's type for it lacks rows as arrays. */
interface Select {
  setReturnArrays(enabled: boolean): void;
  get(path: string): unknown[] | undefined;
}

export function triepack({ source, queries, file }: Job & { file: string }): number {
  const document = JsonDocument.open(Deno.readFileSync(file));
  const paths = readLines(queries);
  checkAnswers(readLeaves(source), queries, (path, leaf) => document.get(path) === leaf);
  return timeLoops(paths.length, {
    get() {
      let hits = 0;
      for (let i = 0; i < paths.length; i++) if (document.get(paths[i]) !== undefined) hits++;
      return hits;
    },
  }).get;
}

export function sqlite({ source, queries }: Job): number {
  const database = new DatabaseSync(":memory:");
  const select = load(database, source, queries);
  const paths = readLines(queries);
  return timeLoops(paths.length, {
    get() {
      let hits = 0;
      for (let i = 0; i < paths.length; i++) if (select.get(paths[i])?.[0] !== undefined) hits++;
      return hits;
    },
  }).get;
}

function load(database: DatabaseSync, source: string, queries: string): Select {
  const leaves = readLeaves(source);
  const stored = (leaf: Leaf) => typeof leaf === "boolean" ? Number(leaf) : leaf;
  database.exec("CREATE TABLE leaves (path TEXT PRIMARY KEY, value) WITHOUT ROWID; BEGIN");
  const insert = database.prepare("INSERT INTO leaves VALUES (?, ?)");
  for (const [path, leaf] of leaves) insert.run(path, stored(leaf));
  database.exec("COMMIT; VACUUM");
  const select = database.prepare("SELECT value FROM leaves WHERE path = ?") as unknown as Select;
  select.setReturnArrays(true);
  checkAnswers(leaves, queries, (path, leaf) => select.get(path)?.[0] === stored(leaf));
  return select;
}

function checkAnswers(
  leaves: Map<string, Leaf>,
  queries: string,
  finds: (path: string, leaf: Leaf) => boolean,
): void {
  const wrong = readLines(queries).find((path) => !finds(path, leaves.get(path)!));
  if (wrong !== undefined) throw new Error(`Cannot time get: ${wrong} differs from the input`);
}
