import { ByteList } from "../../core/internal_write.ts";
import { hasLoneSurrogate } from "../escapes.ts";
import { Parser } from "../write/from_text.ts";
import { requireJsonForm } from "../write/json_form.ts";
import type { ObjectBuilder } from "../write/object_builder.ts";
import { Packer } from "../write/packed.ts";
import { type Payload, PayloadBuffer } from "../write/payloads.ts";
import { Tape } from "../write/tape.ts";
import type { MemberCursor, MemberValue } from "./top_level.ts";

/** Carries members from a file into the one that is being built. */
export class MemberCopier {
  readonly #parser: Parser;
  readonly #packer: Packer = new Packer();
  readonly #text: ByteList = new ByteList();
  readonly #converted: PayloadBuffer = new PayloadBuffer();

  constructor(keepOrder: boolean) {
    // A long decimal in the text of a file is one that the file has kept.
    this.#parser = new Parser(new Tape(keepOrder, () => true));
  }

  /** Adds the member that a cursor is on. `isPlain` says that its file is a dictionary. */
  copy(from: MemberCursor, isPlain: boolean, into: ObjectBuilder, place?: number): void {
    const value = from.value();
    const { key, keyLength } = from;
    if (typeof value !== "string" && (isPlain || !hasLoneSurrogate(key, 0, keyLength))) {
      into.addEntry(key, keyLength, value, place);
    } else into.addMember(key, keyLength, this.pack(value, key, keyLength), place);
  }

  /** A value as a document takes it. The key is for an error to name. */
  pack(value: MemberValue, key: Uint8Array, length: number): Payload {
    if (typeof value !== "string") return requireJsonForm(key, length, value, this.#converted);
    this.#text.length = 0;
    this.#text.appendText(value);
    return this.#packer.pack(this.#parser.parse(this.#text.view()), 0);
  }
}
