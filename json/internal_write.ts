// What the layers above may use of json/ to write files. It is apart from internal.ts so that a
// program that only reads loads no encoder, even where no bundler would drop one.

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
