// Tells the kinds of file apart, so that a class that cannot open one names the class that can.

import { TriePackError } from "../bitstream/error.ts";
import { optionalSection, TABLE_SECTIONS } from "./dense/container.ts";
import type { DictInfo } from "./types.ts";

/** The id of the section that makes a dictionary a file of suggestions. */
export const SUGGESTIONS_SECTION = 2;

export function isTable({ sections }: DictInfo): boolean {
  return sections.some(({ name }) => name === TABLE_SECTIONS[0]);
}

/** For the readers of dictionaries and documents: a table's trie holds only its indexes. */
export function refuseTable(info: DictInfo, wanted: "a dictionary" | "a document"): void {
  if (isTable(info)) wrongKind(info, wanted);
}

/** Refuses a file that is not what was `wanted`, such as "a table". `advice` ends the message. */
export function wrongKind(info: DictInfo, wanted: string, advice: string = ""): never {
  const [kind, reader] = isTable(info)
    ? ["a table", "Table"]
    : optionalSection(info, SUGGESTIONS_SECTION)
    ? ["suggestions", "Suggester"]
    : ["a dictionary or a document", "Dict or JsonDocument"];
  throw new TriePackError(
    "BAD_MAGIC",
    `Cannot open file as ${wanted}: it holds ${kind}; open it with ${reader}${advice}`,
  );
}
