// Patterns of `select`, against a walk through the document's value.

import { TriePackError } from "../../../bitstream/error.ts";
import { encodeJson, JsonDocument } from "../../../json/mod.ts";
import {
  pathText,
  placesIn,
  randomDocument,
  selectIn,
  sortedNames,
} from "../../../tests/json/support.ts";
import { FORMATS } from "../../../tests/support/model.ts";
import { Random } from "../../../tests/support/random.ts";
import { mutateText } from "../inputs/mutate.ts";
import { pool } from "../inputs/seeds.ts";
import { ask, attempt, expectSame, show } from "../outcome.ts";
import type { Target } from "../target.ts";

const WORDS = [
  ...'.[]"\\*a0\x01é😀',
  "\ud83d",
  ".*",
  "[*]",
  "[*",
  "*]",
  '["*"]',
  "[01]",
  "[]",
  "..",
];
const STEP = /\.(?<name>[^.[]+)|\[(?<index>0|[1-9]\d*|\*)\]|\[(?<quoted>"(?:\\.|[^"\\])*")\]/sy;

const sample = pool(48, (random) => {
  const value = randomDocument(random);
  const doc = JsonDocument.open(encodeJson(value, { format: random.pick(FORMATS) }));
  return { value, doc, paths: Array.from(placesIn(value), ([steps]) => steps) };
});

/** The first character of an input chooses the document, and the rest is the pattern. */
const sampleFor = (input: string): ReturnType<typeof sample> =>
  sample(new Random(input.charCodeAt(0)));

export const pattern: Target<string> = {
  share: 3,
  make(random) {
    const choice = String.fromCharCode(0x21 + random.below(90));
    const steps = random.pick(sampleFor(choice).paths).map((step) =>
      random.chance(0.5) ? step : typeof step === "number" ? -1 : "*"
    );
    const text = pathText(steps).replaceAll("[-1]", "[*]");
    return choice + (random.chance(0.2) ? text : mutateText(random, text, WORDS));
  },
  check(input) {
    const { value, doc } = sampleFor(input);
    const text = input.slice(1);
    const steps = parse(text);
    if (typeof steps !== "number") {
      expectSame("select", ask(doc, ["select", text]), show(selectIn(value, steps, sortedNames)));
      return "sound";
    }
    const error = attempt(() => doc.select(text));
    const found = error instanceof TriePackError
      ? `${error.code} ${/\d+$/.exec(error.message)}`
      : "";
    expectSame("the error", found, `JSON_SYNTAX ${[...text.slice(0, steps)].length + 1}`);
    return "refused";
  },
};

/** The steps as `selectIn` takes them, or the offset of the first that is malformed. */
function parse(text: string): (string | number | null)[] | number {
  // A dot is put before a first name that has none, and is passed over where no name follows it.
  const added = /^[^.[]/.test(text) ? 1 : 0;
  const dotted = added ? `.${text}` : text;
  const steps: (string | number | null)[] = [];
  for (let at = /^\.(?:\[|$)/.test(text) ? 1 : 0; at < dotted.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const { name, index, quoted } = STEP.exec(dotted)?.groups ?? {};
    try {
      if (name !== undefined) steps.push(name === "*" ? null : name);
      else {steps.push(
          index === undefined ? JSON.parse(quoted) : index === "*" ? -1 : Number(index),
        );}
    } catch {
      return at - added;
    }
  }
  return steps;
}
