// All that the layers above may use of json/ beyond its public names, which are in mod.ts. Users cannot
// import this file, so what it lists may change.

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

export { BadChange, type Change, ChangeSorter, MAX_PLACE } from "./update/changes.ts";
export { type ChangedValue, diff, type LayoutChange, type MemberChange } from "./update/diff.ts";
export { merge } from "./update/merge.ts";
export { patch, type Patched } from "./update/patch.ts";
export {
  INDEX_KEY_BYTES,
  indexKey,
  type Input,
  type Layout,
  layoutOf,
  ROOTS,
} from "./update/top_level.ts";

export type { BuildOptions, Built } from "./write/built.ts";
export { isLongDecimal } from "./write/decimals.ts";
export { DocumentBuilder } from "./write/document_builder.ts";
export { writeScalar } from "./write/document_writer.ts";
export { Parser, type ParserOptions } from "./write/from_text.ts";
export { isContainer, resolveValue } from "./write/from_value.ts";
export { NotForJson, requireJsonForm, requireTextKey } from "./write/json_form.ts";
export { ObjectBuilder } from "./write/object_builder.ts";
export { PACKED, Packer } from "./write/packed.ts";
export { dictionaryForm, type Payload, PayloadBuffer, typedValueOf } from "./write/payloads.ts";
export { Tape } from "./write/tape.ts";
export { JsonSyntaxError } from "./write/text_faults.ts";
