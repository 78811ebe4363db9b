// Paths, against a walk through the document's value.

import { encodeJson, JsonDocument } from "../../../json/mod.ts";
import { pathText, placesIn, randomDocument, type Steps } from "../../../tests/json/support.ts";
import { FORMATS } from "../../../tests/support/model.ts";
import { Random } from "../../../tests/support/random.ts";
import { mutateText } from "../inputs/mutate.ts";
import { pool } from "../inputs/seeds.ts";
import { ask, expectSame, show } from "../outcome.ts";
import type { Target } from "../target.ts";

const WORDS = [...'.[]"\\a07-\x01\0é', "\ud83d", "[0]", "[01]", "[99999999999]", '["', '"]', "\\u"];
const STEP = /\.(?<name>[^.[]+)|\[(?<index>0|[1-9]\d*)\]|\[(?<quoted>"(?:\\.|[^"\\])*")\]/gsy;

const sample = pool(48, (random, n) => {
  const value = n % 8 === 0 ? { "a.b": 1, "a[0]": 2, a: 3, "": 4, 7: 5 } : randomDocument(random);
  const doc = JsonDocument.open(encodeJson(value, { format: random.pick(FORMATS) }));
  return { value, doc, paths: Array.from(placesIn(value), ([steps]) => pathText(steps)) };
});

/** The first character of an input chooses the document, and the rest is the path. */
const sampleFor = (input: string): ReturnType<typeof sample> =>
  sample(new Random(input.charCodeAt(0)));

export const path: Target<string> = {
  share: 5,
  make(random) {
    const choice = String.fromCharCode(0x21 + random.below(90));
    const text = random.pick(sampleFor(choice).paths);
    return choice + (random.chance(0.1) ? text : mutateText(random, text, WORDS));
  },
  check(input) {
    const { value, doc } = sampleFor(input);
    const text = input.slice(1);
    const steps = parse(text);
    const found = steps?.reduce(childOf, value);
    expectSame("get", ask(doc, ["get", text]), steps ? show([found]) : "[JSON_SYNTAX]");
    expectSame("has", ask(doc, ["has", text]), `[${steps ? found !== undefined : "JSON_SYNTAX"}]`);
    return steps === undefined ? "refused" : "sound";
  },
};

function parse(text: string): Steps | undefined {
  const dotted = /^(?:\[|$)/.test(text) ? text : `.${text}`;
  const matches = [...dotted.matchAll(STEP)];
  if (matches.map(([step]) => step).join("") !== dotted) return undefined;
  try {
    return matches.map(({ groups: { name, index, quoted } = {} }) =>
      name ?? (index ? Number(index) : JSON.parse(quoted))
    );
  } catch {
    return undefined;
  }
}

function childOf(parent: unknown, step: string | number): unknown {
  const isContainer = typeof parent === "object" && parent !== null;
  const fits = isContainer && Array.isArray(parent) === (typeof step === "number");
  return fits && Object.hasOwn(parent, step) ? Reflect.get(parent, step) : undefined;
}
