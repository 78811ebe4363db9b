// Runs of neighbouring keys. A key's rank is its place in the file, from 0.

/** The ranks from `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** What is left of a span when others are cut out of it, in order. */
export function without(span: Span, others: readonly Span[]): Span[] {
  let left = [span];
  for (const cut of others) {
    left = left.flatMap(({ from, to }) => [
      { from, to: Math.min(to, cut.from) },
      { from: Math.max(from, cut.to), to },
    ]).filter(({ from, to }) => from < to);
  }
  return left;
}

export function lengthOf(spans: readonly Span[]): number {
  return spans.reduce((sum, { from, to }) => sum + to - from, 0);
}

/** The rank at an index into spans that are laid end to end, or -1 past their end. */
export function rankIn(spans: readonly Span[], index: number): number {
  for (const { from, to } of spans) {
    if (index < to - from) return from + index;
    index -= to - from;
  }
  return -1;
}
