import {
  BLOB,
  decodeUtf8,
  FLOAT64,
  INT,
  orderBytes,
  STRING,
  UINT,
} from "../../../core/internal.ts";
import {
  ARRAY,
  decodeName,
  OBJECT,
  parsePath,
  SCALAR,
  type Step,
  valueText,
} from "../../../json/internal.ts";
import {
  isLongDecimal,
  type Payload,
  PayloadBuffer,
  Tape,
  typedValueOf,
} from "../../../json/internal_write.ts";
import { excerpt, type Notice } from "../../notice.ts";

/** An error lists no more of a record's fields than this. */
const LISTED_FIELDS = 8;

/** A field as a user names it: a member's name, or failing that a path. */
export class Field {
  readonly name: Uint8Array;
  readonly steps: readonly (Uint8Array | number)[] | undefined;

  constructor(readonly text: string) {
    const steps: Step[] | number = parsePath(text);
    this.name = orderBytes(text);
    this.steps = typeof steps === "number" || steps.length === 0
      ? undefined
      : steps.map((step) => typeof step === "number" ? step : orderBytes(step));
  }
}

export interface RecordOptions {
  readonly keepOrder?: boolean;
  /** Whether a decimal that a float would change keeps its text. */
  readonly keepDigits?: boolean;
}

/** The lines of JSON Lines, or the children of a container in a JSON document. */
export interface RecordSource {
  /** The record at hand. */
  readonly record: JsonRecord;
  /** The line that it ends in. */
  readonly line: number;
  /** Reads the input, and calls back for each record. */
  forEach(chunks: AsyncIterable<Uint8Array>, take: () => void): Promise<void>;
}

/** One line, item or member of a JSON input at a time. Its parts are known by their nodes. */
export class JsonRecord {
  readonly tape: Tape;
  /** Refuses the record, and says where it is. */
  readonly fail: (state: Notice | string) => never;
  readonly #buffer: PayloadBuffer = new PayloadBuffer();

  /** `node` is the record's own. */
  constructor(
    { keepOrder = false, keepDigits = false }: RecordOptions,
    readonly node: number,
    refusal: (state: Notice | string) => Error,
  ) {
    this.tape = new Tape(keepOrder, keepDigits ? () => true : undefined);
    this.tape.spellings = new Map();
    this.fail = (state) => {
      throw refusal(state);
    };
  }

  /** Whether it is an object with members. */
  get hasFields(): boolean {
    return this.tape.kinds.items[this.node] === OBJECT && this.fieldCount > 0;
  }

  get fieldCount(): number {
    return this.tape.counts.items[this.node];
  }

  fieldNames(): string[] {
    return this.hasFields ? this.children(this.node).map((node) => this.nameOf(node)) : [];
  }

  find({ name, steps }: Field): number | undefined {
    let node = this.#child(this.node, name);
    if (node !== undefined || steps === undefined) return node;
    node = this.node;
    for (let i = 0; node !== undefined && i < steps.length; i++) node = this.#child(node, steps[i]);
    return node;
  }

  require(field: Field): number {
    const node = this.find(field);
    if (node !== undefined) return node;
    const listed = listFields(this.fieldNames());
    const state = listed ? `; it has ${listed}` : `; it is ${excerpt(this.json(this.node))}`;
    return this.fail(`it has no field '${field.text}'${state}`);
  }

  /** A field as a key. A number is one as it is spelled. */
  key(field: Field): string {
    const node = this.require(field);
    return this.string(node) ?? this.numberText(node) ??
      this.fail(`its key, the field '${field.text}', is not a string or a number`);
  }

  /** `OBJECT`, `ARRAY` or `SCALAR`. Unlike the tape, it tells an empty container's own kind. */
  kindOf(node: number): number {
    const value = this.scalar(node);
    if (!value) return this.tape.kinds.items[node];
    const text = value.tag === BLOB ? textOf(value) : "";
    return text === "{}" ? OBJECT : text === "[]" ? ARRAY : SCALAR;
  }

  nameOf(node: number): string {
    const { bytes, bounds } = this.tape.names;
    const name = bytes.items.subarray(bounds.items[node], bounds.items[node + 1]);
    return decodeName(name, name.length)!;
  }

  /** A node's value, unless it is a container with contents. A blob is JSON text. */
  scalar(node: number): Payload | undefined {
    const { kinds, values, valueAt } = this.tape;
    return kinds.items[node] === SCALAR
      ? this.#buffer.point(values, valueAt.items[node])
      : undefined;
  }

  string(node: number): string | undefined {
    const value = this.scalar(node);
    if (value?.tag === STRING) return textOf(value);
    return value?.tag === BLOB && textOf(value)[0] === '"' ? JSON.parse(textOf(value)) : undefined;
  }

  numberText(node: number): string | undefined {
    const value = this.scalar(node);
    if (value?.tag === INT || value?.tag === UINT) return String(typedValueOf(value).value);
    if (value?.tag === FLOAT64) return this.tape.spellings!.get(node);
    return value?.tag === BLOB && /^[-\d]/.test(textOf(value)) ? textOf(value) : undefined;
  }

  /** A node's exact text, with an object's members in the order that they came. */
  json(node: number): string {
    const value = this.scalar(node);
    if (value) return value.tag === BLOB ? textOf(value) : valueText(typedValueOf(value));
    const children = this.children(node);
    if (this.tape.kinds.items[node] === ARRAY) {
      return `[${children.map((item) => this.json(item))}]`;
    }
    return `{${
      children.map((child) => `${JSON.stringify(this.nameOf(child))}:${this.json(child)}`)
    }}`;
  }

  /** Nodes are numbered as they start, so this is the order that they came in. */
  children(node: number): number[] {
    const { children, firsts, counts } = this.tape;
    const first = firsts.items[node];
    const nodes: number[] = [];
    for (let i = 0; i < counts.items[node]; i++) nodes.push(children.items[first + i]);
    return nodes.sort((a, b) => a - b);
  }

  /** The text of each decimal at or below a node that was rounded to fit a float. */
  roundedIn(node: number): string[] {
    const rounded: string[] = [];
    let last: number | undefined;
    for (const [at, text] of this.tape.spellings!) {
      if (at < node || !isLongDecimal(text)) continue;
      if (at <= (last ??= this.#lastBelow(node))) rounded.push(text);
    }
    return rounded;
  }

  #lastBelow(node: number): number {
    const last = this.children(node).at(-1);
    return last === undefined ? node : this.#lastBelow(last);
  }

  #child(node: number, step: Uint8Array | number): number | undefined {
    const { kinds, children, firsts, counts, names } = this.tape;
    const first = firsts.items[node];
    const count = counts.items[node];
    if (kinds.items[node] !== (typeof step === "number" ? ARRAY : OBJECT)) return undefined;
    if (typeof step === "number") return step < count ? children.items[first + step] : undefined;
    for (let i = first; i < first + count; i++) {
      if (names.equals(children.items[i], step)) return children.items[i];
    }
    return undefined;
  }
}

/** The names of a record's fields as an error gives them; empty if there are none. */
export function listFields(names: readonly string[]): string {
  const more = names.length > LISTED_FIELDS ? ` and ${names.length - LISTED_FIELDS} more` : "";
  return names.slice(0, LISTED_FIELDS).map(excerpt).join(", ") + more;
}

function textOf({ payload, start, end }: Payload): string {
  return decodeUtf8(payload, start, end)!;
}
