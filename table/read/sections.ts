// The sections that a table adds to a dense file. Each ends with padding, unless it is empty.

import {
  malformed,
  PADDING_BYTES,
  readField,
  requiredSection,
  TABLE_SECTIONS,
  type WindowSource,
} from "../../core/internal.ts";
import type { DictInfo, Section } from "../../core/mod.ts";
import type { Bits } from "./bits.ts";

export interface Sections {
  readonly schema: Section;
  readonly textPhrases: Section;
  readonly lists: Section;
  readonly directory: Section;
  readonly rowNumbers: Section;
  readonly rows: Section;
}

export function sectionsOf({ sections }: DictInfo): Sections {
  const [schema, textPhrases, lists, directory, rowNumbers, rows] = TABLE_SECTIONS.map((name) =>
    requiredSection(sections, name)
  );
  return { schema, textPhrases, lists, directory, rowNumbers, rows };
}

/** Turns a reader to the whole of a section. */
export function openSection(bits: Bits, source: WindowSource, section: Section): Bits {
  const { name, offset, bytes } = section;
  if (bytes < PADDING_BYTES) malformed(`${name} section`, offset, "is missing or cut off");
  return bits.open(source, offset, offset + bytes - PADDING_BYTES);
}

/** A section of entries that all have the same number of bits. */
export class FixedEntries {
  readonly #source: WindowSource;
  readonly #offset: number;
  readonly #entryBits: number;
  // The entries that were last reached: the first starts `#bit` bits after byte `#at` of the view.
  #view!: DataView;
  #at: number = 0;
  #bit: number = 0;

  constructor(source: WindowSource, section: Section, count: number, entryBits: number) {
    const expected = count === 0 ? 0 : Math.ceil(count * entryBits / 8) + PADDING_BYTES;
    if (section.bytes !== expected) {
      const problem = `has ${section.bytes} bytes, expected ${expected}`;
      malformed(`${section.name} section`, section.offset, problem);
    }
    this.#source = source;
    this.#offset = section.offset;
    this.#entryBits = entryBits;
  }

  /** Reads the bytes of the entries from `first` up to `end`, for `field` to take from. */
  reach(first: number, end: number): void {
    const bit = first * this.#entryBits;
    const start = this.#offset + Math.floor(bit / 8);
    const last = this.#offset + Math.floor(end * this.#entryBits / 8);
    const { view, offset } = this.#source.window(start, last + PADDING_BYTES);
    this.#view = view;
    this.#at = start - offset;
    this.#bit = bit % 8;
  }

  /** A field that starts `bit` bits into an entry, which is counted from the first one reached. */
  field(entry: number, bit: number, width: number): number {
    return readField(this.#view, this.#at, this.#bit + entry * this.#entryBits + bit, width);
  }
}
