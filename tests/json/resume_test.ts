import { assert, assertEquals } from "@std/assert";
import { openStore } from "../../core/open.ts";
import { fuzzy } from "../../core/query/fuzzy.ts";
import { scanGlob } from "../../core/query/glob.ts";
import { scanPrefixes } from "../../core/query/prefixes.ts";
import { scanRange } from "../../core/query/range.ts";
import { MissingBytes, type Store } from "../../core/store.ts";
import { END, MORE, run, type Task } from "../../core/task.ts";
import { type MemberKeys, openMembers } from "../../json/members/member_keys.ts";
import { asText, asValues } from "../../json/read/forms.ts";
import { scanSelection } from "../../json/read/select.ts";
import { lookUp, textAt } from "../../json/read/lookup.ts";
import { encodeJson } from "../../json/mod.ts";
import { type JsonReader, openReader } from "../../json/read/reader.ts";
import { Random } from "../support/random.ts";
import { pathText, placesIn, randomDocument, type Steps, testBoth, watched } from "./support.ts";

const queries = (reader: JsonReader, path: Steps): Task<unknown>[] => [
  reader.getInSteps(path),
  reader.has(path),
  reader.typeOf(path),
  reader.keys(path),
  reader.length(path),
  reader.getInSteps([...path, "absent"]),
  textAt(reader, path, { indent: 1 }),
  lookUp(reader, pathText(path)),
];

testBoth("interleaved queries that keep missing bytes give the same answers", (format) => {
  const random = new Random(5);
  let reads = 0;
  let misses = 0;
  const runAll = <T>(tasks: Task<T>[]) => {
    const results: (T | typeof MORE)[] = tasks.map(() => MORE);
    while (results.includes(MORE)) {
      const i = random.below(tasks.length);
      reads = 0;
      try {
        if (results[i] === MORE) results[i] = tasks[i]();
      } catch (error) {
        if (!(error instanceof MissingBytes)) throw error;
        misses++;
      }
      assert(reads <= 2, `one call made ${reads} reads`);
    }
    return results as T[];
  };
  for (let round = 0; round < 100; round++) {
    const root = randomDocument(random);
    const bytes = encodeJson(root, { format, keyOrder: round % 2 ? "source" : "sorted" });
    const steady = run(openReader(openStore(bytes)));
    const [flaky] = runAll([openReader(watched(openStore(bytes), () => {
      reads++;
      if (random.chance(0.4)) throw new MissingBytes(0, 1);
    }))]);
    const places = [...placesIn(root)];
    for (const [path] of [places[0], random.pick(places), random.pick(places)]) {
      assertEquals(runAll(queries(flaky, path)), queries(steady, path).map(run));
    }
  }
  assert(misses > 1000);
});

testBoth("searches of members and selections can be cut off at any read", (format) => {
  const random = new Random(6);
  // Each repeat of a call gets one read further, as it does once a page has come.
  let [reads, allowed, misses] = [0, Infinity, 0];
  const drive = (task: Task<unknown>) => {
    for (allowed = random.below(2);;) {
      reads = 0;
      try {
        const result = task();
        if (result !== MORE) return result;
        allowed = random.below(4);
      } catch (error) {
        if (!(error instanceof MissingBytes)) throw error;
        [allowed, misses] = [allowed + 1, misses + 1];
      }
    }
  };
  const drain = (scan: Task<unknown>, step: (task: Task<unknown>) => unknown) => {
    const items = [];
    for (let item; (item = step(scan)) !== END;) items.push(item);
    return items;
  };
  for (let round = 0; round < 60; round++) {
    const root = { o: Object.assign({}, ...[1, 2, 3].map(() => randomDocument(random))) };
    const bytes = encodeJson(root, { format, keyOrder: round % 2 ? "source" : "sorted" });
    const name = random.pick(["", ...Object.keys(root.o)]);
    const answers = (store: Store, step: (task: Task<unknown>) => unknown) => {
      const reader = step(openReader(store)) as JsonReader;
      const members = step(openMembers(reader, "o")) as MemberKeys;
      const form = round % 3 ? asValues(reader) : asText(reader);
      const entry = () => members.entryReader(form);
      return [
        drain(scanRange(members.names, entry()), step),
        drain(
          scanRange(members.names, members.readName, { lte: name, reverse: true, limit: 3 }),
          step,
        ),
        drain(scanGlob(members.names, members.readName, "?*a"), step),
        drain(scanPrefixes(members.names, entry(), name), step),
        step(fuzzy(members.names, members.valueReader(form), name, { distance: 1 })),
        step(members.count({ gt: name })),
        drain(scanSelection(reader, form, "o.*[*]"), step),
        drain(scanSelection(reader, form, "*.*.*"), step),
      ];
    };
    const flaky = watched(openStore(bytes), () => {
      if (reads++ >= allowed) throw new MissingBytes(0, 1);
    });
    assertEquals(answers(flaky, drive), answers(openStore(bytes), run));
  }
  assert(misses > 1000);
});
