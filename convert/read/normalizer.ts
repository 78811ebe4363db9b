export const NORMAL_FORMS = ["NFC", "NFD", "NFKC", "NFKD"] as const;

/** A JSON string. The closing quote is optional so that an open one is passed over only once. */
const JSON_STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/g;

/** Counts the places where something doubtful was read, and remembers the first. */
export class Tally {
  count: number = 0;
  #first: number = 0;

  add(line: number): void {
    if (this.count++ === 0) this.#first = line;
  }

  /** As in `line 7 and 2 more`. */
  toString(): string {
    return `line ${this.#first}${this.count > 1 ? ` and ${this.count - 1} more` : ""}`;
  }
}

/** Applies `--normalize` and `--trim`. Both act on parsed text, where they cannot alter syntax. */
export class Normalizer {
  /** The keys and cells that kept white space at an end. */
  readonly padded: Tally = new Tally();

  constructor(readonly form: string | undefined, readonly trims: boolean = false) {}

  /** A line or a cell. */
  text(text: string, line: number): string {
    const trimmed = text.trim();
    if (this.trims) text = trimmed;
    else if (trimmed.length < text.length) this.padded.add(line);
    return this.form ? text.normalize(this.form) : text;
  }

  /** JSON text, with every name and string normalized. */
  json(text: string): string {
    if (!this.form) return text;
    return text.replace(JSON_STRING, (literal) => {
      try {
        const string: string = JSON.parse(literal);
        const normal = string.normalize(this.form);
        return normal === string ? literal : JSON.stringify(normal);
      } catch {
        // The JSON parser reports this string, with its place.
        return literal;
      }
    });
  }
}
