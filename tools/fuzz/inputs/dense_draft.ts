// Dense files written token by token, in shapes that the encoder would not choose: any cuts, any
// phrases, and upper nodes over tiny blocks. Faults go in as tokens and fields, under the coding.

import { sharedLength } from "../../../core/bytes.ts";
import * as tokens from "../../../core/dense/tokens.ts";
import { BUMP, DROP, VALUE_BYTE, VALUE_KIND } from "../../../core/dense/tokens.ts";
import * as tags from "../../../core/tags.ts";
import { utf8 } from "../../../tests/support/bytes.ts";
import type { Random } from "../../../tests/support/random.ts";
import { type DenseParts, type LargeValue, trieParts } from "../forge/dense.ts";
import { type Piece, Symbols, tokensOf } from "../forge/dense_symbols.ts";
import {
  layOut,
  type NodeDraft,
  type NodeFields,
  type Subtree,
  toBlock,
} from "../forge/dense_trie.ts";
import { edgeNumber, mutateList } from "./mutate.ts";
import { modelEntries } from "./seeds.ts";

/** A file with about so many faults; with none, it is sound. */
export function denseDraft(random: Random, faults: number): DenseParts {
  const keys = modelEntries(random, 1 + random.below(20)).map(([key]) => utf8(key));
  const drafter = new Drafter(random, faults / (2 + keys.length / 2));
  const { index, blocks } = layOut(drafter.node(keys, 0, random.chance(0.5)));
  const { symbols, large, hasValues } = drafter;
  if (faults > 0 && random.chance(0.1)) {
    const { definitions } = symbols;
    const any = (): number => random.below(definitions.length + 1);
    definitions[random.below(definitions.length)] = [any(), any()];
  }
  return trieParts({ keys: keys.length, hasValues, symbols, index, blocks, large });
}

class Drafter {
  readonly symbols: Symbols;
  readonly large: LargeValue[] = [];
  hasValues: boolean = false;
  readonly #random: Random;
  /** The chance of a fault in each node, bucket and large value. */
  readonly #risk: number;
  readonly #valueChance: number;

  constructor(random: Random, risk: number) {
    this.symbols = new Symbols(random.pick([11, 12, 13, 24]));
    this.#random = random;
    this.#risk = risk;
    this.#valueChance = random.pick([0, 0.3, 1]);
  }

  /** A node for keys that share their first `start` bytes. */
  node(keys: Uint8Array[], start: number, isUpper: boolean, isFirst: boolean = false): NodeDraft {
    const random = this.#random;
    const shared = shareOf(keys[0], keys.at(-1)!);
    const depth = Math.max(start + Number(isFirst), shared - random.pick([0, 0, 1, 9]));
    const groups: Uint8Array[][] = [];
    keys.forEach((key, i) => {
      const isCut = i === 0 || key[depth] !== keys[i - 1][depth] && random.chance(0.7);
      if (isCut) groups.push([]);
      groups.at(-1)!.push(key);
    });
    const children = groups.map((group, i): Subtree => {
      const below = depth + Math.min(i, 1);
      return shareOf(group[0], group.at(-1)!) > depth && random.chance(0.5)
        ? this.node(group, below, isUpper && random.chance(0.5), i === 0)
        : this.#bucket(group, below);
    });
    const node: NodeDraft = {
      isUpper,
      label: [...keys[0].subarray(start, depth)],
      separators: groups.slice(1).map(([key]) => key[depth]),
      width: random.pick([18, 25, 26, 33, 50]),
      children,
    };
    return random.chance(this.#risk / 2) ? this.#spoilNode(node) : node;
  }

  #spoilNode(node: NodeDraft): NodeDraft {
    const random = this.#random;
    const byte = (): number => random.pick([0, 0xff, ...node.separators!, ...node.label!]);
    const toStart = ({ references }: NodeFields): number[] =>
      references.map(() => toBlock(0, random.chance(0.5)));
    const spoil = (numbers: number[]): number[] => {
      const at = random.below(numbers.length);
      return numbers.with(at, edgeNumber(random, random.pick(numbers), random.pick([5, 50])));
    };
    return {
      ...node,
      ...random.pick<Partial<NodeDraft>>([
        { label: mutateList(random, node.label!, byte) },
        { separators: node.separators!.map((old) => random.chance(0.4) ? byte() : old) },
        { width: random.below(53) },
        { alter: (fields) => ({ ...fields, isUpper: !fields.isUpper }) },
        { alter: (fields) => ({ ...fields, isUpper: true, references: toStart(fields) }) },
        { alter: (fields) => ({ ...fields, counts: spoil(fields.counts!) }) },
        { alter: (fields) => ({ ...fields, references: spoil(fields.references) }) },
      ]),
    };
  }

  #bucket(keys: Uint8Array[], depth: number): Subtree {
    const random = this.#random;
    let text: Piece[] = [];
    keys.forEach((key, i) => {
      text.push(...tokensOf(key.subarray(depth)), ...this.#value());
      const next = keys[i + 1] ?? key;
      depth = shareOf(key, next);
      const isBump = next[depth] === key[depth] + 1 && random.chance(0.8);
      if (isBump) depth++;
      text.push((isBump ? BUMP : DROP) + key.length - depth);
    });
    if (random.chance(this.#risk)) text = this.#spoilText(text);
    return { coded: this.#code(text), count: keys.length };
  }

  #spoilText(text: Piece[]): Piece[] {
    const random = this.#random;
    const token = (): number =>
      random.pick([
        random.pick([DROP, BUMP]) + edgeNumber(random, 0, random.pick([2, 10])),
        VALUE_KIND + random.below(tokens.KIND_COUNT + 1),
        VALUE_BYTE + random.pick([tokens.MINUS, tokens.ZERO, tokens.ZERO + 9, 0xff]),
        random.pick([0, 0x61, 0x62, 0xff]),
        random.below(2 ** tokens.TOKEN_BITS),
      ]);
    if (random.chance(0.8)) return mutateList(random, text, token);
    if (random.chance(0.5)) return [...text, token(), ...text];
    const phrase = new Array(random.pick([100, 255, 256])).fill(token());
    return text.toSpliced(
      random.below(text.length),
      0,
      ...new Array(random.below(45)).fill(phrase),
    );
  }

  #value(): number[] {
    const random = this.#random;
    if (!random.chance(this.#valueChance)) return [];
    this.hasValues = true;
    const digits = String(BigInt(edgeNumber(random, 0, random.pick([8, 62]))));
    const [kind, bytes] = random.pick<() => [number, string | Uint8Array]>([
      () => [random.pick([tokens.FALSE, tokens.TRUE]), ""],
      () => [random.pick([tags.INT, tags.UINT]), digits],
      () => [
        tokens.DECIMAL + random.below(tokens.MAX_DECIMAL_PLACES + 1),
        `-${digits.slice(0, 15)}`,
      ],
      () => [tags.FLOAT32, random.bytes(4)],
      () => [tags.FLOAT64, random.bytes(8)],
      () => [random.pick([tags.STRING, tags.BLOB]), random.text(random.below(5), "aé")],
      () => [random.pick([tokens.LARGE_STRING, tokens.LARGE_BLOB]), String(this.#largeNumber())],
    ])();
    return [VALUE_KIND + kind, ...tokensOf(bytes, VALUE_BYTE)];
  }

  #largeNumber(): number {
    const random = this.#random;
    const { large } = this;
    if (random.chance(this.#risk)) return random.pick([-1, large.length + 1, 2 ** 53]);
    if (large.length > 0 && random.chance(0.3)) return random.below(large.length);
    let text: Piece[] = new Array(6).fill(tokensOf("rose ".repeat(40), VALUE_BYTE));
    let length = 1200;
    if (random.chance(this.#risk)) text = this.#spoilText(text);
    if (random.chance(this.#risk)) length = edgeNumber(random, length, 48);
    const stored = random.chance(0.3) ? new Uint8Array(1200) : this.symbols.code(text);
    return large.push([stored, length]) - 1;
  }

  /** Codes a text, after joining random neighbours into phrases, and those into longer ones. */
  #code(original: Piece[]): Uint8Array {
    const random = this.#random;
    const text = [...original];
    const sizeOf = (piece: Piece): number =>
      typeof piece === "number" ? 1 : piece.reduce<number>((sum, part) => sum + sizeOf(part), 0);
    for (let joins = random.below(text.length); joins > 0 && text.length > 1; joins--) {
      const at = random.below(text.length - 1);
      const phrase = text.slice(at, at + 2 + random.below(3));
      if (sizeOf(phrase) <= tokens.MAX_PHRASE_TOKENS) text.splice(at, phrase.length, phrase);
    }
    return this.symbols.code(text);
  }
}

function shareOf(a: Uint8Array, b: Uint8Array): number {
  return sharedLength(a, a.length, b, b.length);
}
