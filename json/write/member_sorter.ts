// The members of a document's root, from any order to the file.

import { keyBytes } from "../../core/key.ts";
import { BLOB, UINT } from "../../core/tags.ts";
import type { Format } from "../../core/types.ts";
import { type FileWriter, fileWriter, writeSorter } from "../../core/write/file_writer.ts";
import { ByteList } from "../../core/write/lists.ts";
import type { MergeCursor } from "../../core/write/merge_cursor.ts";
import { Sorter } from "../../core/write/sorter.ts";
import type { Workspace } from "../../core/write/workspace.ts";
import {
  ARRAY,
  ESCAPED,
  FLAGS_KEY,
  MAX_INDEX_BYTES,
  METADATA,
  ORDER_PREFIX,
  ORDERED,
  ROOT_KEY,
  SCALAR,
  writeIndex,
} from "../layout.ts";
import type { Built } from "./built.ts";
import { forEachKey, KEYS_PER_PAUSE, MergedCursor } from "./key_cursor.ts";
import { appendEscaped, appendUnescaped, hasLoneSurrogate, isAwkward } from "./escapes.ts";
import { MemberWriter } from "./member_writer.ts";
import { flagsOf } from "./packed.ts";
import type { Payload } from "./payloads.ts";

/** Beside the flags of a file: something is here that no plain dictionary holds. */
export const NOT_PLAIN = 4;

type Members = MergedCursor<MergeCursor>;

/**
 * Sorts members by their escaped names, each with its whole value, so that the last of a name
 * replaces all of the one before. Names that need no escapes are in the same order with them.
 */
export class MemberSorter {
  readonly #workspace: Workspace;
  readonly #root: number;
  readonly #sorter: Sorter;
  /** Members that count as added before all of `#sorter`'s. */
  #earlier: Sorter | undefined;
  readonly #key: ByteList = new ByteList();
  /** What the names need, what any value needs, and what the last one added does. */
  #namesNeed: number = 0;
  #valuesMayNeed: number = 0;
  #lastNeeds: number = 0;

  /** `root` is `OBJECT` or `ARRAY`. */
  constructor(workspace: Workspace, root: number) {
    this.#workspace = workspace;
    this.#root = root;
    this.#sorter = new Sorter(workspace);
  }

  add(name: Uint8Array, length: number, value: Payload): void {
    this.#valuesMayNeed |= this.#lastNeeds = valueNeeds(value.tag);
    this.#addNamed(this.#sorter, name, length, value);
  }

  /** Adds a scalar that a plain dictionary could hold, and that any member from `add` replaces. */
  addEarlier(name: Uint8Array, length: number, value: Payload): void {
    this.#addNamed(this.#earlier ??= new Sorter(this.#workspace), name, length, value);
  }

  addItem(index: number, value: Payload): void {
    this.#valuesMayNeed |= valueNeeds(value.tag);
    const key = this.#key.reserve(MAX_INDEX_BYTES);
    addEntry(this.#sorter, key, writeIndex(index, key, 0), value);
  }

  /** `rootOrder` is the root's source order, if it has one to store. */
  async finish(format: Format, rootOrder?: Uint8Array): Promise<Built> {
    const needs = await this.#needs(rootOrder ? ORDERED | NOT_PLAIN : 0);
    // The orders within members are written from a second reading of them.
    const hasInnerOrders = (needs & this.#valuesMayNeed & ORDERED) !== 0;
    const members = await this.#read(hasInnerOrders);
    const again = hasInnerOrders ? await this.#read(true) : undefined;
    const file = needs === ESCAPED
      ? await this.#writePlain(members, format)
      : await this.#writeDocument(members, again, needs & ~NOT_PLAIN, format, rootOrder);
    const repeats = members.cursors.reduce((sum, { repeats }) => sum + repeats, members.repeats);
    return { file, repeats };
  }

  #addNamed(sorter: Sorter, name: Uint8Array, length: number, value: Payload): void {
    const key = this.#key;
    key.length = 0;
    appendEscaped(name, 0, length, key);
    if (key.length > length) this.#namesNeed |= nameNeeds(name, length);
    addEntry(sorter, key.items, key.length, value);
  }

  /** The members that were not replaced. With `keep`, they can be read again. */
  async #read(keep: boolean): Promise<Members> {
    const cursors = [];
    for (const sorter of this.#earlier ? [this.#earlier, this.#sorter] : [this.#sorter]) {
      cursors.push(await this.#workspace.run(sorter.finish({ keep })));
    }
    return new MergedCursor(cursors);
  }

  /**
   * What the file needs, for which a replaced value does not count. Names stay, and so does the last
   * value. Mostly those settle it; if not, the members are read until nothing is in doubt.
   */
  async #needs(needs: number): Promise<number> {
    needs |= this.#namesNeed |
      (this.#root === ARRAY ? this.#valuesMayNeed | NOT_PLAIN : this.#lastNeeds);
    let atMost = needs | this.#valuesMayNeed;
    // Only a root with an awkward name is ever stored plain.
    if (!(this.#namesNeed & ESCAPED)) [needs, atMost] = [needs | NOT_PLAIN, atMost | NOT_PLAIN];
    if (needs === atMost) return needs;
    const members = await this.#read(true);
    for (let count = 1; needs !== atMost && members.next(); count++) {
      needs |= valueNeeds(members.current.tag);
      if (count % KEYS_PER_PAUSE === 0) await this.#workspace.pause();
    }
    return needs;
  }

  /** Without their escapes, the names have another order. */
  async #writePlain(members: Members, format: Format): Promise<Built["file"]> {
    const sorter = new Sorter(this.#workspace);
    const name = this.#key;
    await forEachKey(members, this.#workspace, () => {
      name.length = 0;
      appendUnescaped(members.key, members.keyLength, name);
      addEntry(sorter, name.items, name.length, members.current);
    });
    return (await this.#workspace.run(writeSorter(sorter, format))).file;
  }

  async #writeDocument(
    members: Members,
    ordered: Members | undefined,
    flags: number,
    format: Format,
    rootOrder: Uint8Array | undefined,
  ): Promise<Built["file"]> {
    const workspace = this.#workspace;
    const writer = fileWriter(format, workspace);
    const values = new MemberWriter(writer, (flags & ESCAPED) !== 0, "values");
    const addValue = (): void => values.add(members.key, members.keyLength, members.current);

    // Only names that start with NUL sort below the metadata.
    let more;
    while ((more = members.next()) && members.key[0] < METADATA) addValue();
    values.flush();
    if (flags !== 0) addMetadata(writer, FLAGS_KEY, UINT, Uint8Array.of(flags));
    addMetadata(writer, ROOT_KEY, UINT, Uint8Array.of(this.#root));
    if (rootOrder) addMetadata(writer, `${ORDER_PREFIX}\0`, BLOB, rootOrder);
    if (ordered) {
      const orders = new MemberWriter(writer, (flags & ESCAPED) !== 0, "orders");
      await forEachKey(ordered, workspace, () => {
        const { current } = ordered;
        if (flagsOf(current.tag) & ORDERED) orders.add(current.key, current.keyLength, current);
      });
      orders.flush();
    }
    if (more) {
      addValue();
      await forEachKey(members, workspace, addValue);
      values.flush();
    }
    return await workspace.run(writer.finish());
  }
}

/** What a document needs for a name in its root. */
export function nameNeeds(name: Uint8Array, length: number): number {
  if (length > 0 && name[0] === METADATA) return ESCAPED | NOT_PLAIN;
  if (!isAwkward(name, 0, length)) return 0;
  return hasLoneSurrogate(name, 0, length) ? ESCAPED | NOT_PLAIN : ESCAPED;
}

function valueNeeds(tag: number): number {
  return tag < BLOB ? 0 : flagsOf(tag) | NOT_PLAIN;
}

export function addEntry(sorter: Sorter, key: Uint8Array, length: number, value: Payload): void {
  sorter.addBytes(key, 0, length, value.tag, value.payload, value.start, value.end);
}

/** Writes a document that is one value and no container. */
export async function writeScalar(
  { tag, payload, start, end }: Payload,
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const writer = fileWriter(format, workspace);
  writer.add(payload, 0, 0, tag, payload, start, end);
  addMetadata(writer, ROOT_KEY, UINT, Uint8Array.of(SCALAR));
  return { file: await workspace.run(writer.finish()), repeats: 0 };
}

function addMetadata(writer: FileWriter, key: string, tag: number, payload: Uint8Array): void {
  writer.add(keyBytes(key)!, key.length, 0, tag, payload, 0, payload.length);
}
