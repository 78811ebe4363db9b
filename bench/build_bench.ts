import { encode, encodeKeys } from "../mod.ts";
import { Random } from "../tests/support/random.ts";
import { FORMATS } from "./harness/formats.ts";
import { uuids, words } from "./harness/generated.ts";

const sorted = words(20_000);
const numbered = sorted.map((word, line): [string, number] => [word, line]);
const keySets = {
  "20,000 sorted words": sorted,
  "20,000 shuffled words": new Random(1).shuffle([...sorted]),
  "5,000 UUIDs": uuids(5000),
};

for (const [name, keys] of Object.entries(keySets)) {
  const group = `encodeKeys: ${name}`;
  Deno.bench("Set", { group, baseline: true }, () => void new Set(keys));
  for (const format of FORMATS) {
    Deno.bench(format, { group }, () => void encodeKeys(keys, { format }));
  }
}

const group = "encode: 20,000 words with integers";
Deno.bench("Map", { group, baseline: true }, () => void new Map(numbered));
for (const format of FORMATS) {
  Deno.bench(format, { group }, () => void encode(numbered, { format }));
}
