// The children of one container in a JSON document, parsed one at a time.
//
// The tape is cleared after each value but those within a child. So outside a child it holds only
// the containers that are open, and the node at each depth has that depth as its number.

import { orderBytes } from "../../../core/internal.ts";
import { ARRAY, formatPath, OBJECT, stepsOf } from "../../../json/internal.ts";
import { Parser } from "../../../json/internal_write.ts";
import { ConvertError, excerpt, type Notice, notice, option } from "../../notice.ts";
import type { ReadOptions } from "../../options.ts";
import { JsonRecord, type RecordOptions, type RecordSource } from "./record.ts";
import { parseStream } from "./stream.ts";

export interface ChildrenOptions extends RecordOptions {
  /** What cannot be done, as in `Cannot use --key`, where there is no container to read. */
  readonly failure: Notice | string;
  /** Whether an object's members will do, as well as an array's items. */
  readonly takesMembers?: boolean;
}

/** Once the container is known to be wrong, an array of this many objects ends the search. */
const ENOUGH_RECORDS = 1000;
/** No more arrays than this are remembered as ones that the user may have meant. */
const MOST_CANDIDATES = 100;

export class JsonChildren implements RecordSource {
  readonly record: JsonRecord;
  readonly #options: ReadOptions;
  readonly #failure: Notice | string;
  readonly #takesMembers: boolean;
  readonly #steps: readonly (Uint8Array | number)[];
  readonly #parser: Parser;
  #take: () => void = () => {};
  /** How many whole children the open container at each depth has had. */
  readonly #counts: number[] = [];
  /** The kind of what the path leads to, once it has been met. */
  #found: number | undefined;
  /** The paths of other arrays of objects, and how many objects each has had. */
  readonly #candidates: Map<string, number> = new Map();

  constructor(options: ReadOptions, children: ChildrenOptions) {
    this.#options = options;
    this.#failure = children.failure;
    this.#takesMembers = children.takesMembers ?? false;
    // As in jq, a dot may come before the first step, or stand alone for the root.
    this.#steps = stepsOf(options.path?.replace(/^\.(?!\.)/, "") ?? "")
      .map((step) => typeof step === "number" ? step : orderBytes(step));
    this.record = new JsonRecord(children, this.#steps.length + 1, (state) => this.#bad(state));
    const onValue = (): void => this.#onValue();
    this.#parser = new Parser(this.record.tape, { onValue, form: options.form });
  }

  get line(): number {
    return this.#parser.position.line;
  }

  /** The name of the child at hand, if it is a member. */
  get name(): string | undefined {
    return this.#found === OBJECT ? this.record.nameOf(this.record.node) : undefined;
  }

  async forEach(chunks: AsyncIterable<Uint8Array>, take: () => void): Promise<void> {
    this.#take = take;
    await parseStream(chunks, this.#options, this.#parser);
    if (this.#steps.length === 0) this.#found = this.record.kindOf(0);
    if (!this.#isWanted()) throw this.#notFound();
  }

  #onValue(): void {
    const { tape, node } = this.record;
    const { depth } = tape;
    const counts = this.#counts;
    const isOnPath = depth >= node - 1 && this.#followsPath();
    if (isOnPath) this.#found = this.record.kindOf(node - 1);
    if (isOnPath && depth >= node && this.#isWanted()) {
      if (depth > node) return;
      this.#take();
    } else if (!counts[depth - 1]) this.#noteCandidate(depth - 1);
    counts[depth - 1] = (counts[depth - 1] ?? 0) + 1;
    if (counts.length > depth) counts.length = depth;
    tape.clear(depth);
  }

  #followsPath(): boolean {
    const { kinds, names } = this.record.tape;
    return this.#steps.every((step, depth) =>
      typeof step === "number"
        ? kinds.items[depth] === ARRAY && (this.#counts[depth] ?? 0) === step
        : kinds.items[depth] === OBJECT && names.equals(depth + 1, step)
    );
  }

  #isWanted(): boolean {
    return this.#found === ARRAY || this.#found === OBJECT && this.#takesMembers;
  }

  /** Counts an open container if it is an object in an array that names alone lead to. */
  #noteCandidate(depth: number): void {
    const kinds = this.record.tape.kinds.items;
    if (kinds[depth] !== OBJECT || kinds[depth - 1] !== ARRAY) return;
    if (kinds.indexOf(ARRAY) < depth - 1) return;
    const path = formatPath(Array.from({ length: depth - 1 }, (_, i) => this.record.nameOf(i + 1)));
    const count = (this.#candidates.get(path) ?? 0) + 1;
    if (count > 1 || this.#candidates.size < MOST_CANDIDATES) this.#candidates.set(path, count);
    const isWrong = this.#found !== undefined && !this.#isWanted();
    if (isWrong && count === ENOUGH_RECORDS) throw this.#notFound();
  }

  #notFound(): ConvertError {
    const { path } = this.#options;
    const subject = path === undefined ? "the JSON" : excerpt(path);
    const state = this.#found === undefined
      ? `the JSON has nothing at ${subject}`
      : `${subject} is ${this.#found === OBJECT ? "an object" : "one value"}`;
    const [longest] = [...this.#candidates].sort((a, b) => b[1] - a[1]);
    const wayOut = longest
      ? notice`; to read the records within it, use ${option("path", longest[0] || ".")}`
      : this.#found === OBJECT && path === undefined
      ? notice`; for a record on each line, add ${option("kind", "jsonl")}`
      : "";
    const wanted = this.#takesMembers ? "an array or object" : "an array";
    return new ConvertError(
      notice`${this.#failure}: it needs ${wanted} of records, but ${state}${wayOut}`,
    );
  }

  #bad(state: Notice | string): Error {
    const { line } = this;
    const index = this.#counts[this.#steps.length] ?? 0;
    const child = this.#found === ARRAY ? `item [${index}]` : `member ${index + 1}`;
    return new ConvertError(
      notice`Cannot read ${child}, which ends in line ${line}: ${state}`,
      line,
    );
  }
}
