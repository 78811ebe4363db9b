/** The index of the last of some rising numbers that is at or below this one, or -1. */
export function lastAtOrBelow(numbers: readonly number[], number: number): number {
  let low = 0;
  for (let high = numbers.length; low < high;) {
    const middle = (low + high) >> 1;
    if (numbers[middle] <= number) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
