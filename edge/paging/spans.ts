/** The pages from `from` up to `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function holds({ from, to }: Span, page: number): boolean {
  return from <= page && page < to;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.from < b.to && b.from < a.to;
}

export function intersect(a: Span, b: Span): Span {
  return { from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

export function pagesIn(spans: readonly Span[]): number {
  return spans.reduce((sum, { from, to }) => sum + to - from, 0);
}

/** The parts of a span whose pages pass a test. */
export function filterSpan({ from, to }: Span, test: (page: number) => boolean): Span[] {
  const spans: Span[] = [];
  for (let page = from; page < to; page++) {
    const first = page;
    while (page < to && test(page)) page++;
    if (page > first) spans.push({ from: first, to: page });
  }
  return spans;
}

/** The same pages in order, as one span wherever no more than `gap` pages lie between. */
export function mergeSpans(spans: readonly Span[], gap: number = 0): Span[] {
  const merged: { from: number; to: number }[] = [];
  for (const { from, to } of [...spans].sort((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && from - last.to <= gap) last.to = Math.max(last.to, to);
    else merged.push({ from, to });
  }
  return merged;
}
