// Classic files written field by field. A wrong field then moves no other, as a flipped bit would,
// and the file can take any of the liberties that the format allows.

import { CONTROL_COUNT, END } from "../../../core/classic/layout.ts";
import * as tags from "../../../core/tags.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import type { Random } from "../../../tests/support/random.ts";
import { varint } from "../forge/bytes.ts";
import {
  alphabetOf,
  type ClassicDraft,
  type Field,
  leastBps,
  trieOf,
  type ValueDraft,
} from "../forge/classic.ts";
import { edgeNumber, mutateList } from "./mutate.ts";
import { modelEntries } from "./seeds.ts";

/** A sound file with so many of its fields made wrong. */
export function classicDraft(random: Random, edits: number): ClassicDraft {
  const keys = modelEntries(random, random.below(14)).map(([key]) => utf8(key));
  let values = random.chance(0.7) ? keys.map(() => valueDraft(random)) : undefined;
  let trie = trieOf(keys, (i) => values !== undefined && values[i][0] !== tags.NULL);
  for (; edits > 0; edits--) {
    if (values && random.chance(0.3)) values = mutateList(random, values, () => wrongValue(random));
    else trie = mutateTrie(random, trie);
  }
  const alphabet = random.shuffle(alphabetOf(trie));
  const bps = Math.min(8, leastBps(alphabet) + random.below(4));
  // A control may have any code that is no key byte's.
  const free = [...new Array(2 ** bps).keys()].toSpliced(CONTROL_COUNT, alphabet.length);
  const controls = random.shuffle(free).slice(0, CONTROL_COUNT);
  return { keys: keys.length, trie, values, alphabet, bps, controls, minor: random.below(3) };
}

function mutateTrie(random: Random, fields: Field[]): Field[] {
  const at = random.below(fields.length);
  const field = fields[at];
  if (Array.isArray(field)) return fields.with(at, mutateTrie(random, field));
  const number = (): Field => anyVarint(random, field instanceof Uint8Array ? field[0] : 0);
  if (field instanceof Uint8Array && random.chance(0.7)) return fields.with(at, number());
  return mutateList(random, fields, () =>
    random.pick([
      END + random.below(CONTROL_COUNT),
      random.pick([0, 0x61, 0x62, 0x80, 0xff]),
      number(),
      fields.slice(at, at + random.below(4)),
    ]));
}

function anyVarint(random: Random, near: number): Uint8Array {
  return varint(edgeNumber(random, near, random.pick([4, 66])), random.pick([1, 1, 2, 10, 11]));
}

function valueDraft(random: Random): ValueDraft {
  const text = utf8(random.text(random.below(4), "aé"));
  const integer = varint(edgeNumber(random, 0, 63), random.pick([1, 1, 10]));
  return random.pick<ValueDraft>([
    [tags.NULL],
    [tags.BOOL, random.bytes(1)],
    [random.pick([tags.INT, tags.UINT]), integer],
    [tags.FLOAT32, random.bytes(4)],
    [tags.FLOAT64, random.bytes(8)],
    [random.pick([tags.STRING, tags.BLOB]), varint(text.length, 1 + random.below(2)), text],
  ]);
}

function wrongValue(random: Random): ValueDraft {
  const [tag, payload, aligned] = valueDraft(random);
  return random.pick<ValueDraft>([
    [random.below(16), payload, aligned],
    [tag, anyVarint(random, aligned?.length ?? 0), aligned],
    [tags.STRING, varint(2), random.bytes(2)],
  ]);
}
