// An Aho-Corasick automaton, which finds every phrase that ends at each token of a text.
//
// Parsing waits on memory, so the automaton is a double array: the state that a token leads to lies
// at the present state's base plus the token's code, and is the right one if it names the present
// state as its parent. A step then touches one line of the cache, and a mask of the codes that lead
// on spares most steps that would fail even that. The first `TOKEN_COUNT` states are the tokens.

import { IntList, numbersBelow } from "../../write/lists.ts";
import { MAX_PHRASE_TOKENS, TOKEN_COUNT } from "../tokens.ts";
import { countUses } from "./grammar.ts";
import { PairMap } from "./pair_map.ts";

// The fields of a state. States are named by the place of their first field.
const PARENT = 0;
const BASE = 1;
const FALLBACK = 2;
/**
 * In the low half, the longest symbol that ends here. In the high, bit `code % 16` of each way on.
 */
const OUTPUT = 3;
const STATE_CELLS = 4;
const MASK_SHIFT = 16;
const SYMBOL_MASK = 0xffff;

/** The state before any text. */
export const START = -1;

/**
 * A state that finds no room in so many tries moves the search on, and leaves some gaps unfilled.
 */
const MOST_TRIES = 64;

/** A matcher as plain data. */
export interface MatcherTables {
  readonly states: Int32Array;
  /**
   * For each token, a small number if it is common in phrases, so that a state's ways lie close.
   */
  readonly codes: Uint16Array;
}

/** The state after one more token. */
export function step(states: Int32Array, state: number, token: number, code: number): number {
  for (; state !== START; state = states[state + FALLBACK]) {
    if ((states[state + OUTPUT] & wayBit(code)) === 0) continue;
    const next = states[state + BASE] + code * STATE_CELLS;
    if (states[next + PARENT] === state) return next;
  }
  return token * STATE_CELLS;
}

/** The bit of a state's output that is set if this code may lead on from it. */
function wayBit(code: number): number {
  return 1 << (MASK_SHIFT + (code & 15));
}

/** The longest symbol that ends at a state. */
export function longestAt(states: Int32Array, state: number): number {
  return states[state + OUTPUT] & SYMBOL_MASK;
}

/**
 * The phrases as a tree. Nodes below `TOKEN_COUNT` are the tokens, and each comes after its parent.
 */
interface Tree {
  readonly parents: Int32Array;
  readonly tokens: Int32Array;
  readonly depths: Int32Array;
  /** The node of each symbol. */
  readonly ends: Int32Array;
}

/**
 * Symbol `s` is spelt from `starts[s]` up to `starts[s + 1]`. Also returns, for each phrase, the
 * longest other symbol that ends it.
 */
export function buildMatcher(
  spellings: Uint16Array,
  starts: Int32Array,
): MatcherTables & { shorter: Int32Array } {
  const tree = growTree(spellings, starts);
  const codes = rankTokens(tree.tokens);
  const byDepth = orderBy(tree.depths);
  const { states, places } = layOut(tree, codes, byDepth);
  // Of phrases that are spelt alike, the last is the one found.
  const symbols = new Int32Array(places.length);
  for (let symbol = TOKEN_COUNT; symbol < tree.ends.length; symbol++) {
    symbols[tree.ends[symbol]] = symbol;
  }
  // From the shallowest, so that every fallback is complete before it is needed.
  for (let i = TOKEN_COUNT; i < byDepth.length; i++) {
    const node = byDepth[i];
    const token = tree.tokens[node];
    link(states, places[node], token, codes[token], symbols[node]);
  }
  const shorter = tree.ends.map((node, symbol) =>
    symbol < TOKEN_COUNT ? 0 : longestAt(states, states[places[node] + FALLBACK])
  );
  return { states, codes, shorter };
}

/** Gives a state its fallback, and its longest symbol: the one that it ends, if that is not 0. */
function link(
  states: Int32Array,
  state: number,
  token: number,
  code: number,
  symbol: number,
): void {
  const fallback = step(states, states[states[state + PARENT] + FALLBACK], token, code);
  states[state + FALLBACK] = fallback;
  states[state + OUTPUT] |= symbol || longestAt(states, fallback);
}

/** Makes a state for each node, with no fallback yet. `places` says where each lies. */
function layOut(
  tree: Tree,
  codes: Uint16Array,
  byDepth: Int32Array,
): { states: Int32Array; places: Int32Array } {
  const { parents, tokens } = tree;
  const { bases, size } = placeChildren(tree, codes, byDepth);
  // Past the last state there is room for any code to be tried.
  const states = new Int32Array((size + TOKEN_COUNT) * STATE_CELLS).fill(START);
  const places = new Int32Array(parents.length);
  for (let node = 0; node < places.length; node++) {
    const isToken = node < TOKEN_COUNT;
    const code = codes[tokens[node]];
    const state = places[node] = (isToken ? node : bases[parents[node]] + code) * STATE_CELLS;
    states[state + BASE] = bases[node] * STATE_CELLS;
    states[state + OUTPUT] = isToken ? node : 0;
    if (isToken) continue;
    const parent = states[state + PARENT] = places[parents[node]];
    states[parent + OUTPUT] |= wayBit(code);
  }
  return { states, places };
}

function growTree(spellings: Uint16Array, starts: Int32Array): Tree {
  const [parents, tokens, depths] = [0, 0, 0].map(() => new IntList(spellings.length));
  for (const list of [parents, tokens, depths]) list.pushMany(0, TOKEN_COUNT);
  // Most nodes have one child, the very next node, and only the other children are hashed.
  const branches = new PairMap();
  const ends = numbersBelow(starts.length - 1);
  for (let symbol = TOKEN_COUNT; symbol < ends.length; symbol++) {
    let node = spellings[starts[symbol]];
    for (let at = starts[symbol] + 1; at < starts[symbol + 1]; at++) {
      const token = spellings[at];
      const isNext = node >= TOKEN_COUNT && node + 1 < parents.length &&
        parents.items[node + 1] === node && tokens.items[node + 1] === token;
      let child = isNext ? node + 1 : branches.get(node, token);
      if (child === 0) {
        child = parents.length;
        if (child !== node + 1 || node < TOKEN_COUNT) branches.add(node, token, child);
        parents.push(node);
        tokens.push(token);
        depths.push(at - starts[symbol]);
      }
      node = child;
    }
    ends[symbol] = node;
  }
  return { parents: parents.view(), tokens: tokens.view(), depths: depths.view(), ends };
}

function rankTokens(tokens: Int32Array): Uint16Array {
  const counts = new Int32Array(TOKEN_COUNT);
  for (let node = TOKEN_COUNT; node < tokens.length; node++) counts[tokens[node]]++;
  const codes = new Uint16Array(TOKEN_COUNT);
  const used = numbersBelow(TOKEN_COUNT).filter((token) => counts[token] > 0);
  // A token that is in no phrase shares the first code that leads nowhere.
  codes.fill(used.length);
  used.sort((a, b) => counts[b] - counts[a] || a - b).forEach((token, code) => codes[token] = code);
  return codes;
}

/**
 * Gives each node a base at which all its children find room. Those with several go first, the
 * shallowest together since they are visited most. Then only children follow in a row, so that the
 * rest of a long phrase is read in order.
 */
function placeChildren(
  tree: Tree,
  codes: Uint16Array,
  byDepth: Int32Array,
): { bases: Int32Array; size: number } {
  const { parents, tokens } = tree;
  const firstChild = new Int32Array(parents.length);
  const nextSibling = new Int32Array(parents.length);
  for (let node = TOKEN_COUNT; node < parents.length; node++) {
    nextSibling[node] = firstChild[parents[node]];
    firstChild[parents[node]] = node;
  }
  const bases = new Int32Array(parents.length);
  const taken = new IntList();
  let from = TOKEN_COUNT;
  let size = TOKEN_COUNT;
  for (let n = 0; n < byDepth.length; n++) {
    const node = byDepth[n];
    if (nextSibling[firstChild[node]] === 0) continue;
    const ways: number[] = [];
    for (let child = firstChild[node]; child > 0; child = nextSibling[child]) {
      ways.push(codes[tokens[child]]);
    }
    taken.pushMany(0, size + 2 * TOKEN_COUNT - taken.length);
    const isTaken = taken.items;
    while (isTaken[from]) from++;
    const start = from - Math.min(...ways);
    let base = start;
    for (let i = 0; i < ways.length; i++) {
      if (!isTaken[base + ways[i]]) continue;
      base++;
      i = -1;
    }
    if (base - start > MOST_TRIES) from += (base - start) >> 2;
    for (const way of ways) isTaken[base + way] = 1;
    size = Math.max(size, from, base + Math.max(...ways) + 1);
    bases[node] = base;
  }
  for (let node = 0; node < parents.length; node++) {
    const child = firstChild[node];
    if (child > 0 && nextSibling[child] === 0) bases[node] = size++ - codes[tokens[child]];
  }
  return { bases, size };
}

/** The indexes of some depths or lengths of phrases, from the least, by a stable counting sort. */
export function orderBy(lengths: Int32Array): Int32Array {
  const next = countUses(lengths, MAX_PHRASE_TOKENS + 1);
  for (let length = 0, start = 0; length < next.length; length++) {
    const count = next[length];
    next[length] = start;
    start += count;
  }
  const order = new Int32Array(lengths.length);
  for (let i = 0; i < lengths.length; i++) order[next[lengths[i]]++] = i;
  return order;
}
