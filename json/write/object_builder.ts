import { BLOB, keyBytes } from "../../core/internal.ts";
import { Sorter, type Workspace, writeSorter } from "../../core/internal_write.ts";
import type { Format } from "../../core/mod.ts";
import { METADATA, OBJECT, ROOT_KEY } from "../layout.ts";
import type { Built } from "./built.ts";
import { writeDocument } from "./document_writer.ts";
import { forEachKey } from "./key_cursor.ts";
import { requireJsonForm, requireTextKey } from "./json_form.ts";
import { MemberSorter } from "./member_sorter.ts";
import { NOT_PLAIN, rootNameNeeds } from "./needs.ts";
import { addEntry, type Payload, PayloadBuffer } from "./payloads.ts";
import { OrderSorter } from "./order_sorter.ts";

/**
 * Builds a plain dictionary, or a document that is an object, from members in any order and in
 * bounded memory. It starts as a dictionary. Of equal names the last stays, with its whole value.
 * A name is the first `length` bytes of a buffer, and is copied.
 */
export class ObjectBuilder {
  /** How many members were added, a repeated one counted each time. */
  size: number = 0;
  readonly #workspace: Workspace;
  readonly #order: OrderSorter | undefined;
  readonly #converted: PayloadBuffer = new PayloadBuffer();
  #isDocument: boolean = false;
  /** The members before the first that is nested. If none is, these are the file's entries. */
  readonly #flat: Sorter;
  /** Whether any of `#flat` came as a dictionary's, and whether any has an awkward name. */
  #needsConverting: boolean = false;
  #hasAwkwardName: boolean = false;
  #members: MemberSorter | undefined;

  /** Only a document can keep its source order. */
  constructor(workspace: Workspace, keepOrder: boolean) {
    this.#workspace = workspace;
    this.#flat = new Sorter(workspace);
    this.#order = keepOrder ? new OrderSorter(workspace) : undefined;
    this.#isDocument = keepOrder;
  }

  get isDocument(): boolean {
    return this.#isDocument;
  }

  /** Makes the result a document. If that cannot hold an earlier entry, `finish` throws. */
  becomeDocument(): void {
    if (!this.#isDocument) this.#needsConverting = this.size > 0;
    this.#isDocument = true;
  }

  /**
   * Adds an entry of a dictionary. A document takes it with the type that its JSON text would get,
   * or throws `NotForJson`. `place` is for the source order, and defaults to the next.
   */
  addEntry(key: Uint8Array, length: number, value: Payload, place?: number): void {
    // In a plain dictionary this key would make the file pass for a document.
    if (key[0] === METADATA && isRootKey(key, length)) this.becomeDocument();
    if (this.#isDocument) {
      requireTextKey(key, length);
      this.addMember(key, length, requireJsonForm(key, length, value, this.#converted), place);
    } else {
      addEntry(this.#flat, key, length, value);
      this.size++;
    }
  }

  /** Adds a value from a `Packer`, or a container's sorter, and makes the result a document. */
  addMember(
    name: Uint8Array,
    length: number,
    value: Payload | MemberSorter,
    place: number = this.size,
  ): void {
    this.becomeDocument();
    this.#order?.add(name, length, place);
    this.size++;
    if (this.#members === undefined && !(value instanceof MemberSorter) && value.tag < BLOB) {
      const needs = rootNameNeeds(name, 0, length);
      if (!(needs & NOT_PLAIN)) {
        this.#hasAwkwardName ||= needs !== 0;
        return addEntry(this.#flat, name, length, value);
      }
    }
    (this.#members ??= new MemberSorter(this.#workspace, OBJECT, true)).add(name, length, value);
  }

  /** A caller that knows the root's source order itself passes it, as it is stored. */
  async finish(format: Format, order?: Uint8Array): Promise<Built> {
    const workspace = this.#workspace;
    order ??= await this.#order?.finish();
    if (!this.#members && !this.#needsConverting && !order) {
      // Names without escapes are the keys. With an awkward one, a flat object is stored plain.
      if (this.#isDocument && !this.#hasAwkwardName) this.#flat.add(ROOT_KEY, OBJECT);
      return await workspace.run(writeSorter(this.#flat, format));
    }
    const members = this.#members ?? new MemberSorter(workspace, OBJECT, true);
    const flat = await workspace.run(this.#flat.finish());
    await forEachKey(flat, workspace, () => {
      const { key, keyLength } = flat;
      requireTextKey(key, keyLength);
      members.addEarlier(key, keyLength, requireJsonForm(key, keyLength, flat, this.#converted));
    });
    await members.settle(order);
    const { file, repeats } = await writeDocument(members, format, workspace);
    return { file, repeats: repeats + flat.repeats };
  }
}

function isRootKey(key: Uint8Array, length: number): boolean {
  return length === ROOT_KEY.length && keyBytes(ROOT_KEY)!.every((byte, i) => key[i] === byte);
}
