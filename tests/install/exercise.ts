// What every installed form of the command must be able to do.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { COMMANDS } from "../../cli/registry.ts";
import { succeed } from "../support/programs.ts";

/** Once `exercise` has saved its input, this is sure to start a worker thread. */
export const THREADED = "encode words.txt --format dense --threads 2 -o words.trp";

const WORDS = Array.from({ length: 100_000 }, (_, i) => `https://example.com/items/${i * 7919}\n`);

/** Packs files in `options.cwd`, on threads too, looks keys up, and loads every command. */
export async function exercise(command: string[], options: Deno.CommandOptions) {
  const trp = (words: string) => succeed([...command, ...words.split(" ")], options);
  const save = (name: string, text: string) =>
    Deno.writeTextFileSync(`${options.cwd}/${name}`, text);

  save("towns.csv", 'town,county\nLeeds,"Yorkshire, West"\n');
  await trp("encode towns.csv --format dense -o towns.trp");
  assertMatch(await trp("info towns.trp"), /^Layout: +dense$/m);
  assertEquals(await trp("get towns.trp Leeds --json"), '"Yorkshire, West"');

  save("doc.json", '{"a":{"b":[7]}}');
  await trp("encode doc.json -o doc.trp");
  assertEquals(await trp("get doc.trp a.b[0] --json"), "7");

  save("words.txt", WORDS.join(""));
  await trp(THREADED);
  assertMatch(await trp("validate words.trp"), /valid \(100000 keys/);

  assertMatch(await trp("version"), /^trp \d/);
  for (const name of Object.keys(COMMANDS)) {
    assertStringIncludes(await trp(`help ${name}`), `Usage: trp ${name} `);
  }
}
