import { assertEquals, assertThrows } from "@std/assert";
import { openStore, run } from "../../core/internal.ts";
import { bytesOf, Workspace } from "../../core/internal_write.ts";
import { openReader } from "../../json/internal.ts";
import { diff, DocumentBuilder, isLongDecimal, merge, Parser } from "../../json/internal_write.ts";
import { decodeJson, decodeJsonText, encodeJsonText } from "../../json/mod.ts";
import { utf8 } from "../support/bytes.ts";
import { Random } from "../support/random.ts";

const LONG = [
  "99999999999999.99",
  "1.123456789012345678",
  "-0.10000000000000002000001",
  "9007199254740993.0",
  "900719925474099.31E+1",
  "1.2345e-323",
  `0.${"3".repeat(200)}`,
];
const NOT_LONG = [
  "0.10000000000000001",
  "0.1000000000000000055511151231257827021181583404541015625",
  "0.100000000000000000000000",
  "-6.56136169999999765E+01",
  "99999999999999.98",
  "5.684341886080802e-14",
  "0.500003814697265625",
  "0.50000381469726562",
  "0.50000381469726563",
  "5e-324",
  "4.9406564584124654e-324",
  "-0.0000000000000000000",
];

const kept = (text: string) => encodeJsonText(text, { keepDigits: true });
const input = (text: string) => ({
  reader: run(openReader(openStore(kept(text), {}))),
  blame: (error: unknown) => error,
});

Deno.test("a long decimal is rounded by default, and keepDigits keeps its text", () => {
  for (const text of LONG) {
    assertEquals(encodeJsonText(text), encodeJsonText(Number(text).toExponential()), text);
    assertEquals(decodeJsonText(kept(`{"a":[${text}]}`)), `{"a":[${text}]}`);
    assertEquals(decodeJson(kept(text)), Number(text));
  }
  assertThrows(() => encodeJsonText("1", { keepDigits: "yes" as never }), TypeError, "keepDigits");
});

Deno.test("a float is no long decimal, to however many digits it is printed", () => {
  for (const text of NOT_LONG) assertEquals(kept(text), encodeJsonText(text), text);
  const random = new Random(5);
  for (let round = 0; round < 2000; round++) {
    const value = (1 + random.below(2 ** 30)) / 7 * 10 ** (random.below(80) - 40);
    const text = value.toExponential(random.below(40));
    assertEquals(isLongDecimal(text), false, text);
    assertEquals(isLongDecimal(value.toExponential(20).replace("e", "00000001e")), true, text);
  }
});

Deno.test("text in chunks reports each long decimal once, and gives the same bytes", async () => {
  const text = `[${[...NOT_LONG, ...LONG]}]`;
  for (const keepDigits of [false, true]) {
    const met: string[] = [];
    const builder = new DocumentBuilder({
      format: "classic",
      keepOrder: false,
      workspace: new Workspace({}),
      onLongDecimal: (text) => met.push(text) > 0 && keepDigits,
    });
    const parser = new Parser(builder.tape, { onValue: () => builder.onValue() });
    for (const byte of utf8(text)) parser.push(Uint8Array.of(byte));
    parser.end();
    assertEquals(bytesOf((await builder.finish()).file), encodeJsonText(text, { keepDigits }));
    assertEquals(met, LONG);
  }
});

Deno.test("diff sees a change in the kept digits, and merge carries them over", async () => {
  const older = input('{"a":1.123456789012345678,"b":[99999999999999.99]}');
  const newer = input('{"a":1.123456789012345679,"b":[99999999999999.98]}');
  assertEquals([...diff(older, newer)].map((change) => "key" in change && change.key), ["a", "b"]);
  const { file } = await merge([older, input('{"c":1}')], "classic", new Workspace({}));
  assertEquals(bytesOf(file), kept('{"a":1.123456789012345678,"b":[99999999999999.99],"c":1}'));
});
