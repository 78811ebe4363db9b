// Gives a document's JSON text a piece at a time, in memory that does not grow with the document.
//
// Keys do not lie in the order of the text: `[10]` is before `[2]`, `a-b` before `a.x`, and a stored
// order may be any. So a small container is rebuilt whole, in the one pass that sorts all that out,
// and a large one is taken a child at a time, with the cursor steered to each. Its store must never
// wait for bytes.

import { TriePackError } from "../../bitstream/error.ts";
import { type Cursor, MORE, run, toTask } from "../../core/internal.ts";
import { ARRAY, MAX_DEPTH, MAX_INDEX_BYTES, OBJECT, SCALAR, tooDeep } from "../layout.ts";
import { MemberKeys } from "../members/member_keys.ts";
import type { NameCursor } from "../members/name_cursor.ts";
import type { Step } from "../path.ts";
import { arrayLength, checkGaps, MAX_GAPS, tooManyGaps } from "./array_length.ts";
import { clash, type Container, containerAt, locate } from "./branch.ts";
import { Budget } from "./budget.ts";
import { countLeaves } from "./extent.ts";
import { nameEnd, readName } from "./key_steps.ts";
import { type Listed, listedValue } from "./listing.ts";
import { textAt } from "./lookup.ts";
import { badOrder, placesByRank, storedOrder } from "./order.ts";
import { PathCursor } from "./path_cursor.ts";
import { PathKey } from "./path_key.ts";
import type { JsonReader } from "./reader.ts";
import { Rebuilding } from "./rebuild.ts";
import { TextMaker } from "./text_maker.ts";
import { type Piece, TextPieces } from "./text_pieces.ts";

/** A value whose text is at hand. */
export interface Whole extends Listed {
  /** The text of each member of an object, if the stream was asked to keep them. */
  readonly members?: ReadonlyMap<string, string>;
}

/** A value, or a container that is too large to hold, and so is still to be read. */
export type Part = Whole | Container;

export interface StreamOptions {
  readonly indent?: string;
  readonly keepsMembers?: boolean;
  /** Whether a string that is not UTF-8 may be given as a blob, where it is a part by itself. */
  readonly allowsBlobs?: boolean;
  /** The most leaves in a container that is rebuilt whole. Tests lower it. */
  readonly partLeaves?: number;
}

/** Larger parts outlive the young generation of the heap, which then grows by tens of megabytes. */
const PART_LEAVES = 1 << 10;
const PART_BYTES = 1 << 22;
/** Counting a container's leaves costs two seeks, so that waits until it has shown this many. */
const COUNT_AFTER = 256;
/** Short texts are joined up to this length, since a piece passes through every open container. */
const PIECE_LENGTH = 1 << 11;

const GAP: Whole = { type: "null", json: "null", stored: { type: "null", value: null } };

export function isWhole(part: Part): part is Whole {
  return "json" in part;
}

/** One pass over a document that is no plain dictionary. */
export class TextStream {
  /** The root's one value if it is a scalar, else its container, however small. */
  readonly root: Part;
  /** How many leaves the document has. */
  readonly total: number;
  /** How many leaves have been read. */
  done: number = 0;
  readonly #reader: JsonReader;
  readonly #options: StreamOptions;
  /** The path of the last child that was asked for. */
  readonly #path: PathKey;
  readonly #keys: PathCursor;
  readonly #orderCursor: Cursor;
  readonly #pieces: TextPieces = new TextPieces();
  #gaps: number = 0;

  constructor(reader: JsonReader, options: StreamOptions = {}) {
    const { source } = reader;
    this.#reader = reader;
    this.#options = options;
    this.#path = new PathKey(source);
    this.#keys = new PathCursor(source.store.cursor(), new Uint8Array(0));
    this.#orderCursor = source.store.cursor();
    const root = containerAt(source, [], source.root, new Uint8Array(MAX_INDEX_BYTES), 0);
    this.root = source.root === SCALAR ? run(textAt(reader, []))! : root;
    this.total = source.root === SCALAR ? 0 : countLeaves(root);
  }

  /** The whole document, as `decodeJsonText` gives it. */
  *document(): Generator<string> {
    const { root } = this;
    if (isWhole(root)) return yield root.json;
    this.#keys.reach(root.prefix, 0);
    const whole = this.#tryWhole(root);
    if (whole) return yield whole.json;
    yield* this.text(root);
    this.finish();
  }

  /** Requires that every leaf has been read. Where keys clash, a path leads to only some of them. */
  finish(): void {
    if (this.done !== this.total) clash([]);
  }

  /** Counts a container as read, without reading it. */
  pass(container: Container): void {
    this.done += countLeaves(container);
  }

  *text(part: Part): Generator<string> {
    if (isWhole(part)) return yield part.json;
    const { indent = "" } = this.#options;
    const outer = indent && `\n${indent.repeat(part.steps.length)}`;
    const colon = indent ? ": " : ":";
    const comma = `,${outer}${indent}`;
    let text = part.kind === OBJECT ? "{" : "[";
    let before = outer + indent;
    for (const [step, child] of this.children(part)) {
      text += typeof step === "string" ? before + JSON.stringify(step) + colon : before;
      before = comma;
      if (isWhole(child) && (text += child.json).length < PIECE_LENGTH) continue;
      yield text;
      text = "";
      if (!isWhole(child)) yield* this.text(child);
    }
    yield text + (before === comma ? outer : "") + (part.kind === OBJECT ? "}" : "]");
  }

  /** A container's members or items, in the document's order. */
  children(container: Container): Generator<[Step, Part]> {
    return container.kind === ARRAY ? this.#items(container) : this.#members(container);
  }

  /** One member or item. The container must be the last that was given, or one around that. */
  child(container: Container, step: Step): Part | undefined {
    const end = this.#path.ofStep(step, container.at);
    const kind = this.#locate(end);
    if (kind === undefined) return undefined;
    if (kind === SCALAR) return this.#leaf();
    const { source, steps } = container;
    if (steps.length + 1 >= MAX_DEPTH) tooDeep("decode JSON");
    const child = containerAt(source, [...steps, step], kind, this.#path.bytes, end);
    return this.#tryWhole(child) ??
      { ...child, prefix: child.prefix.slice(0, end + MAX_INDEX_BYTES) };
  }

  /** An object's names, in the document's order. A stored order costs a few bytes for each. */
  *names(object: Container): Generator<string> {
    const { store, spelling } = object.source;
    const order = storedOrder(object);
    if (order === undefined) {
      for (const [name] of this.#sortedNames(object)) yield name;
      return;
    }
    const places = placesByRank(order);
    // The index of each member's first key, in the stored order.
    const firsts = new (store.info.keys < 2 ** 32 ? Uint32Array : Float64Array)(places.length);
    const { cursor } = this.#keys;
    let rank = 0;
    for (const [name] of this.#sortedNames(object)) {
      if (!this.#locate(this.#path.ofStep(name, object.at))) clash([...object.steps, name]);
      firsts[places[rank++]] = store.indexOf(cursor.key, cursor.length);
    }
    if (rank !== places.length) badOrder();
    for (const first of firsts) {
      this.#keys.forget();
      if (!cursor.seekIndex(first)) badOrder();
      const { key, length } = cursor;
      yield readName(key, object.at, nameEnd(key, object.at, length, spelling), spelling);
    }
  }

  *#sortedNames(object: Container): Generator<[string, NameCursor]> {
    const { names, readName } = new MemberKeys(this.#reader, object);
    const cursor = names.cursor() as NameCursor;
    for (let found = cursor.seek(cursor.key, 0); found; found = cursor.next()) {
      yield [readName(cursor), cursor];
    }
  }

  *#members(object: Container): Generator<[Step, Part]> {
    const member = (name: string): Part =>
      this.child(object, name) ?? clash([...object.steps, name]);
    if (storedOrder(object) !== undefined) {
      for (const name of this.names(object)) yield [name, member(name)];
      return;
    }
    for (const [name, cursor] of this.#sortedNames(object)) {
      const slot = cursor.scalarAtHand();
      const leaf = slot && listedValue(slot, false);
      // A blob may be an error, which must name its key.
      if (leaf === undefined || leaf.type === "blob") yield [name, member(name)];
      else {
        this.done++;
        yield [name, leaf];
      }
    }
  }

  *#items(array: Container): Generator<[Step, Part]> {
    const last = this.done + countLeaves(array);
    let length: number | undefined;
    for (let index = 0; index < (length ?? Infinity); index++) {
      const item = this.child(array, index);
      if (item === undefined) {
        // The reference stores nothing for an empty container, and so can leave gaps.
        if (this.done === last || index >= (length ??= lengthOf(array))) return;
        if (++this.#gaps > MAX_GAPS) tooManyGaps(array.steps);
      }
      yield [index, item ?? GAP];
    }
  }

  /** Moves to the first key of the value whose path is `length` bytes long, and returns its kind. */
  #locate(length: number): number | undefined {
    const keys = this.#keys;
    if (length < 0 || !keys.reach(this.#path.bytes, length)) return undefined;
    const kind = locate(keys.cursor, this.#path.bytes, length);
    if (kind !== SCALAR) keys.forget();
    return kind;
  }

  #leaf(): Whole {
    const { cursor } = this.#keys;
    const slot = cursor.value();
    this.done++;
    const leaf = listedValue(slot, false);
    // Only a string that is not UTF-8 is listed as a blob, and to ask for its text says so.
    if (leaf.type === "blob" && !this.#options.allowsBlobs) slot.value(cursor);
    return leaf;
  }

  /** Rebuilds a container if it is small. The cursor must be on its first key. */
  #tryWhole(container: Container): Whole | undefined {
    const { indent = "", keepsMembers, partLeaves = PART_LEAVES } = this.#options;
    const budget = new Budget(container.source, PART_BYTES);
    const depth = container.steps.length;
    const maker = new PartMaker({ plain: false, indent, budget, depth, pieces: this.#pieces });
    maker.keepsMembers = keepsMembers === true;
    const branch = { ...container, cursor: this.#keys.cursor };
    const walk = new Rebuilding(branch, maker, budget, this.#orderCursor);
    this.#keys.forget();
    try {
      for (
        let steps = 0;
        steps !== Math.min(COUNT_AFTER, partLeaves) || countLeaves(container) <= partLeaves;
        steps++
      ) {
        const piece = walk.step();
        if (piece === MORE) continue;
        this.done += walk.leaves;
        if (walk.isOnKey) this.#keys.resume();
        return {
          type: container.kind === OBJECT ? "object" : "array",
          json: this.#pieces.text(piece),
          members: maker.members,
        };
      }
    } catch (error) {
      // Any limit but this budget's is met again when the container is read a child at a time.
      if (!(error instanceof TriePackError && error.code === "LIMIT")) throw error;
    }
    return undefined;
  }
}

function lengthOf(array: Container): number {
  const length = run(toTask(arrayLength({ ...array, cursor: array.source.store.cursor() }, true)));
  checkGaps(array.source, length, array.steps);
  return length;
}

class PartMaker extends TextMaker {
  keepsMembers: boolean = false;
  members: Map<string, string> | undefined;

  override object(
    names: readonly string[],
    values: readonly Piece[],
    from: number,
    to: number,
    depth: number,
  ): Piece {
    if (this.keepsMembers && depth === 0) {
      this.members = new Map();
      for (let i = from; i < to; i++) this.members.set(names[i], this.pieces.text(values[i]));
    }
    return super.object(names, values, from, to, depth);
  }
}
