// Files of both formats, through `JsonDocument` and the two decoders.

import { Dict, encode, type TypedValue, type Value } from "../../../core/mod.ts";
import { FLAGS_KEY, MAX_DEPTH, ORDER_PREFIX, ROOT_KEY } from "../../../json/layout.ts";
import {
  decodeJson,
  decodeJsonText,
  JsonDocument,
  type JsonOpenOptions,
} from "../../../json/mod.ts";
import type { Step } from "../../../json/path.ts";
import { byName } from "../../../tests/json/support.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import { FORMATS } from "../../../tests/support/model.ts";
import type { Random } from "../../../tests/support/random.ts";
import { damage } from "../inputs/damage.ts";
import { editCount, mutateBytes, mutateList, mutateText } from "../inputs/mutate.ts";
import { SEEDS } from "../inputs/seeds.ts";
import { ask, attempt, type Call, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";
import { asParsed, parseJson } from "./json_parse.ts";
import { Listing } from "./listing.ts";

const KEY_WORDS = [".", "[", "]", "[0]", "[9]", "[10]", "[99999]", "[9999999999]", "\\", "\\e"];
const LITERALS = ["{}", "[]", "1e999", "-123456789012345678901234567890", '"\\ud800"', "[1]"];

export const document: Target<Uint8Array> = { share: 10, make: damagedDocument, check };

/** Either its bytes are damaged, or it is a sound file of keys and values that do not belong. */
export function damagedDocument(random: Random): Uint8Array {
  const file = SEEDS[random.pick(FORMATS)].json(random);
  if (random.chance(0.5)) return damage(random, file);
  let entries: [string, Value | TypedValue][] = [...Dict.open(file)];
  const originals = entries;
  const stray = (): [string, Value] => {
    const [key, old] = random.pick(originals);
    const value = random.pick([null, 1, "x", utf8(random.pick(LITERALS))]);
    return random.pick<[string, Value]>([
      [mutateText(random, key, KEY_WORDS).toWellFormed(), value],
      [key + random.pick(KEY_WORDS) + random.pick(["", "a"]), value],
      [key + random.pick(["[0]", ".a"]).repeat(random.chance(0.1) ? MAX_DEPTH - 2 : 2), value],
      [key.slice(0, random.below(key.length)).toWellFormed(), value],
      [key, old instanceof Uint8Array ? mutateBytes(random, old) : value],
      [random.pick([ROOT_KEY, FLAGS_KEY]), random.pick([-1, 0, 1, 2, 3, 4, "1"])],
      [`${ORDER_PREFIX}${key.replace(/[^.]*$/, "")}\0`, random.bytes(2).map((byte) => byte % 4)],
    ]);
  };
  for (let edits = editCount(random); edits > 0; edits--) {
    entries = mutateList(random, entries, stray);
  }
  // Training phrases takes far longer than any check.
  return encode(entries, { format: random.chance(0.03) ? "dense" : "classic" });
}

function check(file: Uint8Array, random: Random): Verdict {
  const options = {
    verify: false,
    maxBytes: random.pick([undefined, undefined, random.below(99)]),
  };
  const doc = attempt(() => JsonDocument.open(file, options));
  if (failed(doc)) return "refused";
  for (const call of documentCalls(random, file)) expectSame(call, ask(doc, call), ask(doc, call));
  for (const [, path] of documentCalls(random, file).slice(0, 2)) {
    checkRecords(file, options, path as Step[], random);
  }

  const value = attempt(() => decodeJson(file, options));
  const text = attempt(() => decodeJsonText(file, { ...options, indent: random.below(2) }));
  if (failed(text) || failed(value)) return "damaged";
  const parsed = parseJson(text);
  // Text has only a stand-in for a blob, a NaN or an infinity.
  if (!/<|NaN|Infinity/.test(show(value))) {
    expectSame("decodeJsonText", show(parsed), show(asParsed(value)));
  }
  return "sound";
}

/** Names rise in whatever file they come from, and every walk of them ends. */
function checkRecords(
  file: Uint8Array,
  options: JsonOpenOptions,
  path: Step[],
  random: Random,
): void {
  const doc = JsonDocument.open(file, options);
  const members = attempt(() => doc.members(path));
  attempt(() => {
    const [first, second] = doc.select(random.pick(["*.*", "[*].*", "*[*]"]));
    return [first, second];
  });
  if (failed(members) || members === undefined) return;
  const names = attempt(() => [...members.keys({ limit: 200 })]);
  if (!failed(names)) {
    expectSame("the order of names", show(names), show([...new Set(names)].sort(byName)));
  }
  const name = failed(names) ? "a" : random.pick(names) ?? "";
  ask(members, ["entries", { lte: name, reverse: true, limit: 3 }]);
  ask(members, ["fuzzy", name.slice(0, 20), { distance: 1 }]);
}

/** Each query at the root, and at paths that are stored keys or their beginnings. */
export function documentCalls(random: Random, file: Uint8Array): Call[] {
  const { keys } = new Listing(Dict.open(file, { verify: false }));
  const path = (): (string | number)[] => {
    const key = new TextDecoder().decode(random.pick(keys));
    const steps = key.match(/\[\d{1,10}\]|(?:\\.|[^.[])+/gs) ?? [];
    return steps.slice(0, random.below(4)).map((step) =>
      step[0] === "[" ? Number(step.slice(1, -1)) : step.replace(/\\e|\\(.)/gs, "$1")
    );
  };
  return ["get", "has", "typeOf", "keys", "length"].flatMap((
    method,
  ): Call[] => [[method, path()], [method, path()]]);
}
