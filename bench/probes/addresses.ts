// Address to country. Each side gets the same addresses in the form that it takes: four bytes for
// `floor`, and text for mmdb-lib. A third loop gives us the text too, and counts its parsing.

import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { Dict, encode } from "../../mod.ts";
import { Random } from "../../tests/support/random.ts";
import { NPM } from "../harness/corpora.ts";
import { flat } from "../harness/generated.ts";
import { timeLoops } from "../harness/timing.ts";

const QUERIES = 100_000;

interface Country {
  country_code: string;
}

/** The part of mmdb-lib's `Reader` that is used here. */
interface MmdbReader {
  get(address: string): Country | null;
  getWithPrefixLength(address: string): [Country | null, number];
}

export interface AddressTimes {
  ranges: number;
  bytes: number;
  mmdbBytes: number;
  ns: Record<"floor" | "floorOfText" | "mmdb" | "mmdbCached", number>;
}

export function floor({ file }: { file: string }): AddressTimes {
  const { Reader } = createRequire(`${NPM}/`)("mmdb-lib");
  const mmdb = Buffer.from(Deno.readFileSync(file));
  const plain: MmdbReader = new Reader(mmdb);
  const cached: MmdbReader = new Reader(mmdb, { cache: new Map() });
  const ranges = rangesOf(cached);
  const bytes = encode(ranges, { format: "dense" });
  const dict = Dict.open<string | null>(bytes);

  const random = new Random(7);
  const keys = Array.from({ length: QUERIES }, () => random.bytes(4));
  const texts = keys.map((key) => flat(key.join(".")));
  const countries = texts.map((text) => countryOf(cached.get(text)));
  const peerLoop = (reader: MmdbReader) => (): number => {
    let hits = 0;
    for (let i = 0; i < QUERIES; i++) if (countryOf(reader.get(texts[i])) === countries[i]) hits++;
    return hits;
  };
  const parsed = new Uint8Array(4);
  const ns = timeLoops(QUERIES, {
    floor() {
      let hits = 0;
      for (let i = 0; i < QUERIES; i++) if (dict.floor(keys[i])![1] === countries[i]) hits++;
      return hits;
    },
    floorOfText() {
      let hits = 0;
      for (let i = 0; i < QUERIES; i++) {
        if (dict.floor(parse(texts[i], parsed))![1] === countries[i]) hits++;
      }
      return hits;
    },
    mmdb: peerLoop(plain),
    mmdbCached: peerLoop(cached),
  });
  return { ranges: ranges.length, bytes: bytes.length, mmdbBytes: mmdb.length, ns };
}

/** The first address of each run that has one country, or none. */
export function rangesOf(reader: MmdbReader): [Uint8Array, string | null][] {
  const ranges: [Uint8Array, string | null][] = [];
  for (let address = 0; address < 2 ** 32;) {
    const key = Uint8Array.of(address >>> 24, address >>> 16, address >>> 8, address);
    const [record, bits] = reader.getWithPrefixLength(key.join("."));
    if (countryOf(record) !== ranges.at(-1)?.[1]) ranges.push([key, countryOf(record)]);
    address += 2 ** (32 - bits);
  }
  return ranges;
}

function countryOf(record: Country | null): string | null {
  return record && record.country_code;
}

function parse(text: string, into: Uint8Array): Uint8Array {
  let part = 0;
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit === 0x2e) part++;
    into[part] = value = unit === 0x2e ? 0 : value * 10 + unit - 0x30;
  }
  return into;
}
