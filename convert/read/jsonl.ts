import { TYPE_NAMES } from "../../core/tags.ts";
import type { Key, TypedValue } from "../../core/types.ts";
import { tapeOfText } from "../../json/write/from_text.ts";
import { causeOf } from "../../cli/errors.ts";
import { splitMembers } from "../split_members.ts";
import { numberFrom } from "./numbers.ts";
import type { Reader, Reading } from "./reader.ts";
import { badLine, eachLine } from "./text.ts";

type Members = ReadonlyMap<string, string>;

/** What a line that `trp` printed may have. `distance` is from `fuzzy`, and is no part of an entry. */
const ENTRY_FIELDS = ["key", "keyBase64", "value", "type", "distance"];
const NOT_FINITE = ['"NaN"', '"Infinity"', '"-Infinity"'];

/** JSON Lines: the entries that `list --json` prints, or with `--key` any records. */
export const read: Reader = async (passages, reading) => {
  const { key, value } = reading.options;
  for await (const passage of passages) {
    eachLine(passage, (text, line) => {
      text = reading.normalizer.json(text);
      const members = parseLine(text, line);
      if (key === undefined && value === undefined) return addEntry(members, line, reading);
      const json = value === undefined ? text : field(members, value, line);
      addValue(keyIn(members, key ?? "key", line), json, line, reading);
    });
  }
};

function parseLine(text: string, line: number): Members {
  try {
    JSON.parse(text);
  } catch {
    try {
      // Our own parser is slower on short text, but says more of what is wrong.
      tapeOfText(text, false);
    } catch (error) {
      const state = causeOf(error).replace("Cannot parse JSON: ", "").replace("line 1, ", "");
      throw badLine(line, `${state}; JSON Lines has one whole object on each line`);
    }
  }
  if (text.trimStart()[0] === "{") return splitMembers(text);
  throw badLine(line, "it is not a JSON object; one whole document is read with --from json");
}

function addEntry(members: Members, line: number, reading: Reading): void {
  const isEntry = members.has("key") !== members.has("keyBase64") &&
    members.keys().every((name) => ENTRY_FIELDS.includes(name));
  if (!isEntry) {
    throw badLine(line, 'it is not {"key":…,"value":…}; for a record, name its key with --key');
  }
  const base64 = members.get("keyBase64");
  const key = base64 === undefined ? keyIn(members, "key", line) : bytesIn(base64, line);
  const json = members.get("value") ?? "null";
  const type = members.get("type");
  if (type === undefined) addValue(key, json, line, reading);
  else reading.into.add(key, typedValue(type, json, line), line);
}

function addValue(key: Key, json: string, line: number, { into }: Reading): void {
  const value = scalarIn(json);
  if (value === undefined) into.addJson(key, json, line);
  else into.add(key, value, line);
}

/** The value of JSON text, unless a plain dictionary cannot hold it. */
function scalarIn(json: string): TypedValue | undefined {
  if (json === "null") return { type: "null", value: null };
  if (json === "true" || json === "false") return { type: "bool", value: json === "true" };
  if (json[0] !== '"') return /^[-\d]/.test(json) ? numberFrom(json) : undefined;
  const value: string = JSON.parse(json);
  return value.isWellFormed() ? { type: "string", value } : undefined;
}

function typedValue(typeJson: string, json: string, line: number): TypedValue {
  const type = TYPE_NAMES.find((name) => typeJson === `"${name}"`);
  if (type === undefined) {
    throw badLine(line, `its type is not one of ${TYPE_NAMES.join(", ")}; for a record, use --key`);
  }
  if (type === "blob") return { type, value: bytesIn(json, line) };
  if (type.startsWith("float") && (NOT_FINITE.includes(json) || /^[-\d]/.test(json))) {
    return { type, value: Number(JSON.parse(json)) };
  }
  const scalar = scalarIn(json);
  const isInteger = (name?: string): boolean => name === "int" || name === "uint";
  if (scalar && (scalar.type === type || isInteger(scalar.type) && isInteger(type))) {
    return { type, value: scalar.value };
  }
  throw badLine(line, `its value is no ${type}; for a record, use --key`);
}

/** A number is a key as it is spelled. */
function keyIn(members: Members, name: string, line: number): string {
  const json = field(members, name, line);
  if (json[0] === '"') return JSON.parse(json);
  if (/^[-\d]/.test(json)) return json;
  throw badLine(line, `its key, the field '${name}', is not a string or a number`);
}

function field(members: Members, name: string, line: number): string {
  const json = members.get(name);
  if (json === undefined) throw badLine(line, `it has no field '${name}'`);
  return json;
}

function bytesIn(json: string, line: number): Uint8Array {
  try {
    return Uint8Array.fromBase64(JSON.parse(json));
  } catch {
    throw badLine(line, "it has bytes that are not a string of base64");
  }
}
