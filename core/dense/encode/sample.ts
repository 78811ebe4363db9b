// Training sees a bounded sample, which bounds its time and memory. A sample is a corpus too.

import { RecordReader } from "../../write/records.ts";
import type { Scratch } from "../../write/scratch.ts";
import type { Work } from "../../write/work.ts";
import { type Corpus, CorpusWriter } from "./corpus.ts";

/** A corpus of no more tokens than this is its own sample. */
const WHOLE_TOKENS = 1 << 24;
const SAMPLE_TOKENS = 1 << 23;
/** A larger one is sampled evenly, in excerpts of about this many bytes. */
const EXCERPT_BYTES = 1 << 12;

export function* sampleOf(corpus: Corpus, scratch: Scratch): Work<Corpus> {
  if (corpus.tokens <= WHOLE_TOKENS) return corpus;
  const share = SAMPLE_TOKENS / corpus.tokens;
  const out = new CorpusWriter(scratch);
  // How many more bytes the sample should have by now.
  let due = 0;
  for (const { records } of corpus.segments) {
    due += share * records.length;
    if (due > 0) due -= addExcerpts(scratch.get(records), due, out);
    yield;
  }
  due = 0;
  for (const { bytes } of corpus.groups) {
    due += share * bytes.length;
    const count = Math.floor(due / EXCERPT_BYTES);
    for (let n = 0; n < count; n++) {
      const start = Math.floor(n * bytes.length / count);
      const excerpt = scratch.get(bytes, start, Math.min(start + EXCERPT_BYTES, bytes.length));
      out.large.add(excerpt);
      due -= excerpt.length;
    }
    yield;
  }
  return out.finish();
}

/** Adds about `wanted` bytes of a segment's records, and returns how many. */
function addExcerpts(records: Uint8Array, wanted: number, out: CorpusWriter): number {
  const count = Math.ceil(wanted / EXCERPT_BYTES);
  const entry = new RecordReader().open(records);
  let taken = 0;
  for (let n = 0; n < count; n++) {
    while (entry.at < n * records.length / count) entry.read();
    const from = entry.at;
    const to = Math.min(records.length, from + wanted * (n + 1) / count - taken);
    while (entry.at < to) {
      const isFirst = entry.at === from;
      entry.read();
      const { key, keyLength, shared, tag, payload, start, end } = entry;
      out.add(key, keyLength, isFirst ? 0 : shared, tag, payload, start, end);
    }
    taken += entry.at - from;
  }
  return taken;
}
