// A search box over one static file, which the browser reads by byte ranges. Build it, and serve
// the folder from any host that honours `Range`:
//
//   cd examples/search_box
//   trp encode ../elements.json --suggest --alias symbol -o suggestions.trp
//   deno bundle --platform=browser --minify main.ts -o main.js

/// <reference lib="dom" />

import { RemoteSuggester } from "@trp/triepack/edge";
import type { SearchResult } from "@trp/triepack/suggest";
import { Combobox, type Option } from "./combobox.ts";

const FILE = new URL("suggestions.trp", location.href);

let opening: Promise<RemoteSuggester> | undefined;

/** After any failure the file is opened again, which also takes up one that has been replaced. */
async function search(query: string, signal: AbortSignal): Promise<Option[]> {
  try {
    const suggester = await (opening ??= RemoteSuggester.open(FILE));
    return (await suggester.withSignal(signal).search(query, { limit: 8 })).map(toOption);
  } catch (error) {
    if (error !== signal.reason) opening = undefined;
    throw error;
  }
}

function toOption({ text, weight, data, matches }: SearchResult): Option {
  const fields = typeof data === "object" && data !== null ? Object.values(data) : [data ?? ""];
  const details = fields.map((field) => typeof field === "string" ? field : JSON.stringify(field));
  if (weight !== 0) details.push(weight.toLocaleString());
  return { text, matches, detail: details.filter((detail) => detail !== "").join(" · ") };
}

new Combobox(
  document.querySelector("#query")!,
  document.querySelector("#options")!,
  document.querySelector("#status")!,
  search,
);
