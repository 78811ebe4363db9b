// A spreadsheet runs a CSV cell that starts with `=`, `+`, `-` or `@`, unless an apostrophe comes
// first. Cells that already have apostrophes there get one more, so that reading undoes it exactly.

const FORMULA = /^'*(?:[\t\r]|\s*(?!-\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$)[-=+@＝＋－＠])/;

const IN_APOSTROPHES = /^'[^']*'$/;

export function guardFormula(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

/** Whether a cell is what `guardFormula` makes of the text after its first character. */
export function isGuarded(cell: string): boolean {
  return cell[0] === "'" && FORMULA.test(cell);
}

/**
 * Whether a cell's only apostrophes are at its two ends, as in `'-'`. That is far more often meant
 * as it stands than as a guard before `-'`, so the writer marks the guard with double quotes.
 */
export function isInApostrophes(cell: string): boolean {
  return IN_APOSTROPHES.test(cell);
}
