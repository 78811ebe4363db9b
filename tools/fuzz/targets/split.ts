// The index of a split file, which must never lead a reader out of its folder or to a wrong answer.

import { crc32 } from "../../../bitstream/mod.ts";
import { encode } from "../../../core/mod.ts";
import { RemoteDict } from "../../../edge/mod.ts";
import { indexText, type Part } from "../../../edge/split/index.ts";
import { Random } from "../../../tests/support/random.ts";
import { mutateList, mutateText } from "../inputs/mutate.ts";
import { allowed, expectSame, failed, show } from "../outcome.ts";
import type { Target, Verdict } from "../target.ts";

const FOLDER = "http://localhost/words/";
const KEYS = 400;
const PART_BYTES = 9000;
const WORDS = [
  ...'0189-.e,:[]{}" /\\%?#',
  ...["..", "../", "//", "https:", "\\u002f", "\\u0000", "null", "1e99", "4294967296", '"parts":'],
];

interface Sample {
  readonly parts: Part[];
  readonly files: ReadonlyMap<string, Uint8Array<ArrayBuffer>>;
}

let sample: Sample | undefined;

export const split: Target<string> = { share: 1, make, check };

function valueOf(key: number): Uint8Array {
  return new Random(key).bytes(200);
}

function makeSample(): Sample {
  const entries = Array.from({ length: KEYS }, (_, key) => [`${key}`, valueOf(key)] as const);
  const file = encode(entries, { format: "dense" });
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  const parts: Part[] = [];
  for (let start = 0; start < file.length; start += PART_BYTES) {
    const [name, bytes] = [`${start}.bin`, file.slice(start, start + PART_BYTES)];
    files.set(name, bytes);
    parts.push({ name, start, end: start + bytes.length, checksum: crc32(bytes) });
  }
  return { parts, files };
}

function make(random: Random): string {
  const { parts } = sample ??= makeSample();
  // The same index as another tool might save it.
  if (random.chance(0.1)) {
    return JSON.stringify(JSON.parse(indexText(parts)), null, random.below(4));
  }
  if (random.chance(0.7)) return mutateText(random, indexText(parts), WORDS);
  // Sound parts in a wrong list, with a total that fits it.
  let end = 0;
  const listed = mutateList(random, parts, () => random.pick(parts));
  return indexText(
    listed.map((part) => ({ ...part, start: end, end: end += part.end - part.start })),
  );
}

async function check(index: string, random: Random): Promise<Verdict> {
  const { files } = sample ??= makeSample();
  const strays: string[] = [];
  const fetch = (url: string): Promise<Response> => {
    const name = url.slice(FOLDER.length);
    if (!url.startsWith(FOLDER) || !/^[\w.-]+$/.test(name)) strays.push(url);
    const body = name === "index.json" ? index : files.get(name);
    return Promise.resolve(new Response(body, { status: body === undefined ? 404 : 200 }));
  };
  const remote = await RemoteDict.open(`${FOLDER}index.json`, { fetch }).catch(allowed);
  const keys = Array.from({ length: 20 }, () => random.below(KEYS));
  const values = failed(remote) ? remote : await remote.getMany(keys.map(String)).catch(allowed);
  if (strays.length > 0) throw new Error(`It asked for ${strays[0]}`);
  if (failed(values)) return failed(remote) && remote.code !== "REMOTE" ? "refused" : "damaged";
  expectSame("getMany", show(values), show(keys.map(valueOf)));
  return "sound";
}
