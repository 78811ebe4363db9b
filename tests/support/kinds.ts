// Every kind of dictionary, each made from the same entries.

import { Dict, encode } from "../../core/mod.ts";
import { RemoteDict, RemoteJsonDocument } from "../../edge/mod.ts";
import { encodeJsonText, JsonDocument } from "../../json/mod.ts";

/** Members of every shape, since the keys of each lie in another place among their neighbours'. */
const RECORDS = [7, "text", null, {}, [], { "-": 1, id: [2] }, [true, { a: 0 }], { a: { b: [] } }];

const scalars = (entries) => entries.map(({ key, typed }) => [key, typed.value]);
const typed = (entries) => entries.map(({ key, typed }) => [key, typed]);

function plain(open) {
  return async ({ entries, format, random }) => ({
    map: new Map(scalars(entries)),
    dict: await open(encode(random.shuffle(typed(entries)), { format })),
  });
}

/** Text keeps the order of names such as "7", which an object would not. */
function records(open, { keyOrder, path }) {
  return async ({ entries, format, random }) => {
    const map = new Map(entries.map(({ key }) => [key, random.pick(RECORDS)]));
    const members = random.shuffle([...map]).map((pair) =>
      pair.map((part) => JSON.stringify(part)).join(":")
    );
    const text = path ? `{"a":[{"b-":0,"b":{${members}},"b0":0}]}` : `{${members}}`;
    const doc = await open(encodeJsonText(text, { format, keyOrder }));
    return { map, dict: await doc.members(path) };
  };
}

const local = (bytes) => JsonDocument.open(bytes);
const remote = (Class) => (bytes) => Class.open(new Blob([bytes]), { cacheBytes: 0 });

/** Each gives a dictionary, and the sorted `Map` that it must agree with. */
export const KINDS = {
  "Dict": plain((bytes) => Dict.open(bytes)),
  "RemoteDict": plain(remote(RemoteDict)),
  "members of a plain dictionary": plain((bytes) => local(bytes).members()),
  "members of the root": records(local, { keyOrder: "sorted" }),
  "members of the root, in source order": records(local, { keyOrder: "source" }),
  "members at a path": records(local, { keyOrder: "sorted", path: "a[0].b" }),
  "remote members, in source order": records(remote(RemoteJsonDocument), {
    keyOrder: "source",
    path: "a[0].b",
  }),
};
