import { TriePackError } from "../../bitstream/error.ts";
import { MORE, run } from "../../core/internal.ts";
import { formatPath, type JsonReader, type Step, textAt } from "../../json/internal.ts";
import type { Detail, Field, Row } from "../protocol.ts";
import { type EscapedText, note } from "../escaped_text.ts";
import { counted } from "../numbers.ts";
import { unlessFaulty } from "./faults.ts";
import { briefKey, briefValue, DETAIL_LENGTH, keyField, valueField } from "./fields.ts";
import { type Children, Outline } from "./outline.ts";
import { advance } from "./slices.ts";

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
  readonly #reader: JsonReader;
  readonly #outline: Outline = new Outline();

  constructor(reader: JsonReader) {
    this.#reader = reader;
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
    const key = typeof step === "string"
      ? briefKey(step)
      : step === undefined
      ? ROOT
      : [`[${step}]`];
    const { type, value, hasChildren } = this.#summarize(steps);
    const state = hasChildren ? { isExpanded } : {};
    return { key, type, value, place: { ...place, ...state, depth: steps.length } };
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
    return run(this.#reader.keys(steps)) ?? run(this.#reader.length(steps));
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
