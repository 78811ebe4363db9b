// JSON as items. Data is passed on as text, so that no number in it is rounded.

import { ConvertError, excerpt, notice, option } from "../../convert/notice.ts";
import type { ReadOptions } from "../../convert/options.ts";
import { listFields } from "../../convert/read/json/record.ts";
import { readJsonRecords, type RecordText } from "../../convert/read/json/record_text.ts";
import type { ItemList, RawItem } from "../../suggest/write/items.ts";
import { type ItemFields, parseWeight } from "./fields.ts";

/** Which fields of a record hold what. With no `value`, all the others are its data. */
interface Roles extends Partial<ItemFields> {
  readonly key?: string;
  readonly value?: string;
}

/** The items of `encodeSuggestions`, which need no flags. */
const ITEM: Roles = { key: "text", weight: "weight", alias: "aliases" };

const NUMBER = /^[-\d]/;

export async function addRecords(
  chunks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  { weight, alias }: ItemFields,
  items: ItemList,
): Promise<void> {
  const named: Roles = { key: options.key, value: options.value, weight, alias };
  const flags = Object.entries(named).filter(([, name]) => name !== undefined);
  // Any one record may lack a field, but a field that none has is a mistake.
  const unseen = new Map(flags.filter(([role]) => role !== "key"));
  const asItem = { ...ITEM, ...Object.fromEntries(flags) };
  // The first member of an object that is not null says whether it is one of counts.
  let hasCounts: boolean | undefined;

  const itemOf = (record: RecordText): RawItem => {
    const { name, fail } = record;
    if (name === undefined || named.key !== undefined) {
      if (named.key !== undefined) return fromFields(record, named);
      if (record.field("text") !== undefined) return fromFields(record, asItem, "data");
      const json = record.json();
      if (json[0] === '"' || NUMBER.test(json)) return { text: textIn(json) };
      const names = listFields(record.fieldNames());
      const wayOut = notice`name the field that has it with ${option("key")}`;
      return fail(notice`it has no text; ${wayOut}${names && `, such as ${names}`}`);
    }
    if (flags.length > 0) return fromFields(record, named);
    const json = record.json();
    if (json === "null") return { text: name };
    hasCounts ??= NUMBER.test(json);
    return hasCounts ? { text: name, weight: weightIn(json, fail) } : { text: name, json };
  };

  await readJsonRecords(chunks, options, (record) => {
    items.add(itemOf(record), record.fail);
    for (const [role, name] of unseen) if (record.field(name) !== undefined) unseen.delete(role);
  });
  if (items.weights.length === 0) return;
  for (const [role, name] of unseen) {
    throw new ConvertError(`Cannot use --${role}: no record has the field ${excerpt(name)}`);
  }
}

/** A lone other field of the name `whole` is the data itself. */
function fromFields(record: RecordText, roles: Roles, whole?: string): RawItem {
  const { key, weight, alias, value } = roles;
  const field = (name?: string): string | undefined =>
    name === undefined ? undefined : record.field(name);
  const text = key === undefined ? record.name : textIn(
    field(key) ?? record.fail(`it has no text: the field ${excerpt(key)} is missing`),
  );
  const aliases = JSON.parse(field(alias) ?? "null") ?? [];
  return {
    text,
    weight: weightIn(field(weight) ?? "null", record.fail),
    aliases: Array.isArray(aliases) ? aliases : [aliases],
    json: value === undefined ? otherFields(record, [key, weight, alias], whole) : field(value),
  };
}

function otherFields(
  record: RecordText,
  used: readonly (string | undefined)[],
  whole: string | undefined,
): string | undefined {
  const all = record.fieldNames();
  if (all.length === 0) {
    // An array, whose items only a path can name, stays whole.
    const json = record.json();
    return json === "null" || json === "{}" ? undefined : json;
  }
  const names = all.filter((name) => !used.includes(name));
  if (names.length === 0) return undefined;
  if (names.length === 1 && names[0] === whole) return record.field(whole);
  return `{${names.map((name) => `${JSON.stringify(name)}:${record.field(name)}`)}}`;
}

/** A number is a text as it is spelled. Anything but a string is left for the list to refuse. */
function textIn(json: string): unknown {
  return NUMBER.test(json) ? json : JSON.parse(json);
}

/** Exports often have their numbers as strings. */
function weightIn(json: string, refuse: (state: string) => never): number | undefined {
  return json === "null"
    ? undefined
    : parseWeight(json[0] === '"' ? JSON.parse(json) : json, refuse);
}
