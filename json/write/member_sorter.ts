import { viewOf } from "../../core/internal.ts";
import {
  ByteList,
  type MergeCursor,
  MergedKeys,
  Sorter,
  type Workspace,
} from "../../core/internal_write.ts";
import { escapedRoom, isAwkward, writeEscaped } from "../escapes.ts";
import {
  ARRAY,
  BACKSLASH,
  ESCAPED,
  MAX_INDEX_BYTES,
  METADATA,
  ORDERED,
  writeIndex,
} from "../layout.ts";
import { forEachKey, KEYS_PER_PAUSE } from "./key_cursor.ts";
import { isStoredPlain, NOT_PLAIN, rootNameNeeds } from "./needs.ts";
import { IS_ARRAY, valueNeeds } from "./packed.ts";
import { addEntry, type Payload, PayloadBuffer } from "./payloads.ts";

/** The tag, with `IS_ARRAY`, of a container that has a sorter of its own. The payload numbers it. */
const NESTED = 0x20;
const NUMBER_BYTES = 4;

export type Members = MergedKeys<MergeCursor>;

/**
 * The children of one container, in bounded memory. They are sorted by their escaped names, each
 * with its whole value, so that the last of a name replaces all of the one before. Names that need
 * no escapes are in the same order with them. An item's name is its `[index]`.
 *
 * Add the children, then `settle`, then `read`.
 */
export class MemberSorter {
  /** `OBJECT` or `ARRAY`. */
  readonly kind: number;
  /** The members' source order as it is stored, if it is. */
  order: Uint8Array | undefined;
  /** What a document needs for this container, once that is settled. */
  needs: number = 0;
  /** About how many bytes were added, here and in the sorters within. */
  bytes: number = 0;
  readonly #workspace: Workspace;
  readonly #isRoot: boolean;
  /** A later one's members replace an earlier one's. */
  readonly #sorters: Sorter[];
  readonly #nested: MemberSorter[] = [];
  readonly #key: ByteList = new ByteList();
  readonly #reference: PayloadBuffer = new PayloadBuffer();
  #items: number = 0;
  #pastRepeats: number = 0;
  #hasMetadataLead: boolean = false;
  /** What the names need, what any value but a nested one does, and the last value. */
  #namesNeed: number = 0;
  #valuesMayNeed: number = 0;
  #last: number | MemberSorter = 0;

  constructor(workspace: Workspace, kind: number, isRoot: boolean) {
    this.kind = kind;
    this.#workspace = workspace;
    this.#isRoot = isRoot;
    this.#sorters = [new Sorter(workspace)];
  }

  /** A sorter as the value must be settled before this one is. */
  add(name: Uint8Array, length: number, value: Payload | MemberSorter): void {
    this.#addNamed(this.#sorters.at(-1)!, name, length, this.#payloadOf(value));
  }

  /** Adds a scalar that a plain dictionary could hold, and that any member from `add` replaces. */
  addEarlier(name: Uint8Array, length: number, value: Payload): void {
    if (this.#sorters.length === 1) this.#sorters.unshift(new Sorter(this.#workspace));
    this.#addNamed(this.#sorters[0], name, length, value);
  }

  addItem(value: Payload | MemberSorter): void {
    const key = this.#key.reserve(MAX_INDEX_BYTES);
    this.#add(this.#sorters[0], key, writeIndex(this.#items++, key, 0), this.#payloadOf(value));
  }

  /**
   * Finds what the container needs, for which a replaced value does not count. Names stay, and so
   * does the last value. Mostly those settle it; if not, members are read until nothing is in doubt.
   */
  async settle(order?: Uint8Array): Promise<void> {
    this.order = order;
    let needs = this.#namesNeed | (order ? ORDERED | NOT_PLAIN : 0);
    if (!this.#isRoot || !isStoredPlain(this.kind, needs)) needs |= NOT_PLAIN;
    let atMost = needs | this.#valuesMayNeed;
    for (const nested of this.#nested) {
      atMost |= nested.needs;
      this.bytes += nested.bytes;
    }
    if (this.kind === ARRAY) needs = atMost;
    else needs |= typeof this.#last === "number" ? this.#last : this.#last.needs;

    // Opening them also frees what the sorters still hold.
    const members = await this.read(true);
    for (let count = 1; needs !== atMost && members.next(); count++) {
      needs |= this.nestedAt(members.current)?.needs ?? valueNeeds(members.current.tag);
      if (count % KEYS_PER_PAUSE === 0) await this.#workspace.pause();
    }
    this.needs = needs;
  }

  /** Whether any value may hold a source order. */
  get mayHoldOrders(): boolean {
    return (this.#valuesMayNeed & ORDERED) !== 0 ||
      this.#nested.some(({ needs }) => needs & ORDERED);
  }

  /** The members that were not replaced. With `keep`, they can be read again. */
  async read(keep: boolean): Promise<Members> {
    const cursors = [];
    for (const sorter of this.#sorters) {
      cursors.push(await this.#workspace.run(sorter.finish({ keep })));
    }
    return new MergedKeys(cursors, cursors.reduce((sum, { totalBytes }) => sum + totalBytes, 0));
  }

  /** How many members gave way to a later one, once all have been read. */
  repeatsOf({ streams, repeats }: Members): number {
    return streams.reduce((sum, stream) => sum + stream.repeats, repeats + this.#pastRepeats);
  }

  /**
   * Readies the members for a document without escapes. Below the root, a name may start with the
   * metadata's byte there, and that is the one escape that changes the order of such names.
   */
  async dropLeadingEscapes(): Promise<void> {
    if (!this.#hasMetadataLead) return;
    this.#hasMetadataLead = false;
    const sorter = new Sorter(this.#workspace);
    const members = await this.read(false);
    await forEachKey(members, this.#workspace, () => {
      const { key, keyLength, tag, payload, start, end } = members.current;
      const isEscape = keyLength > 1 && key[0] === BACKSLASH && key[1] === METADATA;
      sorter.addBytes(key, isEscape ? 1 : 0, keyLength, tag, payload, start, end);
    });
    this.#sorters.splice(0, Infinity, sorter);
    this.#pastRepeats = this.repeatsOf(members);
  }

  /** The sorter that a value stands for, if it does. */
  nestedAt({ tag, payload, start }: Payload): MemberSorter | undefined {
    return tag < NESTED ? undefined : this.#nested[viewOf(payload).getUint32(start)];
  }

  #payloadOf(value: Payload | MemberSorter): Payload {
    if (!(value instanceof MemberSorter)) {
      this.#valuesMayNeed |= this.#last = valueNeeds(value.tag);
      return value;
    }
    const number = new Uint8Array(NUMBER_BYTES);
    viewOf(number).setUint32(0, this.#nested.push(this.#last = value) - 1);
    const tag = NESTED | (value.kind === ARRAY ? IS_ARRAY : 0);
    return this.#reference.setBytes(tag, number, 0, NUMBER_BYTES);
  }

  #addNamed(sorter: Sorter, name: Uint8Array, length: number, value: Payload): void {
    const key = this.#key.reserve(escapedRoom(length));
    const keyLength = writeEscaped(name, 0, length, key, 0);
    if (keyLength > length) {
      if (this.#isRoot) this.#namesNeed |= rootNameNeeds(name, 0, length);
      else if (isAwkward(name, 0, length)) this.#namesNeed |= ESCAPED;
      else this.#hasMetadataLead ||= name[0] === METADATA;
    }
    this.#add(sorter, key, keyLength, value);
  }

  #add(sorter: Sorter, key: Uint8Array, length: number, value: Payload): void {
    addEntry(sorter, key, length, value);
    this.bytes += length + value.end - value.start;
  }
}
