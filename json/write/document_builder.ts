import { ByteList } from "../../core/internal_write.ts";
import { ARRAY, SCALAR } from "../layout.ts";
import type { BuildOptions, Built } from "./built.ts";
import { writeDocument, writeScalar } from "./document_writer.ts";
import { MemberSorter } from "./member_sorter.ts";
import { ObjectBuilder } from "./object_builder.ts";
import { OrderSorter } from "./order_sorter.ts";
import { Packer } from "./packed.ts";
import type { Payload } from "./payloads.ts";
import { Tape } from "./tape.ts";

/** The tape may hold this part of a sorter's batch. */
const TAPE_SHARE = 1 / 4;

/** A container that is too large for the tape, or the root if it is an array. */
interface Level {
  readonly children: MemberSorter;
  readonly order: OrderSorter | undefined;
  count: number;
}

/**
 * Builds a document of any size and shape from a tape that a parser is filling, and gives the
 * entries that `emit` would give for the whole tape.
 *
 * The outer containers that are open have sorters, and each of their children leaves the tape as
 * soon as it is whole. At first that is only the root. When the tape grows large all the same,
 * every open container gets a sorter. So the tape's first nodes are always those containers.
 */
export class DocumentBuilder {
  readonly tape: Tape;
  readonly #options: BuildOptions;
  readonly #packer: Packer = new Packer();
  readonly #name: ByteList = new ByteList();
  readonly #mostTapeBytes: number;
  /** The root is one of these two. */
  #object: ObjectBuilder | undefined;
  #array: MemberSorter | undefined;
  /** The open containers below the root that have sorters, and the closed ones not yet settled. */
  readonly #levels: Level[] = [];
  readonly #closed: Level[] = [];
  /** What the open containers with sorters take on the tape, which no spill would free. */
  #keptBytes: number = 0;
  #repeats: number = 0;

  constructor(options: BuildOptions) {
    this.tape = new Tape(options.keepOrder, options.onLongDecimal);
    this.#options = options;
    this.#mostTapeBytes = options.workspace.batchBytes * TAPE_SHARE;
  }

  /** Call this after each value within the root. */
  onValue(): void {
    const { tape } = this;
    const { depth } = tape;
    const sorted = this.#levels.length + 1;
    if (depth > sorted) {
      if (tape.bytes - this.#keptBytes > this.#mostTapeBytes) this.#spill(sorted);
      return;
    }
    this.#repeats += tape.repeats;
    // A container with a sorter has no children on the tape, so only its name is of use.
    const level = depth < sorted ? this.#levels.pop()! : undefined;
    if (level) this.#closed.push(level);
    this.#add(depth - 1, depth, level?.children ?? this.#packer.pack(tape, depth));
    tape.clear(depth);
    this.#keptBytes = tape.bytes;
  }

  /** Call this between chunks of text. It frees what the containers that have closed still hold. */
  async settle(): Promise<void> {
    for (const { children, order } of this.#closed.splice(0)) {
      await children.settle(await order?.finish());
    }
  }

  async finish(): Promise<Built> {
    const { format, workspace } = this.#options;
    const kind = this.tape.kinds.items[0];
    if (kind === SCALAR) {
      return await writeScalar(this.#packer.pack(this.tape, 0), format, workspace);
    }
    await this.settle();
    if (kind === ARRAY) await this.#rootArray().settle();
    const { file, repeats } = kind === ARRAY
      ? await writeDocument(this.#rootArray(), format, workspace)
      : await this.#rootObject().finish(format);
    return { file, repeats: repeats + this.#repeats };
  }

  /** Gives a sorter to each open container from this depth on, and moves their children there. */
  #spill(from: number): void {
    const { tape } = this;
    const { workspace, keepOrder } = this.#options;
    this.#repeats += tape.repeats;
    const reopened: { kind: number; name: Uint8Array }[] = [];
    for (let depth = from; depth < tape.depth; depth++) {
      const { node, children, end } = tape.openAt(depth);
      const kind = tape.kinds.items[node];
      const order = keepOrder && kind !== ARRAY ? new OrderSorter(workspace) : undefined;
      this.#levels.push({ children: new MemberSorter(workspace, kind, false), order, count: 0 });
      reopened.push({ kind, name: this.#nameOf(node).view().slice() });
      children.forEach((child, i) => {
        this.#add(depth, child, this.#packer.pack(tape, child, { end: children[i + 1] ?? end }));
      });
    }
    tape.clear(from);
    for (const { kind, name } of reopened) {
      tape.names.bytes.append(name, 0, name.length);
      tape.open(kind);
    }
    this.#keptBytes = tape.bytes;
  }

  /** Adds a node's value to the container at a depth, where the root's is 0. */
  #add(depth: number, node: number, value: Payload | MemberSorter): void {
    const { items: name, length } = this.#nameOf(node);
    if (depth === 0) {
      if (this.tape.kinds.items[0] === ARRAY) return this.#rootArray().addItem(value);
      return this.#rootObject().addMember(name, length, value);
    }
    const level = this.#levels[depth - 1];
    if (level.children.kind === ARRAY) return level.children.addItem(value);
    level.order?.add(name, length, level.count++);
    level.children.add(name, length, value);
  }

  #nameOf(node: number): ByteList {
    this.#name.length = 0;
    this.tape.names.copy(node, this.#name);
    return this.#name;
  }

  #rootArray(): MemberSorter {
    return this.#array ??= new MemberSorter(this.#options.workspace, ARRAY, true);
  }

  #rootObject(): ObjectBuilder {
    if (this.#object) return this.#object;
    this.#object = new ObjectBuilder(this.#options.workspace, this.#options.keepOrder);
    this.#object.becomeDocument();
    return this.#object;
  }
}
