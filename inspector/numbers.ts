// Numbers as the page words them.

const UNITS = ["KB", "MB", "GB"];

export function grouped(number: number): string {
  return number.toLocaleString("en");
}

/** As in `1 key`, `2 keys` and `2 matches`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : noun.endsWith("h") ? "es" : "s"}`;
}

/** To three digits, in powers of 1,000. */
export function size(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(rounded) / 3), UNITS.length);
  return `${rounded / 1000 ** power} ${UNITS[power - 1]}`;
}

export function percent(share: number): string {
  return share > 0 && share < 0.001 ? "<0.1%" : `${(share * 100).toFixed(1)}%`;
}
