// How the settings of a file change, as the user works its controls and follows advice.

import type { Settings } from "./protocol.ts";

/** Words for the delimiters that cannot be typed in a field, or seen there. */
const DELIMITERS: ReadonlyMap<string, string> = new Map([["tab", "\t"], ["space", " "]]);

/** The settings that decide which columns a file has. */
const LAYOUT: readonly (keyof Settings)[] = ["kind", "header", "delimiter", "skipLines", "comment"];

/** The setting that some text stands for. */
export function settingOf(name: string, text: string): Settings {
  if (name === "skipLines") return { skipLines: Number(text) };
  if (name === "delimiter") return { delimiter: DELIMITERS.get(text) ?? text };
  return { [name]: name === "text" ? [text] : text };
}

/** Settings with changes made, less those that the changes outdate. */
export function changed(settings: Settings, changes: Settings): Settings {
  const kept = { ...settings };
  const isNewLayout = LAYOUT.some((name) => name in changes);
  if (isNewLayout) kept.indexes = kept.text = undefined;
  // A table's key suits a dictionary, but a dictionary's may repeat.
  if (isNewLayout || changes.shape && changes.shape !== "dictionary") {
    kept.key = kept.value = undefined;
  }
  const text = changes.text ? [...kept.text ?? [], ...changes.text] : kept.text;
  return { ...kept, ...changes, text };
}
