// Apart from internal_write.ts, all that the layers above may use of core/ beyond its public
// names, which are in mod.ts. Users cannot import this file, so what it lists may change.

export { ByteReader } from "./byte_reader.ts";
export { compareBytes, sharedLength, viewOf, withRoom } from "./bytes.ts";
export { checkCount, checkOptions, checkText, describe, misuse, notAKey } from "./checks.ts";
export { type Coroutine, toTask, wait } from "./coroutine.ts";
export { checkLength, corrupt, malformed, truncated, unsupported } from "./faults.ts";
export { isTable, refuseTable, SUGGESTIONS_SECTION, wrongKind } from "./file_kind.ts";
export { attachOpener } from "./file_source.ts";
export { attach, storeOf } from "./handle.ts";
export { KeyBuffer, keyBytes, orderBytes, pointsOf } from "./key.ts";
export { isLfsPointer } from "./lfs.ts";
export { nearMiss } from "./near_miss.ts";
export { openPaged, openStore } from "./open.ts";
export { pooledBytes } from "./pool.ts";
export { detectFormat, MAGIC } from "./signature.ts";
export { ValueSlot } from "./slot.ts";
export {
  type Cursor,
  MAX_KEY_BYTES,
  MissingBytes,
  type OrderedKeys,
  PAST_EVERY_BYTE,
  type Search,
  type Store,
} from "./store.ts";
export { BLOB, BOOL, FLOAT32, FLOAT64, INT, NULL, STRING, TYPE_NAMES, UINT } from "./tags.ts";
export { andThen, END, iterate, MORE, run, type Scan, type Task } from "./task.ts";
export { MissingRanges, together } from "./together.ts";
export {
  decodeUtf8,
  encodeUtf8,
  isUtf8,
  LONGEST_STRING,
  MAX_BYTES_PER_UNIT,
  MAX_POINT,
  notUtf8,
  pointAt,
  pointLength,
} from "./utf8.ts";

export { readHeader } from "./classic/header.ts";
export { HEADER_BYTES } from "./classic/layout.ts";

export { codeLength, type Decoder, symbolOf } from "./dense/code.ts";
export {
  type Container,
  FIRST_TABLE_SECTION,
  optionalSection,
  readContainer,
  readHeadLength,
  requiredSection,
  TABLE_SECTIONS,
  verifyPage,
} from "./dense/container.ts";
export { DenseCursor } from "./dense/cursor.ts";
export { Definitions } from "./dense/definitions.ts";
export { PADDING_BYTES, readField, readShortField, widthOf } from "./dense/fields.ts";
export { EMPTY_KEY, KeyTree, NO_KEY } from "./dense/key_tree.ts";
export { FIXED_BYTES, MAX_CODE_BITS } from "./dense/layout.ts";
export { Node } from "./dense/node.ts";
export { NodeRef } from "./dense/node_ref.ts";
export { PagedFile } from "./dense/paged_file.ts";
export { Run, RunCache } from "./dense/run_cache.ts";
export { DenseStore } from "./dense/store.ts";
export { AT_PREFIX, GAVE_UP, MAX_SUFFIX_BYTES, NO_TEXT, Subtree } from "./dense/subtree.ts";
export { MAX_PHRASE_TOKENS, MAX_TABLE_TOKENS } from "./dense/tokens.ts";
export { Window, type WindowSource } from "./dense/window.ts";

export { scanAccepted, siftBySkips } from "./query/accepted.ts";
export { type Automaton, NO_POINT } from "./query/automaton.ts";
export { intervalOf } from "./query/bounds.ts";
export { EditDistance } from "./query/edit_distance.ts";
export { fuzzy, type FuzzySearch, MAX_DISTANCE } from "./query/fuzzy.ts";
export { scanGlob } from "./query/glob.ts";
export { ceiling, floor } from "./query/nearest.ts";
export { count, entryAt } from "./query/order.ts";
export { longestPrefix, scanPrefixes } from "./query/prefixes.ts";
export { scanRange } from "./query/range.ts";
export {
  readEntry,
  type Reader,
  readKey,
  readKeyLike,
  readRawEntry,
  readValue,
} from "./query/readers.ts";
export type { Advance } from "./query/scan.ts";
export { Sieve } from "./query/sieve.ts";
