// The changes of a patch, from any order to that of their keys.

import { BLOB, ByteReader } from "../../core/internal.ts";
import { ByteList, type MergeCursor, Sorter, type Workspace } from "../../core/internal_write.ts";
import type { KeyCursor } from "../write/key_cursor.ts";
import { type Payload, PayloadBuffer } from "../write/payloads.ts";

/** `entry` sets a value that has a dictionary's type, and `member` one from a `Packer`. */
const ACTIONS = ["entry", "member", "delete", "move"] as const;

/** The highest index or line that a change can have. */
export const MAX_PLACE = 2 ** 31 - 1;

export interface Change {
  readonly action: typeof ACTIONS[number];
  /** What an error calls it. */
  readonly line: number;
  /** The member's place in the source order. */
  readonly index?: number;
  readonly value?: Payload;
}

/** A change that cannot be applied. */
export class BadChange extends Error {
  constructor(readonly line: number, state: string) {
    super(state);
  }
}

/** Holds changes in bounded memory. Of those with equal keys, the last stays. */
export class ChangeSorter {
  readonly #workspace: Workspace;
  readonly #sorter: Sorter;
  readonly #bytes: ByteList = new ByteList();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#sorter = new Sorter(workspace);
  }

  add(key: Uint8Array, length: number, { action, line, index = -1, value }: Change): void {
    const bytes = this.#bytes;
    bytes.length = 0;
    bytes.appendVarint(ACTIONS.indexOf(action));
    bytes.appendVarint(line);
    bytes.appendVarint(index + 1);
    bytes.appendVarint(value?.tag ?? 0);
    if (value) bytes.append(value.payload, value.start, value.end);
    this.#sorter.addBytes(key, 0, length, BLOB, bytes.items, 0, bytes.length);
  }

  async finish(): Promise<ChangeCursor> {
    return new ChangeCursor(await this.#workspace.run(this.#sorter.finish()));
  }
}

export class ChangeCursor implements KeyCursor, Change {
  action: Change["action"] = "delete";
  line: number = 0;
  index: number | undefined;
  readonly value: PayloadBuffer = new PayloadBuffer();
  readonly #sorted: MergeCursor;

  constructor(sorted: MergeCursor) {
    this.#sorted = sorted;
  }

  get key(): Uint8Array {
    return this.#sorted.key;
  }

  get keyLength(): number {
    return this.#sorted.keyLength;
  }

  get bytesRead(): number {
    return this.#sorted.bytesRead;
  }

  get totalBytes(): number {
    return this.#sorted.totalBytes;
  }

  /** How many changes gave way to a later one. */
  get repeats(): number {
    return this.#sorted.repeats;
  }

  next(): boolean {
    const sorted = this.#sorted;
    if (!sorted.next()) return false;
    const reader = new ByteReader(sorted.payload, sorted.start);
    this.action = ACTIONS[reader.varint()];
    this.line = reader.varint();
    const index = reader.varint();
    this.index = index === 0 ? undefined : index - 1;
    const tag = reader.varint();
    this.value.setBytes(tag, sorted.payload, reader.at, sorted.end);
    return true;
  }
}
