import { ByteList, compareKeys, IntList, sortKeys } from "../../core/internal_write.ts";

/** Up to this many members, insertion beats copying their names out for a radix sort. */
const FEW_MEMBERS = 24;

/** A run of bytes for each node. */
export class Names {
  readonly bytes: ByteList = new ByteList();
  /** Name `i` is `bytes` from `bounds[i]` up to `bounds[i + 1]`. */
  readonly bounds: IntList = new IntList();
  /** The names that `#sortMany` is sorting, in buffers that it reuses. */
  #sorting: Names | undefined;

  constructor() {
    this.bounds.push(0);
  }

  /** Ends a name: it is the bytes added since the last. */
  close(): void {
    this.bounds.push(this.bytes.length);
  }

  /** Forgets all names but the first `kept`. */
  clear(kept: number): void {
    this.bounds.length = kept + 1;
    this.bytes.length = this.bounds.items[kept];
  }

  /** Forgets all names, and makes the next one that of this node. */
  restart(node: number): void {
    const { bounds } = this;
    if (node >= bounds.items.length) bounds.pushMany(0, node + 1 - bounds.length);
    bounds.length = node + 1;
    bounds.items[node] = this.bytes.length = 0;
  }

  copy(node: number, into: ByteList): void {
    into.append(this.bytes.items, this.bounds.items[node], this.bounds.items[node + 1]);
  }

  equals(node: number, name: Uint8Array): boolean {
    const start = this.bounds.items[node];
    if (this.bounds.items[node + 1] - start !== name.length) return false;
    for (let i = 0; i < name.length; i++) if (this.bytes.items[start + i] !== name[i]) return false;
    return true;
  }

  compare(a: number, b: number): number {
    return compareKeys(this.bytes.items, this.bounds.items, a, b, 0);
  }

  /** Sorts a part of `nodes` by name, equal names in the order given. */
  sort(nodes: Int32Array, from: number, to: number): void {
    let sorted = from + 1;
    while (sorted < to && this.compare(nodes[sorted - 1], nodes[sorted]) <= 0) sorted++;
    if (sorted < to && to - from > FEW_MEMBERS) return this.#sortMany(nodes, from, to);
    for (let i = sorted; i < to; i++) {
      const node = nodes[i];
      let place = i;
      for (; place > from && this.compare(nodes[place - 1], node) > 0; place--) {
        nodes[place] = nodes[place - 1];
      }
      nodes[place] = node;
    }
  }

  #sortMany(nodes: Int32Array, from: number, to: number): void {
    const own = this.#sorting ??= new Names();
    own.clear(0);
    for (let i = from; i < to; i++) {
      this.copy(nodes[i], own.bytes);
      own.close();
    }
    const order = sortKeys(own.bytes.items, own.bounds.view());
    for (let i = 0; i < order.length; i++) order[i] = nodes[from + order[i]];
    nodes.set(order, from);
  }
}
