// The script that every runtime runs. It uses web standards alone, and reports what it finds.

import { decodeTreezip, encodeTreezip } from "../../codecs/mod.ts";
import { Dict, encode } from "../../core/mod.ts";
import { createHandler, RemoteDict, RemoteJsonDocument } from "../../edge/mod.ts";
import { decodeJsonText, encodeJsonText, JsonDocument } from "../../json/mod.ts";
import { toHex, utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";

const SYLLABLES = "an ber chi dor ée fü gra ing ка ло ment ołó pre 東京 tion un 😀 /".split(" ");

const JSON_TEXT = '{"a.b":[1.0,-0.0,5e-324,1e+21,0.1,9007199254740993],"":{},"z":"\\ud800é"}';

/** Varied enough to train phrases, with values of every type. */
function makeEntries() {
  const random = new Random(1);
  const words = Array.from({ length: 400 }, () => random.text(1 + random.below(4), SYLLABLES));
  const makers = [
    () => null,
    () => random.chance(0.5),
    () => random.below(2000) - 1000,
    () => BigInt(random.below(1e9)) << 33n,
    () => (random.fraction() - 0.5) * Number(`1e${random.below(40) - 20}`),
    () => ({ type: "float32", value: Math.fround(random.fraction()) }),
    () => random.pick([NaN, -0, Infinity, 0.1]),
    () => random.text(random.chance(0.01) ? 900 : 4, words),
    () => random.bytes(random.below(9)),
  ];
  const entries = Array.from(
    { length: 20_000 },
    () => [random.text(3, words), random.pick(makers)()],
  );
  return new Map([...entries, ["~car", 1], ["~cart", 2.5], ["~кот", "cat"]]);
}

function makeJsonText() {
  const random = new Random(2);
  const records = Array.from({ length: 2000 }, (_, id) => ({
    id,
    name: random.text(4, SYLLABLES),
    place: [random.below(18e6) / 1e5, random.fraction()],
  }));
  return `{"records":${JSON.stringify(records)},"odd":${JSON_TEXT}}`;
}

async function digest(bytes) {
  return toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)));
}

function isSame(found, stored) {
  if (stored instanceof Uint8Array) return toHex(found) === toHex(stored);
  return Object.is(found, stored?.value ?? stored) || typeof stored === "bigint" && found == stored;
}

async function ask(handler, path) {
  const response = await handler(new Request(`http://localhost${path}`));
  return [response.status, await response.json()];
}

async function tryFormat(format, entries, jsonText) {
  const file = encode(entries, { format });
  const jsonFile = encodeJsonText(jsonText, { format, keyOrder: "source" });
  const dict = Dict.open(file);
  dict.validate();
  const remote = await RemoteDict.open(new Blob([file]));
  const remoteDocument = await RemoteJsonDocument.open(new Blob([jsonFile]));
  const remoteKeys = [];
  for await (const key of remote.keys({ prefix: "~c" })) remoteKeys.push(key);
  return {
    digests: [await digest(file), await digest(jsonFile)],
    sections: Object.fromEntries(dict.info.sections.map(({ name, bytes }) => [name, bytes])),
    answers: {
      misread: [...entries].filter(([key, value]) => !isSame(dict.get(key), value)).length,
      absent: dict.has("~ca"),
      range: [...dict.entries({ prefix: "~", reverse: true, limit: 2 })],
      count: dict.count({ prefix: "~" }),
      at: dict.at(dict.indexOf("~car") + 1),
      longest: dict.longestPrefix("~cartoon"),
      fuzzy: dict.fuzzy("~КИТ", { distance: 1, ignoreCase: true }),
      glob: [...dict.match("~c?r*")].length,
      path: JsonDocument.open(jsonFile).get("records[1999].id"),
      isTextKept: decodeJsonText(jsonFile).endsWith(`"odd":${JSON_TEXT}}`),
      remoteKeys,
      remoteLength: await remoteDocument.length("records"),
      served: await ask(createHandler(dict), `/get?key=${encodeURIComponent("~кот")}`),
    },
  };
}

/** `url` serves a dense file by ranges. */
export async function smoke(url) {
  const [entries, jsonText] = [makeEntries(), makeJsonText()];
  const remote = await RemoteDict.open(url);
  const packed = encodeTreezip(utf8(JSON_TEXT));
  return {
    classic: await tryFormat("classic", entries, jsonText),
    dense: await tryFormat("dense", entries, jsonText),
    codec: [await digest(packed), new TextDecoder().decode(decodeTreezip(packed)) === JSON_TEXT],
    overHttp: await Promise.all([
      remote.get("key 19999"),
      ask(createHandler(remote), "/get?key=key 9"),
    ]),
  };
}
