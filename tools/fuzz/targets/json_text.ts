// JSON text, against `JSON.parse`.

import { MAX_DEPTH } from "../../../json/layout.ts";
import { decodeJson, decodeJsonText, encodeJsonText } from "../../../json/mod.ts";
import { randomDocument, textOf } from "../../../tests/json/support.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import type { Random } from "../../../tests/support/random.ts";
import { mutateBytes, mutateText } from "../inputs/mutate.ts";
import { pool } from "../inputs/seeds.ts";
import { attempt, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";
import { asParsed, depthOf, parseJson } from "./json_parse.ts";

const WORDS = [
  ...'{}[]:,"\\/-+.eE0019 \t\r\n\0\x1f\x7f\xa0\u2028\ufeff😀',
  ...["\ud800", "\udc00", "\\u", "\\ud800", "\\udc00", "\\u0000", "\\u002E", "\\n", "\\x", "//"],
  ...["true", "false", "null", "NaN", '"a":', '"a":0,', '{"a":', '"__proto__":', '"":', "[],"],
];
const NUMBERS = ["0", "9007199254740993", "9223372036854775808", "18446744073709551616", "1e308"];

const seedText = pool(200, (random) => textOf(randomDocument(random), false));

export const json: Target = { share: 10, make, check };

function make(random: Random): string | Uint8Array {
  const text = random.pick([
    () => seedText(random),
    () => seedText(random),
    () => `[${random.pick(["", "-"])}${random.pick(NUMBERS)}]`,
    () => `${random.text(1 + random.below(12), "123456789")}.${random.text(9, "0123456789")}`,
    () => `{"a":"${random.text(3, WORDS.slice(-22))}","a":{"b":1},"\\u0061":[2]}`,
  ])();
  if (random.chance(0.002)) {
    const depth = MAX_DEPTH + 1 - random.below(4);
    return "[".repeat(depth) + text + "]".repeat(depth);
  }
  if (random.chance(0.15)) return mutateBytes(random, utf8(text));
  const mutated = mutateText(random, text, WORDS);
  return random.chance(0.5) ? mutated : utf8(mutated);
}

function check(input: string | Uint8Array, random: Random): Verdict {
  const format = random.chance(0.01) ? "dense" : "classic";
  const options = { format, keyOrder: random.pick(["sorted", "source"] as const) } as const;
  const file = attempt(() => encodeJsonText(input, options));
  const expected = parse(input);
  if (failed(file)) {
    const isTooDeep = file.code === "LIMIT" &&
      (expected === undefined || depthOf(textIn(input)) > MAX_DEPTH);
    const isMalformed = expected === undefined && /line \d+, column \d+/.test(file.message);
    if (isTooDeep || isMalformed) return "refused";
    throw new Error("The text was refused for the wrong reason", { cause: file });
  }
  if (expected === undefined) throw new Error("The text was accepted, but it is not JSON");
  expectSame("decodeJson", show(asParsed(decodeJson(file))), show(expected));
  const text = decodeJsonText(file);
  expectSame("decodeJsonText", show(parseJson(text)), show(expected));
  expectSame("a second encoding", show(encodeJsonText(text, options)), show(file));
  return "sound";
}

function textIn(input: string | Uint8Array): string {
  if (typeof input === "string") return input.replace(/^\ufeff/, "");
  return new TextDecoder("utf-8", { fatal: true }).decode(input);
}

function parse(input: string | Uint8Array): unknown {
  try {
    return parseJson(textIn(input));
  } catch {
    return undefined;
  }
}
