import { NULL } from "../../core/internal.ts";
import { ByteList, Sorter, type Workspace } from "../../core/internal_write.ts";
import { forEachKey } from "./key_cursor.ts";
import { encodeOrder, NO_MEMBER } from "./order.ts";

const PLACE_BYTES = 4;

/**
 * The source order of an object whose names need not fit in memory. A repeated name keeps its first
 * place, where a sorter keeps the last of equal keys, so each key here is a name and then its place.
 * Two zeros end the name, and a zero within it is followed by a one: that keeps names in order.
 */
export class OrderSorter {
  readonly #workspace: Workspace;
  readonly #sorter: Sorter;
  readonly #key: ByteList = new ByteList();
  #places: number = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#sorter = new Sorter(workspace);
  }

  /** Members are ordered by `place`. No two have the same, and few numbers may go unused. */
  add(name: Uint8Array, length: number, place: number): void {
    const key = this.#key;
    key.length = 0;
    for (let i = 0; i < length; i++) {
      key.push(name[i]);
      if (name[i] === 0) key.push(1);
    }
    key.push(0);
    key.push(0);
    for (let shift = 8 * (PLACE_BYTES - 1); shift >= 0; shift -= 8) {
      key.push(place >>> shift & 0xff);
    }
    this.#sorter.addBytes(key.items, 0, key.length, NULL, key.items, 0, 0);
    this.#places = Math.max(this.#places, place + 1);
  }

  /** The order as it is stored, or `undefined` if the members came in the order of their names. */
  async finish(): Promise<Uint8Array | undefined> {
    const cursor = await this.#workspace.run(this.#sorter.finish());
    const ranks = new Int32Array(this.#places).fill(NO_MEMBER);
    let count = 0;
    await forEachKey(cursor, this.#workspace, () => {
      const nameEnd = cursor.keyLength - PLACE_BYTES;
      if (count > 0 && cursor.shared >= nameEnd) return;
      let place = 0;
      for (let i = nameEnd; i < cursor.keyLength; i++) place = place * 0x100 + cursor.key[i];
      ranks[place] = count++;
    });
    return encodeOrder(ranks);
  }
}
