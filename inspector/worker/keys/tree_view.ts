import { TriePackError } from "../../../bitstream/error.ts";
import { MORE, run } from "../../../core/internal.ts";
import { formatPath, type JsonReader, type Step, textAt } from "../../../json/internal.ts";
import type { Detail, Field, Row } from "../../protocol.ts";
import { type EscapedText, note } from "../../escaped_text.ts";
import { counted } from "../../numbers.ts";
import { unlessFaulty } from "../faults.ts";
import { briefValue, DETAIL_LENGTH, keyField, valueField } from "../fields.ts";
import type { Branches } from "./branches.ts";
import { keyAmong } from "./long_keys.ts";
import { type Children, Outline } from "./outline.ts";
import { advance } from "../slices.ts";

/** Counting an object's members takes a step each, and a row in view is worth only so many. */
const COUNTING_STEPS = 2000;
const ROOT = note("(root)");
/** The reference stores no empty container, and so leaves gaps in arrays. */
const GAP = note("(not stored)");

interface Summary {
  readonly type: string;
  readonly value: EscapedText;
  readonly hasChildren?: boolean;
}

/** A JSON document as rows. A container's members are read when it is expanded. */
export class TreeView {
  /** The row of the best match, or of the root if there is no search. */
  readonly firstMatch: number = 0;
  readonly #reader: JsonReader;
  readonly #branches: Branches | undefined;
  readonly #outline: Outline = new Outline();

  /** With `branches`, only the matches of a search are shown, and the way to each is expanded. */
  constructor(reader: JsonReader, branches?: Branches) {
    this.#reader = reader;
    this.#branches = branches;
    for (let row = 0; branches && row < this.count; row++) {
      if (this.#branchesAt(this.#outline.find(row).steps)) this.toggle(row);
      else this.firstMatch ||= row;
    }
    // If the row cannot be read, it says why.
    unlessFaulty(() => this.toggle(this.firstMatch), () => {});
  }

  get count(): number {
    return this.#outline.rows;
  }

  toggle(index: number): void {
    if (index < this.count) this.#outline.toggle(index, (steps) => this.#childrenOf(steps));
  }

  row(index: number): Row {
    const { steps, isExpanded, ...place } = this.#outline.find(index);
    const step = steps.at(-1);
    const neighbours = [index - 1, index + 1].filter((other) => other >= 0 && other < this.count)
      .map((other) => this.#outline.find(other).steps.at(-1));
    const name = typeof step === "string"
      ? keyAmong(step, neighbours)
      : { key: [step === undefined ? ROOT : [`[${step}]`]] };
    const { type, value, hasChildren } = this.#summarize(steps);
    const state = hasChildren ? { isExpanded } : {};
    return { ...name, type, value, place: { ...place, ...state, depth: steps.length } };
  }

  detail(index: number): Detail {
    const { steps } = this.#outline.find(index);
    const key = steps.length > 0 ? keyField(formatPath(steps)) : { shown: ROOT };
    const value = unlessFaulty(() => this.#valueField(steps), (shown) => ({ shown }));
    return { key, type: this.#summarize(steps).type, value };
  }

  #summarize(steps: readonly Step[]): Summary {
    return unlessFaulty(() => this.#read(steps), (value) => ({ type: "", value }));
  }

  #read(steps: readonly Step[]): Summary {
    const type = run(this.#reader.typeOf(steps));
    if (type === undefined) return { type: "", value: GAP };
    if (type !== "object" && type !== "array") {
      const found = run(textAt(this.#reader, steps))!;
      return { type: found.type, value: briefValue(found) };
    }
    const length = advance(this.#reader.length(steps), COUNTING_STEPS)!;
    const noun = type === "object" ? "member" : "item";
    const value = note(length === MORE ? `many ${noun}s` : counted(length, noun));
    return { type, value, hasChildren: length !== 0 };
  }

  #childrenOf(steps: readonly Step[]): Children | undefined {
    const branches = this.#branchesAt(steps);
    if (branches) return [...branches.keys()];
    return run(this.#reader.keys(steps)) ?? run(this.#reader.length(steps));
  }

  /** The children to show of a node above a match. Any other node shows all of its own. */
  #branchesAt(steps: readonly Step[]): Branches | undefined {
    const found = steps.reduce<Branches | undefined>(
      (node, step) => node?.get(step),
      this.#branches,
    );
    return found?.size ? found : undefined;
  }

  #valueField(steps: readonly Step[]): Field {
    try {
      const found = run(textAt(this.#reader, steps, { indent: 2, maxBytes: DETAIL_LENGTH }));
      return found ? valueField(found) : { shown: GAP };
    } catch (error) {
      if (!(error instanceof TriePackError && error.code === "LIMIT")) throw error;
      return { shown: note("Too large to show whole; select a part of it.") };
    }
  }
}
