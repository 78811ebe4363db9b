// What the golden files hold. They are released: change neither them nor this.

const range = <T>(length: number, item: (i: number) => T) =>
  Array.from({ length }, (_, i) => item(i));

/** Looks random, and depends on nothing outside this file. */
function scramble(n: number) {
  const mixed = Math.imul(n + 1, 0x9e3779b1);
  return Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b) >>> 0;
}

const typed = (type: string, ...values: unknown[]) =>
  values.map((value, i) => [`${type}/${i}`, { type, value }]);

export const DICTIONARIES = {
  empty: [],

  types: [
    ...typed("null", null),
    ...typed("bool", false, true),
    ...typed("int", 0, -1, 300, -(2n ** 63n), 2n ** 63n - 1n),
    ...typed("uint", 0, 2 ** 53 - 1, 2n ** 64n - 1n),
    ...typed("float32", 1.5, -Infinity),
    ...typed("float64", 1, -0, -12.75, 1e-22, 0.1 + 0.2, 1e300, NaN),
    ...typed("string", "", "\ufeffé\0😀", "long ".repeat(400), "long ".repeat(400)),
    ...typed("blob", new Uint8Array(0), Uint8Array.from(range(1500, (i) => scramble(i) % 251))),
    ["", { type: "string", value: "the empty key" }],
    [Uint8Array.of(0xff, 0x00), { type: "null", value: null }],
    ["k".repeat(1700), { type: "uint", value: 1700 }],
  ],

  // Enough for phrases, bumps, an index above the blocks, and several pages.
  many: [
    ...range(2500, (i) => [`id/${scramble(i).toString(36)}`, { type: "uint", value: i }]),
    ...range(500, (i) => [`row[${i}].ok`, { type: "bool", value: i % 3 === 0 }]),
  ],

  set: range(600, (i) => ["", "s", "ed", "ing"].map((end) => scramble(i).toString(26) + end))
    .flat().map((key) => [key, { type: "null", value: null }]),
};

/** Texts that `decodeJsonText` gives back exactly. The last was stored in source order. */
export const DOCUMENTS = {
  json_object: '{"a":{"b":[1,2.0,"x",null,true]},"big":18446744073709551615,"c\\\\d":-0.0}',
  json_escaped:
    '{"":[],"\\u0001":{},"a.b":{"[0]":"\\ud800","\\\\":1e999},"n":1234567890123456789012}',
  json_flat: '{"/old.html":"/new","/x[1]":2}',
  json_scalar: '"alone"',
  json_ordered: '[{"z":1,"a":{"y":2,"x":3}},{"7":0,"1":0}]',
};
