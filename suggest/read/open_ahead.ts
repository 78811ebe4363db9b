import {
  type Coroutine,
  optionalSection,
  type Store,
  type Task,
  together,
  toTask,
  wait,
} from "../../core/internal.ts";
import { AHEAD_BYTES, SECTION_ID } from "../layout.ts";
import { SuggestionFile } from "./file.ts";

/** Room for the whole index of the trie, up to some ten million entries. */
const INDEX_BYTES = 384 << 10;

/**
 * Opens the suggestions in a remote file, and in the same round trip fetches what nearly every
 * query would otherwise wait for: the top of the rank tree, and the upper nodes of the trie.
 */
export function openAhead(store: Store): Task<SuggestionFile> {
  return toTask(open(store));
}

function* open(store: Store): Coroutine<SuggestionFile> {
  const section = optionalSection(store.info, SECTION_ID);
  if (section) {
    const index = store.info.sections.find(({ name }) => name === "index");
    const starts = [[section, AHEAD_BYTES], [index, INDEX_BYTES]] as const;
    yield* wait(together(starts.map(([part, most]) => () => {
      if (part?.bytes) store.bytes!(part.offset, part.offset + Math.min(part.bytes, most));
    })));
  }
  return yield* wait(() => new SuggestionFile(store, true));
}
