// Files written by deftio/triepack. They are not ours to ship, so tests that read them are ignored
// unless they lie in ../shared/data/reference beside the checkout.

const FOLDER = new URL("../../../shared/data/reference/", import.meta.url);

export const readReference = (name: string) => Deno.readFileSync(new URL(name, FOLDER));

export function lacksReference() {
  try {
    return !Deno.statSync(FOLDER).isDirectory;
  } catch {
    return true;
  }
}
