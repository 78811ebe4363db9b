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

/** The kind that a file's name suggests. An input may be compressed: `a.csv.gz` is CSV. */
export function inputKindOf(path: string): Kind | undefined {
  path = path.replace(/\.b?gz$/i, "");
  return /\.dic$/i.test(path) ? "lines" : kindOf(path);
}

export function kindOf(path: string): Kind | undefined {
  return EXTENSIONS.get(path.slice(path.lastIndexOf(".")).toLowerCase());
}
