// A build that cannot finish leaves the old output, and nothing else, in either folder.

import { assertEquals, assertMatch } from "@std/assert";
import { encode } from "../../core/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";
import { HOST } from "./hosted.ts";
import { COMMAND, IS_WINDOWS, namesIn, save, testInFolder } from "./support.ts";

const FLAGS = ["--format", "dense", "--memory", "1M", "--tmp", "spill", "-o", "out/old.trp"];

/** Some megabytes of records, which no sorting makes much smaller. */
function records() {
  const random = new Random(1);
  const text = () => random.text(40, "abcdefghijklmnopqrstuvwxyz");
  return Array.from({ length: 30_000 }, () => `{"key":"${text()}","value":["${text()}"]}\n`).join(
    "",
  );
}

function start(folder: string, [program, ...args]: string[]) {
  for (const name of ["spill", "out"]) Deno.mkdirSync(`${folder}/${name}`, { recursive: true });
  save(folder, "out/old.trp", "old");
  const streams = { stdin: "piped", stdout: "null", stderr: "piped" } as const;
  return new Deno.Command(program, { args, cwd: folder, ...streams }).spawn();
}

function assertUntouched(folder: string) {
  assertEquals([namesIn(`${folder}/spill`), namesIn(`${folder}/out`)], [[], ["old.trp"]]);
  assertEquals(Deno.readTextFileSync(`${folder}/out/old.trp`), "old");
}

for (const words of ["encode - --from jsonl", "patch a.trp -"]) {
  const [name] = words.split(" ");

  testInFolder(`Ctrl-C stops ${name} after it has spilled, and nothing is left`, async (folder) => {
    save(folder, "a.trp", encode({ a: 1 }));
    const child = start(folder, [...COMMAND, ...words.split(" "), ...FLAGS]);
    // A pipe holds far less than this, so the command has read nearly all of it, and waits for more.
    const input = child.stdin.getWriter();
    await input.write(utf8(records()));
    child.kill("SIGINT");
    assertEquals((await child.output()).code, 130);
    await input.abort();
    assertUntouched(folder);
  }, IS_WINDOWS);

  testInFolder(
    `a full disk stops ${name} with the way out, and nothing is left`,
    async (folder) => {
      save(folder, "a.trp", encode({ a: 1 }));
      save(folder, "in", records());
      // A limit on the size of files fails a write as a full disk does. Deno's cache is a file too.
      const command = HOST ? COMMAND : COMMAND.toSpliced(2, 0, "--no-code-cache");
      const script = 'ulimit -f 2000 && exec "$@" < in';
      const child = start(folder, [
        "sh",
        "-c",
        script,
        "sh",
        ...command,
        ...words.split(" "),
        ...FLAGS,
      ]);
      await child.stdin.close();
      const { code, stderr } = await child.output();
      assertMatch(
        new TextDecoder().decode(stderr),
        /^trp: Cannot keep temporary files in .*spill: .*too large.*--tmp\n$/,
      );
      assertEquals(code, 2);
      assertUntouched(folder);
    },
    IS_WINDOWS,
  );
}
