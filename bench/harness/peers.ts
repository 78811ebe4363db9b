import { exists } from "@std/fs/exists";
import { brotliCompressSync } from "node:zlib";
import { NPM } from "./corpora.ts";
import { CACHE, ifPresent, run, runText } from "./system.ts";

export const DRIVERS = {
  marisa: `${CACHE}/marisa_driver`,
  fst: `${CACHE}/fst/target/release/fst_driver`,
} as const;
export const CSPELL = `${NPM}/cspell-trie-lib/dist/index.js`;
export const RX = `${NPM}/@creationix/rx/dist/index.js`;
/** Written by the set-up: the version of each package that it found. */
export const VERSIONS = `${CACHE}/versions.json`;

export type Driver = keyof typeof DRIVERS;

export interface DriverResult {
  bytes: number;
  buildMs: number;
  lookupNs: number;
}

// Each function below gives `undefined` where its peer is not installed.

export async function runDriver(
  driver: Driver,
  keys: string,
  queries = "/dev/null",
): Promise<DriverResult | undefined> {
  const line = await ifPresent(runText([DRIVERS[driver], keys, queries]));
  return line === undefined ? undefined : JSON.parse(line);
}

/** Without the guide that dawgdic needs to list keys, so its smallest form. */
export async function dawgdicBytes(keys: string, output: string): Promise<number | undefined> {
  const ran = await ifPresent(run(["dawgdic-build", keys, output]));
  return ran && (await Deno.stat(output)).size;
}

export async function gzipBytes(path: string): Promise<number | undefined> {
  return (await ifPresent(run(["gzip", "-9", "--no-name", "--stdout", path])))?.length;
}

/** At the highest quality, 11, which is the default. */
export async function brotliBytes(path: string): Promise<number> {
  return brotliCompressSync(await Deno.readFile(path)).length;
}

/** The smaller of RX's two forms, text and binary. */
export async function rxBytes(path: string): Promise<number | undefined> {
  if (!await exists(RX)) return undefined;
  const { encode, rxbEncode } = await import(RX);
  const value = JSON.parse(await Deno.readTextFile(path));
  return Math.min(encode(value).length, rxbEncode(value).length);
}

export async function describePackages(): Promise<string> {
  const text = await ifPresent(Deno.readTextFile(VERSIONS));
  if (text === undefined) return "No corpora or peers are set up: run `deno task bench:setup`.";
  const versions = Object.entries(JSON.parse(text)).map((entry) => entry.join(" "));
  return `Packages: ${versions.join(", ")}.`;
}
