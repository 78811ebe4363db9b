/** The kinds of text file that `encode` reads and `decode` writes. */
export const KINDS = ["json", "jsonl", "lines", "csv", "tsv"] as const;
export type Kind = typeof KINDS[number];

const EXTENSIONS: ReadonlyMap<string, Kind> = new Map([
  [".json", "json"],
  [".jsonl", "jsonl"],
  [".ndjson", "jsonl"],
  [".txt", "lines"],
  [".csv", "csv"],
  [".tsv", "tsv"],
  [".tab", "tsv"],
]);

export function kindOf(path: string): Kind | undefined {
  return EXTENSIONS.get(path.slice(path.lastIndexOf(".")).toLowerCase());
}
