import { fileWriter, MergedKeys, type Workspace } from "../../core/internal_write.ts";
import type { Format } from "../../core/mod.ts";
import type { Built } from "../write/built.ts";
import { forEachKey } from "../write/key_cursor.ts";
import { NotForJson } from "../write/json_form.ts";
import { ObjectBuilder } from "../write/object_builder.ts";
import { MemberCopier } from "./member_copier.ts";
import { hasNames, type Input, layoutOf, membersOf, StoredEntries } from "./top_level.ts";

/** Writes the entries of all the inputs as one file. Of equal keys, the later file's stays. */
export function merge(
  inputs: readonly Input[],
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const asStored = inputs.length === 1 || inputs.every(({ reader }) => reader.plain);
  return (asStored ? mergeStored : mergeMembers)(inputs, format, workspace);
}

/** Copies keys and values as they are stored, metadata included, so nothing about them changes. */
async function mergeStored(
  inputs: readonly Input[],
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const entries = new MergedKeys(inputs.map((input) => new StoredEntries(input)), bytesOf(inputs));
  const writer = fileWriter(format, workspace);
  await forEachKey(entries, workspace, () => {
    const { tag, payload, start, end } = entries.current.value();
    writer.add(entries.key, entries.keyLength, entries.shared, tag, payload, start, end);
  });
  return { file: await workspace.run(writer.finish()), repeats: entries.repeats };
}

/**
 * A document's keys are paths, and a mix of two files' paths need not be a document at all. So each
 * top-level member is taken whole from the last file that has it.
 */
async function mergeMembers(
  inputs: readonly Input[],
  format: Format,
  workspace: Workspace,
): Promise<Built> {
  const misfit = inputs.find(({ reader }) => !hasNames(layoutOf(reader)));
  if (misfit) {
    throw misfit.blame(
      new Error("Cannot merge it with others: its JSON is not an object, and has no keys"),
    );
  }
  const keepOrder = inputs.some(({ reader }) => reader.source.ordered);
  const builder = new ObjectBuilder(workspace, keepOrder);
  const copier = new MemberCopier(keepOrder);
  if (!inputs.some(({ reader }) => reader.plain)) builder.becomeDocument();

  const total = bytesOf(inputs);
  let done = 0;
  // An entry that JSON lacks is the fault of its own file, or of a later one that is nested.
  let suspect = inputs[0];
  let firstNested = suspect;
  try {
    for (const input of inputs) {
      suspect = input;
      if (!builder.isDocument) firstNested = input;
      const members = membersOf(input);
      const base = builder.size;
      const copy = (): void =>
        copier.copy(members, input.reader.plain, builder, base + members.place);
      await forEachKey(members, workspace, copy, (read) => [done + read, total]);
      done += members.totalBytes;
    }
    suspect = firstNested;
    return await builder.finish(format);
  } catch (error) {
    throw error instanceof NotForJson ? suspect.blame(error) : error;
  }
}

function bytesOf(inputs: readonly Input[]): number {
  return inputs.reduce((sum, { reader }) => sum + reader.source.store.info.bytes, 0);
}
