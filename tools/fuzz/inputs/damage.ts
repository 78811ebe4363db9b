// Damages one section of a sound file, then repairs the lengths and checksums that would give it away.

import { Dict } from "../../../core/mod.ts";
import { openStore } from "../../../core/open.ts";
import { detectFormat } from "../../../core/signature.ts";
import type { Random } from "../../../tests/support/random.ts";
import { join } from "../forge/bytes.ts";
import { FIELD_AT, sealClassic } from "../forge/classic.ts";
import { denseFile, type DenseParts, partsOf, sealHead } from "../forge/dense.ts";
import { edgeNumber, mutateBytes, mutateList } from "./mutate.ts";

/** The share of files that are left unrepaired, as a disk or a network would leave them. */
const UNREPAIRED = 0.03;

export function damage(random: Random, file: Uint8Array): Uint8Array {
  if (random.chance(UNREPAIRED)) return mutateBytes(random, file);
  if (detectFormat(file) === "classic") return damageClassic(random, file);
  if (!random.chance(0.05)) return denseFile(damageParts(random, partsOf(file)));
  const [head] = openStore(file, { verify: false }).info.sections;
  return sealHead(
    join(mutateBytes(random, file.subarray(0, head.bytes)), file.subarray(head.bytes)),
  );
}

export function damageParts(random: Random, parts: DenseParts): DenseParts {
  const { keys, sections } = parts;
  if (sections.length === 0 || random.chance(0.08)) {
    const stray = (): [number, Uint8Array] => [random.below(12), random.bytes(random.below(9))];
    return {
      ...parts,
      ...random.pick<Partial<DenseParts>>([
        { keys: edgeNumber(random, Number(keys), 54) },
        { keys: edgeNumber(random, Number(keys), 12) },
        { sections: mutateList(random, sections, stray) },
        { flags: random.below(3), minor: random.below(256) },
        { pageShift: 9 + random.below(23) },
      ]),
    };
  }
  const at = random.below(sections.length);
  const [id, bytes] = sections[at];
  return { ...parts, sections: sections.with(at, [id, mutateBytes(random, bytes)]) };
}

function damageClassic(random: Random, file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset);
  const names = Object.keys(FIELD_AT) as (keyof typeof FIELD_AT)[];
  const [, ...ends] = names;
  if (random.chance(0.08)) {
    const name = random.pick(names);
    const value = edgeNumber(random, view.getUint32(FIELD_AT[name]), 32);
    return sealClassic(file.slice(), { [name]: value });
  }
  const { sections, hasValues } = Dict.open(file, { verify: false }).info;
  const number = random.pick([0, 1, 2, 2, 2, 2, 2, ...hasValues ? [3, 3, 3] : []]);
  const { offset, bytes } = sections[number];
  const part = mutateBytes(random, file.subarray(offset, offset + bytes));
  const damaged = join(file.subarray(0, offset), part, file.subarray(offset + bytes));
  const moved = number === 0 ? [] : ends.slice(number - 1);
  const shift = 8 * (part.length - bytes);
  return sealClassic(
    damaged,
    Object.fromEntries(moved.map((name) => [name, view.getUint32(FIELD_AT[name]) + shift])),
  );
}
