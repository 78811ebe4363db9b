import { IntList, numbersBelow } from "../../core/internal_write.ts";
import { encodeOrder, NO_MEMBER } from "../write/order.ts";
import { BadChange } from "./changes.ts";

/**
 * The source order of a patched root. A member whose change has an index goes there. The others
 * fill the places left: the old ones in their order, and then the new ones in that of their lines.
 * Call one of the three methods for each member, in the order of their names.
 */
export class PatchedOrder {
  #count: number = 0;
  /** The ranks of old members, by their old places. */
  readonly #kept: IntList = new IntList();
  readonly #appended: IntList = new IntList();
  readonly #appendedLines: IntList = new IntList();
  /** A rank, an index and a line for each. */
  readonly #pinned: IntList = new IntList();

  keep(place: number): void {
    this.#kept.pushMany(NO_MEMBER, Math.max(0, place + 1 - this.#kept.length));
    this.#kept.items[place] = this.#count++;
  }

  append(line: number): void {
    this.#appended.push(this.#count++);
    this.#appendedLines.push(line);
  }

  pin(index: number, line: number): void {
    for (const item of [this.#count++, index, line]) this.#pinned.push(item);
  }

  /** The order as it is stored, or `undefined` for the sorted one. */
  finish(): Uint8Array | undefined {
    const ranks = new Int32Array(this.#count).fill(NO_MEMBER);
    const pinned = this.#pinned.view();
    for (let i = 0; i < pinned.length; i += 3) {
      const [rank, index, line] = pinned.subarray(i, i + 3);
      if (index >= ranks.length) {
        throw new BadChange(line, `its index is ${index}, but the last is ${ranks.length - 1}`);
      }
      if (ranks[index] !== NO_MEMBER) {
        throw new BadChange(line, `another line has index ${index} too`);
      }
      ranks[index] = rank;
    }
    let free = 0;
    const fill = (rank: number): void => {
      while (ranks[free] !== NO_MEMBER) free++;
      ranks[free] = rank;
    };
    for (const rank of this.#kept.view()) if (rank !== NO_MEMBER) fill(rank);
    const lines = this.#appendedLines.view();
    for (const i of numbersBelow(lines.length).sort((a, b) => lines[a] - lines[b])) {
      fill(this.#appended.items[i]);
    }
    return encodeOrder(ranks);
  }
}
