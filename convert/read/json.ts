// One JSON document, as it is or as records with keys.

import { ByteList } from "../../core/write/lists.ts";
import { ARRAY, OBJECT, SCALAR } from "../../json/layout.ts";
import type { BuildOptions, Built } from "../../json/write/built.ts";
import { MemberSorter, writeScalar } from "../../json/write/member_sorter.ts";
import { ObjectBuilder } from "../../json/write/object_builder.ts";
import { Packer } from "../../json/write/packed.ts";
import { type Collector, isEntryFault } from "../collector.ts";
import { ConvertError, notice, option } from "../notice.ts";
import { JsonStream } from "./json_stream.ts";
import { recordAdder } from "./jsonl.ts";
import type { ReadOptions } from "./reader.ts";

/** Gives the entries of `encodeJsonText`, with memory for one child of the root at a time. */
export async function buildDocument(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  { format, keepOrder, workspace }: BuildOptions,
): Promise<Built> {
  const stream = new JsonStream(options, keepOrder);
  const { tape, node } = stream.record;
  tape.spellings = undefined;
  const packer = new Packer();
  const name = new ByteList();
  let object: ObjectBuilder | undefined;
  let array: MemberSorter | undefined;
  const members = (): ObjectBuilder => object ??= new ObjectBuilder(workspace, keepOrder);
  const items = (): MemberSorter => array ??= new MemberSorter(workspace, ARRAY);
  let innerRepeats = 0;
  await stream.forEach(chunks, () => {
    innerRepeats += tape.repeats;
    const value = packer.pack(tape, node);
    if (stream.root === ARRAY) return items().addItem(stream.index, value);
    name.length = 0;
    tape.names.copy(node, name);
    members().addMember(name.items, name.length, value);
  });

  if (stream.root === SCALAR) return await writeScalar(packer.pack(tape, 0), format, workspace);
  if (stream.root === OBJECT) members().becomeDocument();
  const { file, repeats } = await (object ?? items()).finish(format);
  return { file, repeats: repeats + innerRepeats };
}

/** Reads an array of records as if each were a line of JSON Lines. */
export async function readKeyedArray(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  keepOrder: boolean,
  into: Collector,
): Promise<void> {
  const stream = new JsonStream(options, keepOrder);
  const add = recordAdder(stream.record, options, into);
  const requireArray = (): void => {
    if (stream.root === ARRAY) return;
    const used = option(options.key === undefined ? "value" : "key");
    const state = stream.root === SCALAR
      ? "the JSON is one value"
      : notice`the JSON is an object, ${"whose names are its keys already"}; for a record on each line, add ${
        option("kind", "jsonl")
      }`;
    throw new ConvertError(notice`Cannot use ${used}: it needs an array of records, but ${state}`);
  };
  await stream.forEach(chunks, () => {
    requireArray();
    try {
      add();
    } catch (error) {
      if (isEntryFault(error)) stream.record.fail(error.message.replace(/^Cannot/, "cannot"));
      throw error;
    }
  });
  requireArray();
}
