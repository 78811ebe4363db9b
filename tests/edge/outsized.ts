// Small files that describe huge answers, and the requests that would get those answers.

import { Dict, encode } from "../../core/mod.ts";
import { encodeJson } from "../../json/mod.ts";
import { encodeSuggestions, Suggester } from "../../suggest/mod.ts";
import { encodeTable, Table } from "../../table/mod.ts";
import type { Served } from "./client.ts";

export interface Outsized {
  readonly name: string;
  /**
   * No stored value in it has more than half a megabyte of JSON text. With `isQuick`, a file that is
   * slow to build is only large enough to fill an answer.
   */
  build(isQuick?: boolean): Uint8Array;
  open(file: Uint8Array): Served;
  readonly paths: readonly string[];
}

const DENSE = { format: "dense" } as const;

const list = <T>(length: number, item: (i: number) => T): T[] =>
  Array.from({ length }, (_, i) => item(i));
const object = (length: number, value: (i: number) => unknown): object =>
  Object.fromEntries(list(length, (i) => [`k${i}`, value(i)]));

const LISTS = ["/search?limit=1000", "/fuzzy?q=k&prefix=1&limit=1000"];
const RECORDS = ["/search?in=a&limit=1000", "/fuzzy?in=a&q=k&distance=4&limit=1000", "/get?key=a"];

export const OUTSIZED: readonly Outsized[] = [
  {
    name: "one long name",
    build: () => encodeJson({ ["k".repeat(500_000)]: list(200, (i) => i) }, DENSE),
    open: Dict.open,
    paths: [...LISTS, "/search?in=."],
  },
  {
    name: "values of 3-byte characters",
    build: () => encode(list(1000, (i) => [`k${i}`, "東".repeat(5000)] as const), DENSE),
    open: Dict.open,
    paths: LISTS,
  },
  {
    name: "values that need escapes",
    build: () => encodeJson({ a: object(100, () => "\x02".repeat(80_000)) }, DENSE),
    open: Dict.open,
    paths: RECORDS,
  },
  {
    name: "records near the cap",
    build: () => encodeJson({ a: object(4, () => list(100, () => "x".repeat(30_000))) }, DENSE),
    open: Dict.open,
    paths: RECORDS,
  },
  {
    name: "many small leaves",
    build: () => encodeJson({ a: object(3, () => object(90_000, () => 0)) }, DENSE),
    open: Dict.open,
    paths: RECORDS,
  },
  {
    name: "suggestions that share data",
    build() {
      const data = list(130_000, () => []);
      return encodeSuggestions(list(100, (i) => ({ text: `item ${i}`, data })));
    },
    open: Suggester.open,
    paths: ["/suggest?q=item&limit=1000", "/suggest?q=item&search=1&limit=1000"],
  },
  {
    name: "suggestions with long texts",
    build: (isQuick) =>
      encodeSuggestions(list(isQuick ? 20 : 200, (i) => ({ text: `${"k".repeat(200_000)}${i}` })), {
        words: false,
      }),
    open: Suggester.open,
    paths: ["/suggest?q=k&limit=1000", "/suggest?q=k&search=1&limit=1000"],
  },
  {
    name: "rows that share long cells",
    build: () =>
      encodeTable(list(100, (id) => ({ id, ...object(3, () => "東".repeat(100_000)) })), {
        key: "id",
      }),
    open: Table.open,
    paths: ["/rows?limit=1000", "/rows?orderBy=k0,k1,-id", "/count?by=k0"],
  },
  {
    name: "one very wide row",
    build: () =>
      encodeTable([{ id: 1, ...object(300, () => "\x02".repeat(80_000)) }], { key: "id" }),
    open: Table.open,
    paths: ["/rows", "/get?key=1"],
  },
  {
    name: "many distinct cells",
    build: () =>
      encodeTable(list(150_000, (i) => ({ a: i * 7919 % 150_000, b: `b ${i % 99_000}` }))),
    open: Table.open,
    paths: [
      "/count?by=a",
      "/count?by=b",
      "/rows?orderBy=a&offset=149000",
      "/rows?orderBy=b&offset=50000",
    ],
  },
];
