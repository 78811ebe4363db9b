// Apart from internal_write.ts, all that the layers above may use of json/ beyond its public
// names, which are in mod.ts. Users cannot import this file, so what it lists may change.

export { decodeName, escapeName } from "./escapes.ts";
export { ARRAY, OBJECT, SCALAR } from "./layout.ts";
export { describePath, formatPath, parsePath, type Step, stepsOf } from "./path.ts";

export { MemberKeys, openMembers } from "./members/member_keys.ts";

export type { Container } from "./read/branch.ts";
export { LEAST_VALUES } from "./read/budget.ts";
export { Catalog, hasNames, membersAt, resolvePath } from "./read/catalog.ts";
export { leastText } from "./read/extent.ts";
export { asText, asValues, type Form } from "./read/forms.ts";
export { stepsOfKey } from "./read/key_steps.ts";
export {
  type Entry,
  entryText,
  isHidden,
  type Listed,
  listedKey,
  listedValue,
  METADATA_KEYS,
  valueText,
} from "./read/listing.ts";
export { lookUp, textAt } from "./read/lookup.ts";
export { PathKey } from "./read/path_key.ts";
export { JsonReader, openReader } from "./read/reader.ts";
export { scanChildren, scanItems, scanSelection } from "./read/select.ts";
export { readSource, type Source } from "./read/source.ts";
export {
  isWhole,
  type Part,
  type StreamOptions,
  TextStream,
  type Whole,
} from "./read/text_stream.ts";
