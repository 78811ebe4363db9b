// What `JSON.parse` makes of a text, for our own results to be compared with.

const STRING = /("(?:\\.|[^"\\])*")(\s*:)?/g;

/**
 * Names are parsed apart from their objects. In V8 15, once `{"a":1,"\\":2}` has been parsed,
 * `{"a":1,"\n":2}` comes back with a backslash as its second name.
 */
export function parseJson(text: string): unknown {
  JSON.parse(text);
  const names: string[] = [];
  const numbered = text.replace(
    STRING,
    (all, string, colon) => colon ? `"${names.push(JSON.parse(string)) - 1}":` : all,
  );
  return asParsed(JSON.parse(numbered), (number) => names[Number(number)]);
}

/** A value with its big integers rounded, as `JSON.parse` gives them. */
export function asParsed(value: unknown, rename: (name: string) => string = String): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => asParsed(item, rename));
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [rename(name), asParsed(member, rename)]),
  );
}

/** How deep sound text nests, members that a repeated name replaces included. */
export function depthOf(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const sign of text.replace(STRING, "")) {
    if ("[{".includes(sign)) deepest = Math.max(deepest, ++depth);
    else if ("]}".includes(sign)) depth--;
  }
  return deepest;
}
