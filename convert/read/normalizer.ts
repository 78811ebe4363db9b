export const NORMAL_FORMS = ["NFC", "NFD", "NFKC", "NFKD"] as const;

/** A JSON string. The closing quote is optional so that an open one is passed over only once. */
const JSON_STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/g;

/** Trims and normalizes text. It acts on what has been parsed, where it cannot alter syntax. */
export class Normalizer {
  constructor(readonly form: string | undefined, readonly trims: boolean = false) {}

  /** A line or a cell. */
  text(text: string): string {
    if (this.trims) text = text.trim();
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
