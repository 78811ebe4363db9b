/** The text of a cell; `undefined` stands for a figure whose corpus or peer is not installed. */
export type Cell = string | undefined;

/** Fills a cell that has nothing to say, such as a peer's ratio to itself. */
export const NONE = "–";

/** A Markdown table, laid out as `deno fmt` would, or nothing if it has no rows. */
export function table(header: string[], rows: Cell[][]): string {
  if (rows.length === 0) return "";
  const body = rows.map((row) => header.map((_, column) => row[column] ?? "skipped"));
  const widths = header.map((title, column) =>
    Math.max(3, title.length, ...body.map((row) => row[column].length))
  );
  const rule = widths.map((width, column) => (column ? ":" : "-").padStart(width, "-"));
  const pad = (cell: string, column: number) =>
    column ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return [header, rule, ...body].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

/** A count with thousands separators. */
export function whole(value: number | undefined): Cell {
  return value?.toLocaleString("en-US", { maximumFractionDigits: 0 });
}

/** A measurement: three significant digits, and whole from 100 up. */
export function figure(value: number | undefined): Cell {
  return value === undefined || value >= 99.95 ? whole(value) : value.toPrecision(3);
}

/** Ours over the peer's, if both were measured. */
export function ratio(ours: number | undefined, peer: number | undefined): number | undefined {
  return ours === undefined || peer === undefined ? undefined : ours / peer;
}
