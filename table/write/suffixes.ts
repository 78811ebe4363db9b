// In a column of sorted strings, each is stored as what it adds to the start of the one before.

/** The width of the number of units that a string shares. */
export const SHARED_BITS = 7;

/** How many UTF-16 units two strings start with alike, as far as that number can be stored. */
export function sharedUnits(a: string, b: string): number {
  const most = Math.min(a.length, b.length, 2 ** SHARED_BITS - 1);
  let shared = 0;
  while (shared < most && a.charCodeAt(shared) === b.charCodeAt(shared)) shared++;
  return shared;
}
