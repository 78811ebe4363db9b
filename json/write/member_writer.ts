import { sharedLength } from "../../core/bytes.ts";
import type { FileWriter } from "../../core/write/file_writer.ts";
import { ByteList } from "../../core/write/lists.ts";
import { DOT, OPEN, ORDER_PREFIX } from "../layout.ts";
import { appendUnescaped } from "./escapes.ts";
import { IS_ARRAY, PACKED, Unpacker } from "./packed.ts";
import { type Payload, PayloadBuffer } from "./payloads.ts";

/** A copy of a container, whose keys must wait for those of a later name. */
class Waiting {
  readonly name: ByteList = new ByteList();
  readonly bytes: ByteList = new ByteList();
  readonly value: PayloadBuffer = new PayloadBuffer();
}

/**
 * Takes the root's members in the order of their escaped names, and writes their values, or their
 * source orders, in the order of the keys.
 *
 * The two differ only where a name starts another: `a` comes before `a-b`, but `a.x` after it. So a
 * container waits until a name comes that its keys lie below. Each that waits starts the next one's
 * name, which makes them a stack.
 */
export class MemberWriter {
  readonly #writer: FileWriter;
  readonly #escaped: boolean;
  readonly #unpacker: Unpacker;
  readonly #key: ByteList = new ByteList();
  readonly #prefixLength: number;
  /** Those up to `#depth` are waiting; the rest are kept to be reused. */
  readonly #waiting: Waiting[] = [];
  #depth: number = 0;

  constructor(writer: FileWriter, escaped: boolean, part: "values" | "orders") {
    this.#writer = writer;
    this.#escaped = escaped;
    this.#unpacker = new Unpacker(writer, escaped, part);
    if (part === "orders") this.#key.appendText(ORDER_PREFIX);
    this.#prefixLength = this.#key.length;
  }

  add(name: Uint8Array, length: number, value: Payload): void {
    while (this.#depth > 0 && !liesAbove(this.#waiting[this.#depth - 1], name, length)) this.#pop();
    const { tag, payload, start, end } = value;
    if (tag < PACKED) {
      const key = this.#spell(name, length);
      return this.#writer.add(key.items, key.length, 0, tag, payload, start, end);
    }
    const copy = this.#waiting[this.#depth++] ??= new Waiting();
    copy.name.length = copy.bytes.length = 0;
    copy.name.append(name, 0, length);
    copy.bytes.append(payload, start, end);
    copy.value.setBytes(tag, copy.bytes.items, 0, end - start);
  }

  /** Writes all that is waiting. */
  flush(): void {
    while (this.#depth > 0) this.#pop();
  }

  #pop(): void {
    const { name, value } = this.#waiting[--this.#depth];
    this.#unpacker.unpack(this.#spell(name.items, name.length), value);
  }

  #spell(name: Uint8Array, length: number): ByteList {
    const key = this.#key;
    key.length = this.#prefixLength;
    if (this.#escaped) key.append(name, 0, length);
    else appendUnescaped(name, length, key);
    return key;
  }
}

/** Whether a container's keys lie above those of a member with a later name. */
function liesAbove({ name, value }: Waiting, later: Uint8Array, length: number): boolean {
  return sharedLength(name.items, name.length, later, length) === name.length &&
    later[name.length] < (value.tag & IS_ARRAY ? OPEN : DOT);
}
