// Choices made by arithmetic, for hot loops in which a branch would go either way at random. A mask
// is -1 for true and 0 for false, so `value & mask` is the value or 0. All are for 32-bit integers
// whose differences fit in 32 bits too.

export function maskIfBelow(a: number, b: number): number {
  return (a - b) >> 31;
}

/** For a value that is not negative. */
export function oneIfZero(value: number): number {
  return (value - 1) >>> 31;
}

export function lesser(a: number, b: number): number {
  return (a + ((b - a) & ((b - a) >> 31))) | 0;
}

/** Whether `0 <= value < limit`, by one comparison. */
export function isWithin(value: number, limit: number): boolean {
  return (value >>> 0) < limit;
}
