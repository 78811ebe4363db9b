export const FORMAT = "TreeZip";
export const MAGIC = "TREEZIP\x07";
export const VERSION = 1;
export const RESERVED_BYTES = 12;

/** The fewest bits that tell `count` things apart. */
export function widthFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

export function bitAt(data: Uint8Array, position: number): number {
  return data[position >> 3] >> (position & 7) & 1;
}

/**
 * The first features are the bits of the position, and the rest the data bits before it. Positions
 * stay below 2^31, so bit 31 stands for all the higher ones, which a shift would wrap round.
 */
export function featureAt(
  data: Uint8Array,
  position: number,
  feature: number,
  addressBits: number,
): number {
  return feature < addressBits
    ? position >> Math.min(feature, 31) & 1
    : bitAt(data, position - 1 - (feature - addressBits));
}

/** Calls `visit` with one feature taken out of the list, then puts it back. */
export function without(features: number[], index: number, visit: () => void): void {
  const [feature] = features.splice(index, 1);
  visit();
  features.splice(index, 0, feature);
}
