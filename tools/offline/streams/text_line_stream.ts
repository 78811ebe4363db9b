// An adapter, not @std/streams itself: its `TextLineStream`, without the options, for the npm
// package and for machines that cannot reach JSR.

/** Splits text at each LF or CRLF. The last line needs neither. */
export class TextLineStream extends TransformStream<string, string> {
  constructor() {
    let unfinished = "";
    super({
      transform(text, lines) {
        const pieces = text.split("\n");
        pieces[0] = unfinished + pieces[0];
        unfinished = pieces.pop()!;
        for (const line of pieces) lines.enqueue(line.endsWith("\r") ? line.slice(0, -1) : line);
      },
      flush(lines) {
        if (unfinished) lines.enqueue(unfinished);
      },
    });
  }
}
