// Whatever surface.json lists is kept for ever. Add to it with care, and never take from it.

import { assertEquals } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { ROOT } from "../../tools/project.ts";
import { succeed } from "../support/programs.ts";
import pinned from "./surface.json" with { type: "json" };

/** A class's or an interface's members, or the strings that a type allows. */
function membersOf({ def }) {
  const members = [...def.properties ?? [], ...def.methods ?? []]
    .filter(({ accessibility }) => accessibility !== "private").map(({ name }) => name);
  const choices = def.tsType?.kind === "union" ? def.tsType.value : [];
  return [...members, ...choices.filter(({ kind }) => kind === "literal").map(({ repr }) => repr)];
}

async function surfaceOf(path) {
  const { nodes } = JSON.parse(await succeed(["deno", "doc", "--json", path], { cwd: ROOT }));
  const exported = Object.values(nodes)[0].symbols
    .filter(({ declarations }) => declarations[0].declarationKind === "export");
  return Object.fromEntries(exported.map(({ name, declarations }) => [
    name,
    [...new Set(declarations.flatMap(membersOf))].sort().join(" "),
  ]));
}

Deno.test("each entry point exports just what is pinned", async () => {
  const { "./bitstream": bitstream, "./core": core, "./json": json } = pinned;
  const expected = { ...pinned, ".": { ...bitstream, ...core, ...json } };
  assertEquals(Object.keys(config.exports).sort(), Object.keys(expected).sort());
  for (const [name, path] of Object.entries(config.exports)) {
    assertEquals(await surfaceOf(path), expected[name], name);
  }
});
