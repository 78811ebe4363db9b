import { assert, assertEquals } from "@std/assert";
import { openStore } from "../../core/open.ts";
import { MissingBytes } from "../../core/store.ts";
import { MORE, run, type Task } from "../../core/task.ts";
import { lookUp, textAt } from "../../json/read/lookup.ts";
import { encodeJson } from "../../json/mod.ts";
import { type JsonReader, openReader } from "../../json/read/reader.ts";
import { Random } from "../support/random.ts";
import { pathText, placesIn, randomDocument, type Steps, testBoth, watched } from "./support.ts";

const queries = (reader: JsonReader, path: Steps): Task<unknown>[] => [
  reader.get(path),
  reader.has(path),
  reader.typeOf(path),
  reader.keys(path),
  reader.length(path),
  reader.get([...path, "absent"]),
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
