// Training sees a bounded sample, which bounds its time and memory. A sample is a corpus too.

import { RecordReader } from "../../write/records.ts";
import type { Scratch } from "../../write/scratch.ts";
import type { Work } from "../../write/work.ts";
import { type Corpus, CorpusWriter } from "./corpus.ts";

/**
 * About so great a share of a corpus, in even excerpts. For a share of 1 or more, the corpus
 * itself.
 */
export function* sampleOf(
  corpus: Corpus,
  share: number,
  excerptBytes: number,
  scratch: Scratch,
): Work<Corpus> {
  if (share >= 1) return corpus;
  const out = new CorpusWriter(scratch);
  // How many more bytes the sample should have by now.
  let due = 0;
  for (const { records } of corpus.segments) {
    due += share * records.length;
    if (due > 0) due -= addExcerpts(scratch.get(records), due, excerptBytes, out);
    yield;
  }
  due = 0;
  for (const { bytes } of corpus.groups) {
    due += share * bytes.length;
    const count = Math.floor(due / excerptBytes);
    for (let n = 0; n < count; n++) {
      const start = Math.floor(n * bytes.length / count);
      const excerpt = scratch.get(bytes, start, Math.min(start + excerptBytes, bytes.length));
      out.large.add(excerpt);
      due -= excerpt.length;
    }
    yield;
  }
  return out.finish();
}

/** Gives back the room of a sample, unless it is the corpus that it was taken from. */
export function freeSample(sample: Corpus, corpus: Corpus, scratch: Scratch): void {
  if (sample === corpus) return;
  for (const { records } of sample.segments) scratch.free(records);
  for (const { bytes } of sample.groups) scratch.free(bytes);
}

/** Adds about `wanted` bytes of a segment's records, and returns how many. */
function addExcerpts(
  records: Uint8Array,
  wanted: number,
  excerptBytes: number,
  out: CorpusWriter,
): number {
  const count = Math.ceil(wanted / excerptBytes);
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
