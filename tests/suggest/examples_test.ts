import { assertEquals } from "@std/assert";
import { encodeSuggestions } from "../../suggest/mod.ts";
import { ROOT } from "../../tools/project.ts";
import { succeed } from "../support/programs.ts";

const example = async (name, ...args) =>
  (await succeed(["deno", "run", "--allow-read", `examples/${name}.ts`, ...args], { cwd: ROOT }))
    .split("\n");

Deno.test("the spell checker names unknown words, whole, and their likeliest corrections", async () => {
  const words = ["the", "brown", "brawn", "fox", "isn't", "quick", "café", "नमस्ते", "สวัสดี"];
  const items = words.map((text, i) => ({ text, weight: -i }));
  const path = await Deno.makeTempFile({ suffix: ".trp" });
  try {
    await Deno.writeFile(path, encodeSuggestions(items, { words: false }));
    const text = "Teh Quick brwon fox isn’t zzzzzz. नमस्ते สวัสดี cafe\u0301, नमसते cafe";
    assertEquals(await example("spell_check", path, text), [
      "Teh: the",
      "brwon: brown, brawn",
      "zzzzzz: no suggestions",
      "नमसते: नमस्ते",
      "cafe: café",
    ]);
  } finally {
    await Deno.remove(path);
  }
});

Deno.test("autocomplete ranks a prefix, knows symbols, and forgives a slip", async () => {
  assertEquals(await example("autocomplete", "ne"), [
    "Neon (Ne)",
    "Neodymium (Nd)",
    "Neptunium (Np)",
  ]);
  assertEquals(await example("autocomplete", "Au"), ["Gold (Au)"]);
  assertEquals(await example("autocomplete", "pltuon"), ["Plutonium (Pu)"]);
});
