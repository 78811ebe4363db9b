/** Whether a file starts as the text does that Git LFS commits in place of a large file. */
export function isLfsPointer(start: Uint8Array): boolean {
  return new TextDecoder().decode(start.subarray(0, 64)).startsWith("version https://git-lfs.");
}
