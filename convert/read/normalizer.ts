export const NORMAL_FORMS = ["NFC", "NFD", "NFKC", "NFKD"] as const;

/** Trims and normalizes text. It acts on what has been parsed, where it cannot alter syntax. */
export class Normalizer {
  constructor(readonly form: string | undefined, readonly trims: boolean = false) {}

  /** A line or a cell. */
  text(text: string): string {
    if (this.trims) text = text.trim();
    return this.form ? text.normalize(this.form) : text;
  }
}
