// Reads what `diff --json` prints, and applies it. docs/large-inputs.md specifies the lines.

import { BLOB, KeyBuffer, MAGIC, NULL, STRING } from "../../../core/internal.ts";
import type { Workspace } from "../../../core/internal_write.ts";
import type { Format } from "../../../core/mod.ts";
import {
  BadChange,
  type Change,
  ChangeSorter,
  dictionaryForm,
  INDEX_KEY_BYTES,
  indexKey,
  type Input,
  isLongDecimal,
  type Layout,
  layoutOf,
  MAX_PLACE,
  merge,
  PACKED,
  Packer,
  patch,
  type Patched,
  type Payload,
  PayloadBuffer,
  requireJsonForm,
  requireTextKey,
  ROOTS,
  writeScalar,
} from "../../../json/internal_write.ts";
import { hasLoneSurrogate, inLine } from "../../collector.ts";
import { badLine, ConvertError, type Warn } from "../../notice.ts";
import { numberFrom, Roundings } from "../numbers.ts";
import { paced } from "../paced.ts";
import { EntryFields } from "./entry_fields.ts";
import { JsonLines } from "./lines.ts";
import { Field, type JsonRecord, listFields } from "./record.ts";

const SHAPES = '{"key":…,"value":…} or {"key":…,"deleted":true}';
/** How a line of `diff` without `--json` starts. */
const PRINTED_CHANGE = /^[-+~>!] /;

/** Writes a file with changes applied. All of them are read and checked first. */
export async function applyChanges(
  old: Input,
  chunks: AsyncIterable<Uint8Array>,
  format: Format,
  workspace: Workspace,
  warn: Warn = (): void => {},
): Promise<Patched> {
  const lines = new JsonLines({ keepOrder: true, keepDigits: true, mayBeDocument: false });
  const reader = new ChangeReader(lines.record, layoutOf(old.reader), workspace);
  await lines.forEach(paced(checkedChanges(chunks), workspace), () => {
    try {
      reader.read(lines.line);
    } catch (error) {
      throw inLine(lines.line, error);
    }
  });
  reader.roundings.report(warn, 'a first line of {"root":"object"} keeps the digits');
  const { layout, layoutLine, scalar } = reader;
  if (layout.root === "scalar") {
    const built = scalar ? writeScalar(scalar, format, workspace) : merge([old], format, workspace);
    return { ...await built, absent: { count: 0, line: 0 } };
  }
  try {
    return await patch(old, await reader.changes.finish(), {
      layout,
      layoutLine,
      format,
      workspace,
    });
  } catch (error) {
    throw error instanceof BadChange ? badLine(error.line, error.message) : error;
  }
}

/** Refuses the two inputs that are easily taken for changes, and says how to get those. */
export async function* checkedChanges(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of chunks) {
    if (isFirst && MAGIC.every((byte, i) => chunk[i] === byte)) notChanges("a .trp file");
    if (isFirst && PRINTED_CHANGE.test(String.fromCharCode(chunk[0], chunk[1]))) {
      notChanges("a diff for people to read");
    }
    isFirst &&= chunk.length === 0;
    yield chunk;
  }
}

function notChanges(what: string): never {
  throw new ConvertError(
    `Cannot read changes: it is ${what}; make them with 'trp diff OLD NEW --json'`,
  );
}

class ChangeReader {
  readonly changes: ChangeSorter;
  readonly roundings: Roundings = new Roundings();
  /** What the result holds, the line that says so if one does, and the value if it is a scalar. */
  layout: Layout;
  layoutLine: number = 0;
  scalar: Payload | undefined;
  readonly #record: JsonRecord;
  readonly #fields: EntryFields;
  readonly #root: Field = new Field("root");
  readonly #keyOrder: Field = new Field("keyOrder");
  readonly #deleted: Field = new Field("deleted");
  readonly #index: Field = new Field("index");
  readonly #valueBase64: Field = new Field("valueBase64");
  readonly #key: KeyBuffer = new KeyBuffer();
  readonly #value: PayloadBuffer = new PayloadBuffer();
  readonly #converted: PayloadBuffer = new PayloadBuffer();
  readonly #packer: Packer = new Packer();
  #isFirst: boolean = true;

  constructor(record: JsonRecord, layout: Layout, workspace: Workspace) {
    this.changes = new ChangeSorter(workspace);
    this.layout = layout;
    this.#record = record;
    this.#fields = new EntryFields(record, [this.#deleted, this.#index, this.#valueBase64]);
  }

  read(line: number): void {
    const record = this.#record;
    if (this.#fields.isEntry) this.#readChange(line);
    else if (record.find(this.#root) !== undefined) this.#readLayout(line);
    else {
      const names = listFields(record.fieldNames());
      record.fail(`it is not ${SHAPES}${names && `; it has ${names}`}`);
    }
    this.#isFirst = false;
  }

  #readLayout(line: number): void {
    const record: JsonRecord = this.#record;
    if (!this.#isFirst) record.fail('only the first line can have a "root"');
    const rootName = record.string(record.require(this.#root));
    const root = ROOTS.find((name) => name === rootName) ??
      record.fail(`its root is not one of ${ROOTS.join(", ")}`);
    const orderNode = record.find(this.#keyOrder);
    const order = orderNode === undefined ? "sorted" : record.string(orderNode);
    if (order !== "sorted" && (order !== "source" || root === "dictionary")) {
      record.fail('its keyOrder is not "sorted", or for a document "source"');
    }
    const known = 1 + (orderNode === undefined ? 0 : 1) + (root === "scalar" ? 1 : 0);
    if (root === "scalar") {
      const { tag, payload, start, end } = this.#packer.pack(
        record.tape,
        record.require(this.#fields.value),
      );
      if (tag >= PACKED || /^[[{]/.test(record.json(record.require(this.#fields.value)))) {
        record.fail("its value is no scalar");
      }
      this.scalar = { tag, payload: payload.slice(start, end), start: 0, end: end - start };
    }
    if (record.fieldCount > known) record.fail('it is not {"root":…,"keyOrder":…}');
    this.layout = { root, keepsOrder: order === "source" };
    this.layoutLine = line;
  }

  #readChange(line: number): void {
    const record: JsonRecord = this.#record;
    const { root, keepsOrder } = this.layout;
    if (root === "scalar") record.fail("the file is one JSON value, which has no keys");
    const key = root === "array"
      ? indexKey(
        this.#place(this.#fields.key, "the file is an array, so its key"),
        new Uint8Array(INDEX_KEY_BYTES),
      )
      : this.#fields.readKey();
    const length = this.#key.load(key);
    const { bytes } = this.#key;

    const hasIndex = this.#given(this.#index) !== undefined;
    if (hasIndex && !(keepsOrder && root === "object")) {
      record.fail("it has an index, but the file keeps no order of its members");
    }
    const index = hasIndex ? this.#place(this.#index, "its index") : undefined;
    const change = this.#action(hasIndex, line);
    if (change.value && root !== "array" && typeof key !== "string" && change.action === "member") {
      requireTextKey(bytes, length);
    }
    if (change.action === "entry" && (root === "array" || hasLoneSurrogate(key))) {
      if (root === "dictionary") record.fail("its key holds a lone surrogate");
      const value = requireJsonForm(
        bytes,
        root === "array" ? 0 : length,
        change.value!,
        this.#converted,
      );
      return this.changes.add(bytes, length, { action: "member", line, index, value });
    }
    this.changes.add(bytes, length, { action: change.action, line, index, value: change.value });
  }

  #action(hasIndex: boolean, line: number): Pick<Change, "action" | "value"> {
    const record: JsonRecord = this.#record;
    const fields = this.#fields;
    const value = record.find(fields.value);
    const base64 = this.#given(this.#valueBase64);
    const type = this.#given(fields.type);
    const deleted = this.#given(this.#deleted);
    if (deleted !== undefined && record.json(deleted) !== "false") {
      if (record.json(deleted) !== "true") record.fail('its "deleted" is not true or false');
      if (this.#given(fields.value) !== undefined || base64 !== undefined || hasIndex) {
        record.fail("it deletes its key, and also gives it a value or an index");
      }
      return { action: "delete" };
    }
    if (base64 !== undefined) {
      const isString = type !== undefined && record.string(type) === "string";
      if (this.#given(fields.value) !== undefined || !isString) {
        record.fail('valueBase64 takes the place of the value, with the type "string"');
      }
      const bytes = fields.bytesAt(base64);
      return { action: "entry", value: this.#value.setBytes(STRING, bytes, 0, bytes.length) };
    }
    if (value === undefined) {
      if (hasIndex && type === undefined) return { action: "move" };
      record.fail(`it has no value; write ${SHAPES}, with null for a key alone`);
    }
    if (type !== undefined) {
      const typed = fields.readTyped(type, this.#value);
      return typeof typed === "string" ? record.fail(typed) : { action: "entry", value: typed };
    }
    // A plain dictionary has no type for a decimal's text, and that is no reason to become a document.
    const digits = this.layout.root === "dictionary" ? record.numberText(value) : undefined;
    const number = digits === undefined ? undefined : numberFrom(digits);
    if (number?.type === "float64" && isLongDecimal(digits!)) {
      this.roundings.add(digits!, () => line);
      return { action: "entry", value: this.#value.set(number) };
    }
    const packed = this.#packer.pack(record.tape, value, { keepOrder: this.layout.keepsOrder });
    if (packed.tag >= BLOB) return { action: "member", value: packed };
    return { action: "entry", value: dictionaryForm(packed, this.#value) };
  }

  /** A field, unless it is null: an export from a table has every column in every row. */
  #given(field: Field): number | undefined {
    const node = this.#record.find(field);
    return node === undefined || this.#record.scalar(node)?.tag === NULL ? undefined : node;
  }

  #place(field: Field, subject: string): number {
    const text = this.#record.json(this.#record.require(field));
    if (/^\d+$/.test(text) && Number(text) <= MAX_PLACE) return Number(text);
    return this.#record.fail(`${subject} must be a whole number from 0 to ${MAX_PLACE}`);
  }
}
