import { ABOVE, BucketReader, EXHAUSTED, FOUND } from "./bucket.ts";
import { Node, type Place } from "./node.ts";
import { HORIZON, type Phrases } from "./phrases.ts";

/** Point lookups in a dense trie that has keys. */
export class Finder {
  /** After a key is found, this stands on the first token after it. */
  readonly bucket: BucketReader;
  readonly #place: Place;
  readonly #node: Node = new Node();

  constructor(place: Place, phrases: Phrases) {
    this.#place = place;
    this.bucket = new BucketReader(phrases);
  }

  /** The key's index; or if it is absent, -1 less the number of keys below it. */
  find(key: Uint8Array, length: number): number {
    const place = this.#place;
    const node = this.#node;
    let depth = 0;
    let gap = 0;
    place.toRoot();
    do {
      node.read(place);
      const bytes = node.window.bytes;
      for (let at = node.labelAt, end = at + node.labelLength; at < end; at++, depth++) {
        if (depth === length || key[depth] < bytes[at]) return -1 - node.first;
        if (key[depth] > bytes[at]) return -1 - node.first - node.count;
      }
      const child = depth < length ? node.childFor(key[depth]) : 0;
      node.enter(child, place);
      if (child > 0) {
        gap = key[depth] - node.separator(child);
        if (gap === 0) depth++;
      }
    } while (place.isNode && gap === 0);

    const end = place.first + place.count;
    if (place.isNode) return -1 - end;
    const { bucket } = this;
    bucket.open(place.window.view, place.at, place.limit, place.count);
    const byte = depth < length ? key[depth] : -1;
    const outcome = bucket.search(key, length, depth, byte, gap > 0 ? 1 : 0, gap || HORIZON);
    if (outcome === EXHAUSTED) return -1 - end;
    const index = end - bucket.left;
    return outcome === FOUND ? index : outcome === ABOVE ? -1 - index : -2 - index;
  }
}
