// Files of both formats read by byte ranges, which must change no answer.

import { Dict } from "../../../core/mod.ts";
import { type ByteSource, RemoteDict, RemoteJsonDocument } from "../../../edge/mod.ts";
import { JsonDocument } from "../../../json/mod.ts";
import type { Random } from "../../../tests/support/random.ts";
import { denseFile, type DenseParts, partsOf, PHRASES } from "../forge/dense.ts";
import { damageParts } from "../inputs/damage.ts";
import { denseDraft } from "../inputs/dense_draft.ts";
import { mutateBytes } from "../inputs/mutate.ts";
import { seedFile, SEEDS } from "../inputs/seeds.ts";
import { allowed, ask, askRemote, attempt, type Call, expectSame, failed } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";
import { damagedFile, dictCalls, expectNoClash } from "./dict.ts";
import { documentCalls } from "./document.ts";
import { Listing } from "./listing.ts";

/** More than the first read takes; a shorter file would come whole and never be read by pages. */
const FILLER_BYTES = 66 << 10;

export const remote: Target<Uint8Array> = { share: 4, make, check };

function make(random: Random): Uint8Array {
  if (random.chance(0.05)) return damagedFile(random, random.pick(["classic", "dense"] as const));
  const parts = random.pick<() => DenseParts>([
    () => denseDraft(random, 1),
    () => partsOf((random.chance(0.3) ? SEEDS.dense.largeJson : SEEDS.dense.json)(random)),
    () => damageParts(random, partsOf(seedFile(random, "dense"))),
    () => damageParts(random, partsOf(SEEDS.dense.json(random))),
    () => damageParts(random, partsOf(SEEDS.dense[random.pick(["odd", "large"] as const)](random))),
  ])();
  // The filler is an optional section, and its length puts the page boundaries anywhere.
  const at = parts.sections.findIndex(([id]) => id === PHRASES) + 1;
  const filler = new Uint8Array(FILLER_BYTES + random.below(1024));
  const sections = parts.sections.toSpliced(at, 0, [0, filler]);
  const file = denseFile({ ...parts, sections, pageShift: random.pick([10, 10, 12, 30]) });
  return random.chance(0.1) ? mutateBytes(random, file) : file;
}

async function check(file: Uint8Array, random: Random): Promise<Verdict> {
  const source: ByteSource = {
    size: random.chance(0.7) ? file.length : undefined,
    read: (start, end) => Promise.resolve(file.subarray(start, end)),
  };
  const options = { cacheBytes: random.pick([0, 4096, 1 << 20]), timeout: Infinity };
  const isDocument = random.chance(0.5);
  const far = await (isDocument ? RemoteJsonDocument : RemoteDict).open(source, options)
    .catch(allowed);
  const near = attempt(() => (isDocument ? JsonDocument : Dict).open(file));
  if (failed(far) && !failed(near)) throw new Error("Only a local open succeeds", { cause: far });
  if (failed(far)) return "refused";

  // With a bad checksum or length there is no local answer, but the pages before it can be read.
  const unchecked = attempt(() => Dict.open(file, { verify: false }));
  let calls: Call[] = [["has", "a"], ["keys"]];
  if (!failed(unchecked)) {
    calls = isDocument ? documentCalls(random, file) : dictCalls(random, new Listing(unchecked));
  }
  const answers = await Promise.all(calls.map((call) => askRemote(far, call)));
  if (failed(near)) return "damaged";
  const isValid = !failed(attempt(() => Dict.open(file).validate()));
  calls.forEach((call, i) =>
    (isValid ? expectSame : expectNoClash)(call, answers[i], ask(near, call))
  );
  return isValid ? "sound" : "damaged";
}
