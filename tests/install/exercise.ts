// What every installed form of the command must be able to do.

import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { COMMANDS } from "../../cli/registry.ts";
import { succeed } from "../support/programs.ts";
import { Random } from "../support/random.ts";

/** Once `exercise` has saved its input, this is sure to start a worker thread. */
export const THREADED = "encode words.txt --format dense --threads 2 -o words.trp";

/** Keys that share little, since it is what each adds to the one before that fills a thread's jobs. */
const random = new Random(1);
const WORDS = Array.from({ length: 50_000 }, () => random.text(60, "0123456789abcdef") + "\n");

/** Packs files in `options.cwd`, on threads too, looks keys and rows up, and loads every command. */
export async function exercise(command: string[], options: Deno.CommandOptions) {
  const trp = (words: string) => succeed([...command, ...words.split(" ")], options);
  const save = (name: string, text: string) =>
    Deno.writeTextFileSync(`${options.cwd}/${name}`, text);

  save("towns.csv", 'town,county\nLeeds,"Yorkshire, West"\n');
  await trp("encode towns.csv --format dense -o towns.trp");
  assertMatch(await trp("info towns.trp"), /^Layout: +dense$/m);
  assertEquals(await trp("get towns.trp Leeds --json"), '"Yorkshire, West"');

  await trp("encode towns.csv --table --key town -o rows.trp");
  assertEquals(await trp("query rows.trp --where county*=West --select town"), "town\nLeeds");
  assertEquals(await trp("diff rows.trp rows.trp"), "");

  save("doc.json", '{"a":{"b":[7]}}');
  await trp("encode doc.json -o doc.trp");
  assertEquals(await trp("get doc.trp a.b[0] --json"), "7");

  save("words.txt", WORDS.join(""));
  await trp(THREADED);
  assertMatch(await trp("validate words.trp"), /valid \(50000 keys/);

  assertMatch(await trp("version"), /^trp \d/);
  await Promise.all(
    Object.keys(COMMANDS).map(async (name) => {
      assertStringIncludes(await trp(`help ${name}`), `Usage: trp ${name} `);
    }),
  );
}
