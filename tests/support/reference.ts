// Files written by deftio/triepack. They are not ours to ship, so tests that read them are ignored
// unless they lie in the folder that TRIEPACK_REFERENCE names, or in the usual place.

import { pathToFileURL } from "node:url";

const NAMED = Deno.env.get("TRIEPACK_REFERENCE");
const FOLDER = NAMED
  ? pathToFileURL(`${NAMED}/`)
  : new URL("../../../shared/data/reference/", import.meta.url);

export const readReference = (name: string) => Deno.readFileSync(new URL(name, FOLDER));

export function lacksReference() {
  try {
    return !Deno.statSync(FOLDER).isDirectory;
  } catch {
    return true;
  }
}
