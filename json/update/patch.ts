// Applies changes to a file. Both are read once, side by side, in the order of their keys.

import type { Workspace } from "../../core/internal_write.ts";
import type { Format } from "../../core/mod.ts";
import { ARRAY } from "../layout.ts";
import type { Built } from "../write/built.ts";
import { writeDocument } from "../write/document_writer.ts";
import { forEachKey, JoinedCursor } from "../write/key_cursor.ts";
import { NotForJson } from "../write/json_form.ts";
import { MemberSorter } from "../write/member_sorter.ts";
import { ObjectBuilder } from "../write/object_builder.ts";
import { BadChange, type ChangeCursor } from "./changes.ts";
import { MemberCopier } from "./member_copier.ts";
import { PatchedOrder } from "./patched_order.ts";
import {
  indexOfKey,
  type Input,
  type Layout,
  layoutOf,
  type MemberCursor,
  membersOf,
  NO_MEMBERS,
  sharesKeys,
} from "./top_level.ts";

export interface Patched extends Built {
  /** How many changes delete a key that was not there, and the line of the first. */
  readonly absent: { readonly count: number; readonly line: number };
}

export interface PatchOptions {
  /** What the result holds. It is no scalar. */
  readonly layout: Layout;
  /** The line that asked for the layout, if one did. */
  readonly layoutLine: number;
  readonly format: Format;
  readonly workspace: Workspace;
}

type Pairs = JoinedCursor<MemberCursor, ChangeCursor>;

/** Throws `BadChange` for a change that does not fit the file. */
export async function patch(
  old: Input,
  changes: ChangeCursor,
  options: PatchOptions,
): Promise<Patched> {
  const { layout, workspace } = options;
  const members = sharesKeys(layoutOf(old.reader), layout) ? membersOf(old) : NO_MEMBERS;
  const pairs = new JoinedCursor(members, changes);
  const target = layout.root === "array"
    ? new ArrayPatch(options)
    : new ObjectPatch(old.reader.plain, options);
  const absent = { count: 0, line: Infinity };
  await forEachKey(pairs, workspace, () => {
    const { left, right } = pairs;
    if (left === undefined && right!.action === "move") {
      throw new BadChange(right!.line, "it moves a key that the file lacks; give its value too");
    }
    if (left === undefined && right!.action === "delete") {
      absent.count++;
      absent.line = Math.min(absent.line, right!.line);
    } else target.add(pairs);
  });
  const { file } = await target.finish();
  return { file, repeats: changes.repeats, absent };
}

class ObjectPatch {
  readonly #wasPlain: boolean;
  readonly #format: Format;
  readonly #builder: ObjectBuilder;
  readonly #copier: MemberCopier;
  readonly #order: PatchedOrder | undefined;
  /** The line that made a document of a dictionary, which any old entry may not survive. */
  #documentLine: number;

  constructor(wasPlain: boolean, { layout, layoutLine, format, workspace }: PatchOptions) {
    this.#wasPlain = wasPlain;
    this.#format = format;
    this.#builder = new ObjectBuilder(workspace, false);
    this.#copier = new MemberCopier(layout.keepsOrder);
    this.#order = layout.keepsOrder ? new PatchedOrder() : undefined;
    this.#documentLine = layoutLine;
    if (layout.root === "object") this.#builder.becomeDocument();
  }

  add({ left: member, right: change }: Pairs): void {
    if (change?.action === "delete") return;
    const builder = this.#builder;
    const sets = change !== undefined && change.action !== "move";
    if (sets && !builder.isDocument) this.#documentLine = change.line;
    try {
      if (!sets) this.#copier.copy(member!, this.#wasPlain, builder);
      else if (change.action === "entry") {
        builder.addEntry(change.key, change.keyLength, change.value);
      } else builder.addMember(change.key, change.keyLength, change.value);
    } catch (error) {
      throw blamed(error, sets ? change.line : this.#documentLine);
    }
    if (change?.index !== undefined) this.#order?.pin(change.index, change.line);
    else if (member) this.#order?.keep(member.place);
    else this.#order?.append(change!.line);
  }

  async finish(): Promise<Built> {
    try {
      return await this.#builder.finish(this.#format, this.#order?.finish());
    } catch (error) {
      throw blamed(error, this.#documentLine);
    }
  }
}

/** A change names an item by its old index. The items after a deleted one move up. */
class ArrayPatch {
  readonly #format: Format;
  readonly #workspace: Workspace;
  readonly #items: MemberSorter;
  readonly #copier: MemberCopier;
  /** How many indexes have come, deleted ones too. */
  #indexes: number = 0;

  constructor({ layout, format, workspace }: PatchOptions) {
    this.#format = format;
    this.#workspace = workspace;
    this.#items = new MemberSorter(workspace, ARRAY, true);
    this.#copier = new MemberCopier(layout.keepsOrder);
  }

  add({ left: item, right: change, key }: Pairs): void {
    if (indexOfKey(key) !== this.#indexes++) {
      throw new BadChange(change!.line, `it leaves a gap: the next item is ${this.#indexes - 1}`);
    }
    if (change?.action === "delete") return;
    this.#items.addItem(change?.value ?? this.#copier.pack(item!.value(), key, 0));
  }

  async finish(): Promise<Built> {
    await this.#items.settle();
    return await writeDocument(this.#items, this.#format, this.#workspace);
  }
}

/** With no line, the old file itself has what no document should. */
function blamed(error: unknown, line: number): unknown {
  return error instanceof NotForJson && line > 0 ? new BadChange(line, error.message) : error;
}
