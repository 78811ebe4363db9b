import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { replaceFile } from "../../cli/io/atomic_file.ts";
import { Progress } from "../../cli/io/progress.ts";
import { TemporaryFile } from "../../cli/io/temporary.ts";
import { writeAll } from "../../cli/io/write_all.ts";
import { main } from "../../cli/main.ts";
import { Shell } from "../../cli/shell.ts";
import { encode, encodeKeys } from "../../core/mod.ts";
import { encodeJsonText } from "../../json/mod.ts";
import { Random } from "../support/random.ts";
import { fails, IS_WINDOWS, namesIn, ok, save, testInFolder, trp } from "./support.ts";

const HOSTILE = "\x1b]0;x\x07\r\x7f\x9b2J\u202e";
// deno-lint-ignore no-control-regex
const RAW_CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]/;

testInFolder("no control character reaches a terminal", async (folder) => {
  const path = save(folder, IS_WINDOWS ? "a" : HOSTILE, encode({ [HOSTILE]: HOSTILE }));
  const nested = save(folder, "b", encodeJsonText(JSON.stringify({ a: { [HOSTILE]: [HOSTILE] } })));
  const reading = [["info"], ["validate"], ["list"], ["match", "*"], ["search", HOSTILE]]
    .concat([["search", `x${HOSTILE}`], ["fuzzy", HOSTILE], ["get", HOSTILE], ["get", "a"]])
    .concat([["get", HOSTILE, HOSTILE], ["get", `x${HOSTILE}`]]);
  const lines = [...reading, ...reading.map((words) => [...words, "--json"])]
    .concat(["json", "jsonl", "csv", "tsv", "lines"].map((kind) => ["decode", "--to", kind]))
    .concat([["list", `--${HOSTILE}`], [HOSTILE]]);
  for (const [name, ...rest] of lines) {
    for (const file of [path, nested]) {
      const { out, err } = await trp([name, file, ...rest], { terminal: true });
      assertEquals(RAW_CONTROL.exec(out + err), null, `${name} ${JSON.stringify(rest)}`);
    }
  }
  const { out } = await trp(["decode", path], { terminal: true });
  assertEquals(JSON.parse(out), { [HOSTILE]: HOSTILE });
});

Deno.test("a binary file is not written to a terminal", async () => {
  for (const words of ["encode -", "encode - -o -", "encode - -o /dev/stdout", "merge -"]) {
    const { code, out, err } = await trp(words, { input: "{}", terminal: true });
    assertEquals([code, out], [1, ""]);
    assertMatch(err, /terminal: use -o/);
  }
});

Deno.test("colour needs a terminal, and yields to NO_COLOR", async () => {
  const input = encode({ a: "b" });
  for (const [terminal, color] of [[true, true], [true, false], [false, true]]) {
    const { out } = await trp("get - a", { input, terminal, color });
    assertEquals(out.includes("\x1b[32mstring\x1b[0m"), terminal && color);
    assertEquals(out.includes("\x1b"), terminal && color);
  }
});

function sinkOf(write: (text: string) => void, terminal = false) {
  return {
    isTerminal: () => terminal,
    // A pipe may take only a part.
    writeSync: (bytes: Uint8Array) => (write(String.fromCharCode(bytes[0])), 1),
  };
}

Deno.test("a closed pipe ends quietly, and any other failure to write is reported", async () => {
  const cases: [Error, number, string][] = [
    [Object.assign(new Error("Broken pipe"), { code: "EPIPE" }), 0, ""],
    [new Error("No space left (os error 28)"), 2, "trp: standard output: No space left\n"],
  ];
  for (const [error, expectedCode, expectedNote] of cases) {
    for (const command of ["list", "decode", "merge", "info"]) {
      let note = "";
      const code = await main([command, "-"], {
        stdin: { readable: ReadableStream.from([encodeKeys(["a"])]) },
        stdout: sinkOf(() => {
          throw error;
        }),
        stderr: sinkOf((text) => note += text),
        noColor: true,
      });
      assertEquals([code, note], [expectedCode, expectedNote]);
    }
  }
});

Deno.test("progress shows on a terminal once work has lasted, and is wiped by a message", () => {
  for (const terminal of [true, false]) {
    let shown = "";
    let now = 0;
    const stderr = sinkOf((text) => shown += text, terminal);
    const stdin = { readable: new ReadableStream() };
    const shell = new Shell({ stdin, stdout: sinkOf(() => {}), stderr, noColor: true });
    const progress = new Progress(shell, () => now);
    progress.show("Reading", 1, 4);
    now = 1000;
    progress.show("Reading", 2, 4);
    progress.show("Reading", 3, 4);
    shell.note("done");
    const lines = shown.replace(/ [^ ]+ /, " BAR ").split("\r\x1b[K");
    assertEquals(lines, terminal ? ["", "Reading BAR 50%, 1 B/s, 2 s left", "done\n"] : ["done\n"]);
  }
});

Deno.test("progress gives each stage its own rate and time left", () => {
  const lines: string[] = [];
  let now = 0;
  const progress = new Progress({ status: (line) => lines.push(line) } as Shell, () => now);
  const at = (seconds: number, ...report: Parameters<Progress["show"]>) => {
    now = seconds * 1000;
    progress.show(...report);
  };
  at(0, "Reading", 0, undefined);
  at(2, "Reading", 25e6, undefined);
  at(3, "Sorting", 1e6, 901e6, "keys");
  at(5, "Sorting", 4e6, 901e6, "keys");
  at(6, "Encoding", 0, 1);
  at(96, "Encoding", 0.01, 1);
  assertEquals(lines.map((line) => line.replace(/[█░]{20} /, "")), [
    "Reading 25.0 MB, 12.5 MB/s",
    "Sorting 0%",
    "Sorting 0%, 1.5M keys/s, 10 min left",
    "Encoding 0%",
    "Encoding 1%, 2 h 29 min left",
  ]);
});

testInFolder(
  "a file is written from chunks as they come, which may share a buffer",
  async (folder) => {
    async function* chunks(failure?: Error) {
      const buffer = new Uint8Array(2);
      for (const byte of [0x61, 0x62]) yield await Promise.resolve(buffer.fill(byte));
      yield "é";
      if (failure) throw failure;
    }
    await replaceFile(`${folder}/a`, chunks());
    await assertRejects(() => replaceFile(`${folder}/a`, chunks(new RangeError())), RangeError);
    assertEquals([namesIn(folder), Deno.readTextFileSync(`${folder}/a`)], [["a"], "aabbé"]);
  },
);

testInFolder("a temporary file has no name, and reads back what was written", (folder) => {
  using file = new TemporaryFile(folder);
  assertEquals(namesIn(folder), []);
  file.write(Uint8Array.of(1, 2, 3), 0);
  file.write(Uint8Array.of(4), 3);
  file.write(Uint8Array.of(9), 1);
  const read = new Uint8Array(5);
  assertEquals([file.read(read, 1), read], [3, Uint8Array.of(9, 3, 4, 0, 0)]);
  assertThrows(() => new TemporaryFile(`${folder}/no`), Error, "No such file or directory; name");
}, IS_WINDOWS);

Deno.test("text longer than its buffer is written whole, wherever a character falls", () => {
  for (const lead of ["", "a", "ab", "abc"]) {
    const text = lead + "😀".repeat(150_000);
    const parts: Uint8Array<ArrayBuffer>[] = [];
    writeAll(text, (bytes) => (parts.push(bytes.slice(0, 99_999)), parts.at(-1)!.length));
    const decoder = new TextDecoder();
    assert(parts.map((part) => decoder.decode(part, { stream: true })).join("") === text);
  }
});

Deno.test("one line hints at the other formats, if none was named and the file is large", async () => {
  const large = new Random(1).text(200_000, "abcdefghijklmnopqrstuvwxyz\n");
  const hints = async (input: string, flags = "") =>
    (await ok(`encode - --from lines${flags}`, input)).err.match(/--format dense.*--table/g)
      ?.length;
  assertEquals(await hints(large), 1);
  assertEquals(await hints(large.slice(0, 70_000)), undefined);
  assertEquals(await hints(large, " --format classic"), undefined);
});

testInFolder("a failure leaves the old file as it was, and nothing else", async (folder) => {
  const path = save(folder, "old", "old");
  await fails(2, ["encode", "-", "-o", path], /line 1/, "{");
  const late = encodeKeys([...Array.from({ length: 20_000 }, (_, i) => `key${i}`), "z\nz"]);
  await fails(2, ["decode", "-", "--to", "lines", "-o", path], /line break/, late);
  await fails(2, ["encode", "-", "-o", folder], /Cannot write file/, "{}");
  await fails(2, ["encode", "-", "-o", `${folder}/no/a`], /no\/a: Cannot write file/, "{}");
  assertEquals([namesIn(folder), Deno.readTextFileSync(path)], [["old"], "old"]);
});

testInFolder("a replaced file keeps its mode, and a new one gets the usual", async (folder) => {
  const modeOf = (path: string) => Deno.statSync(path).mode! & 0o777;
  const path = save(folder, "old", "old");
  await replaceFile(`${folder}/new`, ["new"]);
  assertEquals(modeOf(`${folder}/new`), modeOf(path));
  Deno.chmodSync(path, 0o760);
  await replaceFile(path, ["new"]);
  assertEquals([modeOf(path), Deno.readTextFileSync(path)], [0o760, "new"]);
}, IS_WINDOWS);

testInFolder("a link is written through, even one that leads nowhere yet", async (folder) => {
  Deno.mkdirSync(`${folder}/in`);
  Deno.symlinkSync("in/next", `${folder}/link`);
  Deno.symlinkSync("../target", `${folder}/in/next`);
  for (const text of ["first", "second"]) {
    await replaceFile(`${folder}/link`, [text]);
    assertEquals(Deno.readTextFileSync(`${folder}/target`), text);
    assert(Deno.lstatSync(`${folder}/link`).isSymlink);
  }
  Deno.symlinkSync("loop", `${folder}/loop`);
  await assertRejects(() => replaceFile(`${folder}/loop`, [""]), Error, "Cannot write file");
  assertEquals(namesIn(folder), ["in", "link", "loop", "target"]);
}, IS_WINDOWS);

Deno.test(
  "/dev/stdout is standard output, and /dev/null stays",
  { ignore: IS_WINDOWS },
  async () => {
    assertEquals((await ok("encode /dev/stdin -o /dev/stdout", "[]")).bytes, encodeJsonText("[]"));
    assertEquals((await ok("encode - -o /dev/null", "[]")).out, "");
    assert(Deno.statSync("/dev/null").isCharDevice);
  },
);

Deno.test("on a terminal, a list lines up after wide characters", async () => {
  const input = encodeKeys([
    "abcd",
    "日本",
    "한글",
    "😀Ａ",
    "e\u0301ｶ🇫🇷",
    "￥",
    "\u1112\u1161\u11ab",
  ]);
  const gaps = async (terminal: boolean) =>
    (await trp("list -", { input, terminal })).out.match(/ +(?=null +null)/g)!.map((s) => s.length);
  assertEquals(await gaps(true), [17, 17, 19, 17, 17, 19, 17]);
  assertEquals(await gaps(false), [17, 17, 18, 19, 19, 20, 19]);
});
