import { assert, assertEquals } from "@std/assert";
import { orderBytes } from "../../core/key.ts";
import { compareBytes } from "../../core/bytes.ts";
import { openStore } from "../../core/open.ts";
import { run } from "../../core/task.ts";
import { openMembers } from "../../json/members/member_keys.ts";
import { LocalMembers } from "../../json/members/members.ts";
import { encodeJson, JsonDocument } from "../../json/mod.ts";
import { openReader } from "../../json/read/reader.ts";
import { editDistance } from "../support/model.ts";
import { Random } from "../support/random.ts";
import { byName, fileOfKeys, testBoth, watched } from "./support.ts";

const SEEDS = Number(Deno.env.get("TRP_SEEDS") ?? 60);
const TAME = [..."\0 -/07AZ\\]aeu", "é", "\ud7ff", "\ue000"];
const AWKWARD = [...TAME, ..."..[[\x01", "[0]", "\ud800", "\ud83d", "\udbff"];
const VALUES = [1, null, "x", {}, [], { "-": 1, x: 2 }, [0, 1], { a: [{}] }];

function randomObject(random, letters) {
  const few = Array.from({ length: 2 + random.below(6) }, () => random.pick(letters));
  const names = [];
  const near = () =>
    (random.chance(0.7) && names.length ? random.pick(names) : "")
      .slice(0, random.below(6)) + random.text(random.below(3), few);
  for (let n = random.pick([1, 5, 30, 300]); n > 0; n--) names.push(near());
  const object = Object.fromEntries(names.map((name) => [name, random.pick(VALUES)]));
  return { object, near };
}

function checkOrder(members, object, near) {
  const names = Object.keys(object).sort(byName);
  assertEquals([...members], names.map((name) => [name, object[name]]));
  assertEquals([...members.keys({ reverse: true })], names.toReversed());
  const texts = names.filter((name) => name.isWellFormed());
  assertEquals([...members.match("*")], texts.map((name) => [name, object[name]]));
  for (const query of [near(), near(), near()].map((name) => name.toWellFormed())) {
    const found = members.fuzzy(query, { distance: 1 }).map(({ key }) => key).sort(byName);
    assertEquals(found, texts.filter((name) => editDistance(query, name, {}) <= 1));
  }
  for (let i = 0; i < 30; i++) {
    const whole = orderBytes(near());
    // Bytes may end within a character, or within a surrogate.
    const bound = i % 3 ? whole : whole.subarray(0, -1);
    const side = (name) => compareBytes(orderBytes(name), bound);
    assertEquals(
      [...members.keys({ gte: bound, limit: 4 })],
      names.filter((name) => side(name) >= 0).slice(0, 4),
    );
    const prefixed = names.filter((name) =>
      compareBytes(orderBytes(name).subarray(0, bound.length), bound) === 0
    );
    assertEquals([...members.keys({ prefix: bound })], prefixed);
    const below = names.findLast((name) => side(name) <= 0);
    assertEquals(members.floor(bound)?.[0], below === undefined ? undefined : orderBytes(below));
  }
}

testBoth("members come in name order, however their keys lie", (format) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const { object, near } = randomObject(random, seed % 3 ? AWKWARD : TAME);
    if (seed % 3 === 0) delete object[""];
    const options = { format, keyOrder: random.pick(["sorted", "source"]) };
    const nested = JsonDocument.open(encodeJson({ "o-": 1, o: object, o0: 1 }, options));
    checkOrder(nested.members("o"), object, near);
    object.zz = {};
    checkOrder(JsonDocument.open(encodeJson(object, options)).members(), object, near);
  }
});

testBoth("what one listing has learnt does not mislead the next, in any object", (format) => {
  const inner = { "AB-": 1, AB: [1], AC: 1, "A.": 1, "Z\ud800B-": 1, "Z\ud800B": { x: 1 } };
  const root = { OUTER: inner, OUTES: inner };
  const doc = JsonDocument.open(encodeJson(root, { format }));
  for (let round = 0; round < 2; round++) {
    assertEquals([...doc.members().keys()], Object.keys(root));
    assertEquals([...doc.members("OUTER").keys()], Object.keys(inner).sort(byName));
  }
});

testBoth("members of the reference's files keep brackets that are no index", (format) => {
  const doc = JsonDocument.open(fileOfKeys(format, {
    ".x": 0,
    "ids[!": 1,
    "ids[0]": 2,
    "ids[1]": 3,
    "ids[]": 4,
    "idsA": 5,
    "n[01]": 6,
    "n[x].y": 7,
    "n\\": 8,
  }));
  const object = {
    "": { x: 0 },
    ids: [2, 3],
    idsA: 5,
    "ids[!": 1,
    "ids[]": 4,
    "n[01]": 6,
    "n[x]": { y: 7 },
    "n\\": 8,
  };
  const random = new Random(1);
  checkOrder(
    doc.members(),
    object,
    () => random.pick(Object.keys(object)) + random.text(random.below(2), "[0.]"),
  );
});

testBoth("only an object has members", (format) => {
  const doc = JsonDocument.open(
    encodeJson({ list: [1], none: [], empty: {}, text: "{}" }, { format }),
  );
  for (const path of ["list", "none", "text", "absent", "list[0]"]) {
    assertEquals(doc.members(path), undefined);
  }
  const empty = doc.members("empty");
  assert(empty);
  assertEquals([empty.size, [...empty], empty.floor("z"), empty.fuzzy("")], [0, [], undefined, []]);
  assertEquals(JsonDocument.open(encodeJson({}, { format })).members().size, 0);
  for (const root of [[], [{}], 1]) {
    assertEquals(JsonDocument.open(encodeJson(root, { format })).members(), undefined);
  }
});

testBoth("a move among names that share 2,000 bytes takes few reads", (format) => {
  for (const letter of "1.a") {
    const stem = letter.repeat(2000);
    const object = { [stem]: [0], [`${stem}-`]: 1, [`${stem}1`]: { a: 2 }, "x.y": {} };
    let reads = 0;
    const store = watched(openStore(encodeJson(object, { format })), () => reads++);
    const members = new LocalMembers(run(openMembers(run(openReader(store)))));
    assertEquals([...members.values({ reverse: true })], [{}, { a: 2 }, 1, [0]]);
    assertEquals([...members.values({ gt: `${stem}0` })], [{ a: 2 }, {}]);
    assertEquals(members.size, 4);
    assert(reads < 1000, `it took ${reads} reads`);
  }
});

testBoth("members come in name order along chains of names that begin one another", (format) => {
  for (let seed = 0; seed < SEEDS / 6; seed++) {
    const random = new Random(seed);
    const letters = seed % 2 ? [..."1111-A.[", "\ud800"] : [..."111-Aa\\"];
    const stem = Array.from({ length: 60 }, () => random.pick(letters)).join("");
    const near = () => stem.slice(0, random.below(61)) + random.text(random.below(2), letters);
    const values = [1, 1, ...random.pick([[1], [[0]], VALUES])];
    const object = Object.fromEntries(
      Array.from({ length: 120 }, () => [near() || "z", random.pick(values)]),
    );
    checkOrder(JsonDocument.open(encodeJson({ o: object }, { format })).members("o"), object, near);
  }
});

testBoth("the reads for a chain of digit names grow no faster than the chain", (format) => {
  /** The reads of each query, for each name that it gives. */
  const costs = (length: number, values: unknown[]) => {
    const names = Array.from({ length }, (_, i) => "1".repeat(i + 1));
    const object = Object.fromEntries(names.map((name, i) => [name, values[i % values.length]]));
    let reads = 0;
    const store = watched(openStore(encodeJson(object, { format })), () => reads++);
    const members = new LocalMembers(run(openMembers(run(openReader(store)))));
    const cost = (query: () => unknown[], expected: string[]) => {
      reads = 0;
      assertEquals(query(), expected);
      return reads / expected.length;
    };
    return [
      cost(() => [...members.keys()], names),
      cost(() => [...members.keys({ reverse: true })], names.toReversed()),
      cost(() => [members.floor("2")?.[0]], names.slice(-1)),
      cost(() => [members.floor(`${names[length / 2]}0`)?.[0]], [names[length / 2]]),
    ];
  };
  for (const values of [[[0]], [{ a: 0 }], [[0], { a: 0 }, 0]]) {
    const [short, long] = [costs(60, values), costs(480, values)];
    // The chain is 8 times as long. One floor may have to climb it, but a listing does so only once.
    const growths = [2, 2, 8, 8];
    assert(long.every((cost, i) => cost <= growths[i] * short[i]), `from ${short} to ${long}`);
  }
});
