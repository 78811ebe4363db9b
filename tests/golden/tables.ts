// What the golden tables hold. Between them they have every kind of strip, every form of integers
// and of rows, each place for a key, and each spelling of a value.

const COLOURS = ["red", "green", "blue"];
const ODD_VALUES = [
  ...[null, true, false, 0, -0, -12.5, 1e-130, 1e300, 0.1 + 0.2, 2n ** 64n, -(10n ** 130n)],
  ...["", "42.50", "é😀\0", "\ud800", [], [1, "a", [2]], { at: { n: 2n ** 70n } }],
];

const rowsOf = (count, idOf) =>
  Array.from({ length: count }, (_, i) => ({
    id: idOf(i),
    colour: COLOURS[i * i % 3],
    price: (i * 7919 % 1000 - 300) / 100,
    code: `${i * 37 % 101 / 10}`,
    walk: 1e6 + 900 * Math.abs(i % 20 - 10) + (i % 31 === 0 ? 5e5 : 0),
    path: `docs/section-${String(i >> 3).padStart(2, "0")}/page-${i}`,
    title: `${COLOURS[i % 3]} thing number ${i * 13 % 97}, and more of the same`,
    ...i % 9 === 0 && { rare: i % 2 === 0 },
    ...i % 2 === 0 && { odd: ODD_VALUES[i / 2 % ODD_VALUES.length] },
  }));

const indexes = ["title", ["colour", "-price"], "odd", "-odd", "odd.at.n"];

export const TABLES = {
  empty: { rows: [], options: { key: "id", indexes: ["name"] } },
  example: {
    rows: [{ id: 9, ok: true }, { id: 100, ok: false }, { id: 101 }],
    options: { key: "id" },
  },
  unkeyed: { rows: rowsOf(70, (i) => 70 - i), options: {} },
  integers: { rows: rowsOf(100, (i) => 3 * i - 20 + i % 2), options: { key: "id", indexes } },
  strings: { rows: rowsOf(40, (i) => `k${100 + i}`), options: { key: "id", indexes } },
  bigints: { rows: rowsOf(40, (i) => 2n ** 62n + BigInt(i)), options: { key: "id" } },
  fences: {
    rows: Array.from({ length: 16_500 }, (_, i) => ({ id: 2 * i })),
    options: { key: "id" },
  },
};
