// A spreadsheet runs a CSV cell that starts with `=`, `+`, `-` or `@`, unless an apostrophe comes
// first. Cells that already have apostrophes there get one more, so that reading undoes it exactly.

const FORMULA = /^'*(?:[\t\r]|\s*(?!-\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$)[-=+@＝＋－＠])/;

export function guardFormula(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

export function unguardFormula(cell: string): string {
  return cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;
}
