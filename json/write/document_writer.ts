// Writes a document of any size from the sorted children of its root. It merges sorted runs and
// must wait for them, whereas emit.ts walks a tape that is whole, without waiting.

import { BLOB, keyBytes, sharedLength, UINT } from "../../core/internal.ts";
import {
  ByteList,
  type FileWriter,
  fileWriter,
  Sorter,
  type Workspace,
  writeSorter,
} from "../../core/internal_write.ts";
import type { Format } from "../../core/mod.ts";
import { writeUnescaped } from "../escapes.ts";
import {
  DOT,
  ESCAPED,
  METADATA,
  OBJECT,
  OPEN,
  ORDER_END,
  ORDER_PREFIX,
  ORDERED,
  SCALAR,
} from "../layout.ts";
import type { Built } from "./built.ts";
import { forEachKey, KEYS_PER_PAUSE } from "./key_cursor.ts";
import type { Members, MemberSorter } from "./member_sorter.ts";
import { isStoredPlain, metadataOf } from "./needs.ts";
import { IS_ARRAY, PACKED, PackedReader } from "./packed.ts";
import { addEntry, type Payload, PayloadBuffer } from "./payloads.ts";

/** Writes the document of a root that is settled. */
export async function writeDocument(
  root: MemberSorter,
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const { kind, needs, bytes } = root;
  if (isStoredPlain(kind, needs)) return await writePlain(root, format, workspace);
  const writer = fileWriter(format, workspace);
  const values = new Pass("values", needs, writer, workspace, bytes);
  await values.write(root, async () => {
    addMetadata(writer, kind, needs);
    if (needs & ORDERED) await new Pass("orders", needs, writer, workspace, bytes).write(root);
  });
  return { file: await workspace.run(writer.finish()), repeats: values.repeats };
}

/** Writes a document that is one value and no container. */
export async function writeScalar(
  { tag, payload, start, end }: Payload,
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const writer = fileWriter(format, workspace);
  writer.add(payload, 0, 0, tag, payload, start, end);
  addMetadata(writer, SCALAR, 0);
  return { file: await workspace.run(writer.finish()), repeats: 0 };
}

/** Without their escapes, the names have another order. */
async function writePlain(
  root: MemberSorter,
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const members = await root.read(false);
  const sorter = new Sorter(workspace);
  const name = new ByteList();
  await forEachKey(members, workspace, () => {
    const length = writeUnescaped(
      members.key,
      0,
      members.keyLength,
      name.reserve(members.keyLength),
      0,
    );
    addEntry(sorter, name.items, length, members.current);
  });
  const { file } = await workspace.run(writeSorter(sorter, format));
  return { file, repeats: root.repeatsOf(members) };
}

function addMetadata(writer: FileWriter, root: number, needs: number): void {
  for (const [key, value] of metadataOf(root, needs)) {
    writer.add(keyBytes(key)!, key.length, 0, UINT, Uint8Array.of(value), 0, 1);
  }
}

/**
 * Writes all the values of a document, or all its source orders, in the order of their keys.
 *
 * That is the order of the names, but where one starts another: `a` comes before `a-b`, yet `a.x`
 * after it. So a container waits until a name comes that its keys lie below. Each that waits starts
 * the next one's name, which makes them a stack.
 */
class Pass {
  repeats: number = 0;
  readonly #part: "values" | "orders";
  readonly #flags: number;
  readonly #writer: FileWriter;
  readonly #workspace: Workspace;
  readonly #packed: PackedReader;
  /** The key being written, and how many of its bytes are still those of the last one. */
  readonly #key: ByteList = new ByteList();
  #known: number = 0;
  /** Those up to `#depth` are waiting; the rest are kept to be reused. */
  readonly #waiting: Waiting[] = [];
  #depth: number = 0;
  #bytesRead: number = 0;
  readonly #totalBytes: number;

  constructor(
    part: "values" | "orders",
    flags: number,
    writer: FileWriter,
    workspace: Workspace,
    totalBytes: number,
  ) {
    this.#part = part;
    this.#flags = flags;
    this.#writer = writer;
    this.#workspace = workspace;
    this.#totalBytes = totalBytes;
    this.#packed = new PackedReader(part, (flags & ESCAPED) !== 0);
    if (part === "orders") this.#key.appendText(ORDER_PREFIX);
  }

  /** Writes a container under the current key. `writeMetadata` is called at the place for that. */
  async write(container: MemberSorter, writeMetadata?: () => Promise<void>): Promise<void> {
    const base = this.#key.length;
    if (this.#part === "orders") {
      const { order } = container;
      if (order) this.#addOrder(order);
      if (!container.mayHoldOrders) return;
    }
    if (!(this.#flags & ESCAPED)) await container.dropLeadingEscapes();
    const members = await container.read((this.#flags & ORDERED) !== 0 && container.mayHoldOrders);
    const floor = this.#depth;
    for (let count = 1;; count++) {
      const member = members.next() ? members.current : undefined;
      while (this.#depth > floor && !(member && this.#waiting[this.#depth - 1].liesAbove(member))) {
        const nested = this.#pop(container, base);
        if (nested) await this.write(nested);
      }
      // Only names that start with NUL sort below the metadata.
      if (writeMetadata && !(member && member.key[0] < METADATA)) {
        await writeMetadata();
        writeMetadata = undefined;
        this.#known = 0;
      }
      if (member === undefined) break;
      this.#take(member, base);
      if (count % KEYS_PER_PAUSE !== 0) continue;
      this.#workspace.report("merging", this.#bytesRead, this.#totalBytes);
      await this.#workspace.pause();
    }
    this.repeats += container.repeatsOf(members);
  }

  #take(member: Member, base: number): void {
    this.#bytesRead += member.keyLength + member.end - member.start;
    if (member.tag >= PACKED) (this.#waiting[this.#depth++] ??= new Waiting()).copy(member);
    else if (this.#part === "values") {
      this.#spell(base, member.key, member.keyLength);
      this.#add(member);
    }
  }

  /** Writes the last container that waits. If it has a sorter, only goes to its key and gives that. */
  #pop(parent: MemberSorter, base: number): MemberSorter | undefined {
    const { name, value } = this.#waiting[--this.#depth];
    const key = this.#key;
    this.#spell(base, name.items, name.length);
    const nested = parent.nestedAt(value);
    if (nested) {
      if (nested.kind === OBJECT) key.push(DOT);
      return nested;
    }
    const nameEnd = key.length;
    const packed = this.#packed.open(value);
    while (packed.next()) {
      this.#cut(nameEnd + packed.kept);
      key.append(packed.payload, packed.pathStart, packed.pathEnd);
      this.#add(packed);
    }
    return undefined;
  }

  #addOrder(order: Uint8Array): void {
    this.#key.push(ORDER_END);
    this.#add({ tag: BLOB, payload: order, start: 0, end: order.length });
  }

  #spell(base: number, escapedName: Uint8Array, length: number): void {
    this.#cut(base);
    const key = this.#key;
    if (this.#flags & ESCAPED) key.append(escapedName, 0, length);
    else key.length = writeUnescaped(escapedName, 0, length, key.reserve(length), base);
  }

  #cut(length: number): void {
    this.#key.length = length;
    if (length < this.#known) this.#known = length;
  }

  #add({ tag, payload, start, end }: Payload): void {
    const { items, length } = this.#key;
    this.#writer.add(items, length, this.#known, tag, payload, start, end);
    this.#known = length;
  }
}

type Member = Members["current"];

/** A copy of a container, whose keys may have to wait for those of a later name. */
class Waiting {
  readonly name: ByteList = new ByteList();
  readonly value: PayloadBuffer = new PayloadBuffer();
  readonly #bytes: ByteList = new ByteList();

  copy({ key, keyLength, tag, payload, start, end }: Member): void {
    this.name.length = this.#bytes.length = 0;
    this.name.append(key, 0, keyLength);
    this.#bytes.append(payload, start, end);
    this.value.setBytes(tag, this.#bytes.items, 0, end - start);
  }

  /** Whether its keys lie above those of a member with a later name. */
  liesAbove({ key, keyLength }: Member): boolean {
    const { items, length } = this.name;
    return sharedLength(items, length, key, keyLength) === length &&
      key[length] < (this.value.tag & IS_ARRAY ? OPEN : DOT);
  }
}
