// What the commands that search share: which keys they search, and the flags that say so.

import { TriePackError } from "../bitstream/error.ts";
import { isTable } from "../core/internal.ts";
import { Catalog, hasNames, JsonReader, membersAt, resolvePath } from "../json/internal.ts";
import { hasSuggestions } from "../suggest/layout.ts";
import type { Args } from "./args.ts";
import { type Flags, MAX_BYTES_FLAG } from "./command.ts";
import { causeOf, EXIT_NOT_FOUND, UsageError } from "./errors.ts";
import { asDocument, type OpenFile, type OpenStore, withStore } from "./io/open.ts";
import { LIST_FLAGS, type Listing } from "./print/listing.ts";
import type { Shell } from "./shell.ts";

export const SEARCH_FLAGS: Flags = {
  in: { value: "PATH", help: "Work on the members of this object, a record each; . is the root" },
  ...LIST_FLAGS,
  ...MAX_BYTES_FLAG,
};

export const RAW_FLAG: Flags = { raw: { help: "Print bare values, and strings without quotes" } };

export function isRaw(args: Args): boolean {
  if (args.has("raw") && args.has("json")) throw new UsageError("Cannot use --raw with --json");
  return args.has("raw");
}

export function noteSuggestions({ store }: OpenStore, shell: Shell): void {
  if (!hasSuggestions(store.info)) return;
  shell.note("trp: these are the inner keys of a file of suggestions; 'trp suggest' queries it");
}

export interface Search {
  /** Prints what it finds in a catalog. */
  print(catalog: Catalog, file: OpenFile): Promise<void> | void;
  /** Whether to go on to a document's top-level names if no leaf is printed. */
  readonly triesNames: boolean;
  /** Says how the search went, unless `--in` led nowhere. */
  report?(): void;
  /** Does the job on a table; or else, the flags with which `trp query` comes nearest to it. */
  readonly onTable: string | ((file: OpenStore) => Promise<void>);
}

/** Runs a search on the command's file, and returns the exit code. */
export function runSearch(
  args: Args,
  shell: Shell,
  listing: Listing,
  search: Search,
): Promise<number> {
  const path = args.text("in");
  const maxBytes = args.integer("max-bytes");
  return withStore(args.operands[0], shell, async (opened) => {
    const { onTable } = search;
    if (isTable(opened.store.info) && typeof onTable !== "string") {
      await onTable(opened);
      return 0;
    }
    const file = await asDocument(opened, typeof onTable === "string" ? onTable : undefined);
    const reader = new JsonReader(file.source, maxBytes);
    noteSuggestions(file, shell);
    const catalog = path === undefined ? new Catalog(reader) : await objectAt(file, reader, path);
    if (catalog === undefined) {
      shell.note(`trp: path '${path}' not found`);
      return EXIT_NOT_FOUND;
    }
    await search.print(catalog, file);
    if (listing.count === 0 && path === undefined && search.triesNames && hasNames(reader)) {
      await search.print((await file.run(membersAt(reader, [])))!, file);
    }
    if (listing.limit > 0) search.report?.();
    return 0;
  });
}

async function objectAt(
  { run }: OpenFile,
  reader: JsonReader,
  path: string,
): Promise<Catalog | undefined> {
  const steps = await asTyped(() => run(resolvePath(reader, path)));
  const members = await run(membersAt(reader, steps));
  const type = members ? undefined : await run(reader.typeOf(steps));
  if (type === undefined) return members;
  const instead = type === "array" ? "'trp select' lists its items" : "'trp get' prints it";
  throw new Error(`Cannot use --in ${path}: it is of type ${type}, not an object; ${instead}`);
}

/** A path or pattern that is malformed is a mistake in the command line, not in the file. */
export async function asTyped<T>(parse: () => T | Promise<T>): Promise<T> {
  try {
    return await parse();
  } catch (error) {
    if (!(error instanceof TriePackError && error.code === "JSON_SYNTAX")) throw error;
    throw new UsageError(causeOf(error));
  }
}
