/** Text is moved into a blob after this much, so that no string has to hold a whole download. */
const PART_LENGTH = 1 << 22;

export function blobOf(pieces: Iterable<string>, separator: string = ""): Blob {
  const parts: Blob[] = [];
  let text = "";
  for (const piece of pieces) {
    text += piece + separator;
    if (text.length < PART_LENGTH) continue;
    parts.push(new Blob([text]));
    text = "";
  }
  return new Blob([...parts, text]);
}

export function blobOfLines(lines: Iterable<string>): Blob {
  return blobOf(lines, "\n");
}
