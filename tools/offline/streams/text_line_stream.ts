// An adapter, not @std/streams itself: its `TextLineStream`, for the npm package and for machines
// that cannot reach JSR.

/** Splits text at each LF or CRLF, and with `allowCR` at a lone CR. The last line needs no end. */
export class TextLineStream extends TransformStream<string, string> {
  constructor({ allowCR = false }: { allowCR?: boolean } = {}) {
    // A CR that ends the text so far may yet be followed by its LF.
    const lineEnd = allowCR ? /\r?\n|\r(?!$)/ : /\r?\n/;
    let unfinished = "";
    super({
      transform(text, lines) {
        const pieces = (unfinished + text).split(lineEnd);
        unfinished = pieces.pop()!;
        for (const line of pieces) lines.enqueue(line);
      },
      flush(lines) {
        if (unfinished) lines.enqueue(allowCR ? unfinished.replace(/\r$/, "") : unfinished);
      },
    });
  }
}
