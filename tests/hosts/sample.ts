// One dictionary as a plain file and as a split one, for each host to serve.

import { assertEquals } from "@std/assert";
import { RemoteDict, type RemoteOptions } from "../../edge/mod.ts";
import { splitFiles } from "../edge/host.ts";
import { sample } from "../edge/support.ts";
import { within } from "./server.ts";

export const LAYOUTS = ["words.trp", "split/index.json"];

/** The files of both layouts, and in `holed/` a split file that lacks its last part. */
export async function sampleFiles() {
  const { file } = sample();
  const { files, parts } = await splitFiles(file, 64 << 10);
  const { [parts.at(-1)!.name]: _, ...holed } = files;
  return { "words.trp": file, ...within("split", files), ...within("holed", holed) };
}

/** Opens a URL, looks keys up all over the file, and scans it. */
export async function assertReads(url: string, options?: RemoteOptions) {
  const { keys } = sample();
  const words = await RemoteDict.open(url, options);
  for (let i = keys.length - 1; i > 0; i -= 3000) assertEquals(await words.get(keys[i]), i);
  assertEquals(await Array.fromAsync(words.keys()), keys);
}
