/** Typos are counted only in a word of up to this length, since the cost grows as its square. */
const LONGEST_WORD = 128;

/** The name that was probably meant: the only one that starts so, or the nearest by typos. */
export function nearMiss(typed: string, names: readonly string[]): string | undefined {
  const word = typed.toLowerCase();
  const longer = names.filter((name) => name.toLowerCase().startsWith(word));
  if (longer.length === 1 && word.length > 1) return longer[0];
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let fewest = Math.min(2, Math.floor(word.length / 3)) + 1;
  for (const name of names) {
    if (Math.abs(name.length - word.length) >= fewest) continue;
    const typos = countTypos(word, name.toLowerCase());
    if (typos < fewest) [best, fewest] = [name, typos];
  }
  return best;
}

/** The edit distance, with a swap of neighbours as one edit. */
function countTypos(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? rows[i - 2][j - 2] + 1 : Infinity;
      row[j] = Math.min(changed, swapped, rows[i - 1][j] + 1, row[j - 1] + 1);
    }
  }
  return rows[a.length][b.length];
}
