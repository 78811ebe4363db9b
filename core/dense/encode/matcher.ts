// An Aho-Corasick automaton, which finds every phrase that ends at each token of a text.
//
// Parsing waits on memory, so the automaton is a double array: the state that a token leads to lies
// at the present state's base plus the token's code, and is the right one if it names the present
// state as its parent. A step then touches one line of the cache, and a mask of the codes that lead
// on spares most steps that would fail even that. The first `TOKEN_COUNT` states are the tokens.

import { IntList, numbersBelow } from "../../write/lists.ts";
import * as alphabet from "../tokens.ts";
import { PairMap } from "./pair_map.ts";

// V8 loads an imported constant at every use, but folds a module's own into the code.
const TOKEN_COUNT = alphabet.TOKEN_COUNT;

// The fields of a state. States are named by the place of their first field.
const PARENT = 0;
const BASE = 1;
const FALLBACK = 2;
/** In the low half, the longest symbol that ends here. In the high, bit `code % 16` of each way on. */
const OUTPUT = 3;
const STATE_CELLS = 4;
const MASK_SHIFT = 16;
const SYMBOL_MASK = 0xffff;

/** The state before any text. */
export const START = -1;

/** A state that finds no room in so many tries moves the search on, and leaves some gaps unfilled. */
const MOST_TRIES = 64;

/** A matcher as plain data. */
export interface MatcherTables {
  readonly states: Int32Array;
  /** For each token, a small number if it is common in phrases, so that a state's ways lie close. */
  readonly codes: Uint16Array;
}

/** The state after one more token. */
export function step(states: Int32Array, state: number, token: number, code: number): number {
  for (; state !== START; state = states[state + FALLBACK]) {
    if ((states[state + OUTPUT] >>> MASK_SHIFT + (code & 15) & 1) === 0) continue;
    const next = states[state + BASE] + code * STATE_CELLS;
    if (states[next + PARENT] === state) return next;
  }
  return token * STATE_CELLS;
}

/** The longest symbol that ends at a state. */
export function longestAt(states: Int32Array, state: number): number {
  return states[state + OUTPUT] & SYMBOL_MASK;
}

/** The phrases as a tree. Nodes below `TOKEN_COUNT` are the tokens, and each comes after its parent. */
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
  const { parents, tokens, depths, ends } = tree;
  const codes = rankTokens(tokens);
  const { bases, size } = placeChildren(tree, codes);
  // Past the last state there is room for any code to be tried.
  const states = new Int32Array((size + TOKEN_COUNT) * STATE_CELLS).fill(START);
  const places = numbersBelow(parents.length).map((node) =>
    (node < TOKEN_COUNT ? node : bases[parents[node]] + codes[tokens[node]]) * STATE_CELLS
  );
  for (let node = 0; node < places.length; node++) {
    states[places[node] + BASE] = bases[node] * STATE_CELLS;
    states[places[node] + OUTPUT] = node < TOKEN_COUNT ? node : 0;
    if (node < TOKEN_COUNT) continue;
    const parent = states[places[node] + PARENT] = places[parents[node]];
    states[parent + OUTPUT] |= 1 << MASK_SHIFT + (codes[tokens[node]] & 15);
  }

  const symbols = new Int32Array(places.length);
  // Of phrases that are spelt alike, the last is the one found.
  for (let symbol = TOKEN_COUNT; symbol < ends.length; symbol++) symbols[ends[symbol]] = symbol;
  // From the shallowest, so that every fallback is complete before it is needed.
  for (const node of orderBy(depths).subarray(TOKEN_COUNT)) {
    const state = places[node];
    const from = states[states[state + PARENT] + FALLBACK];
    const fallback = step(states, from, tokens[node], codes[tokens[node]]);
    states[state + FALLBACK] = fallback;
    states[state + OUTPUT] |= symbols[node] || longestAt(states, fallback);
  }
  const shorter = ends.map((node, symbol) =>
    symbol < TOKEN_COUNT ? 0 : longestAt(states, states[places[node] + FALLBACK])
  );
  return { states, codes, shorter };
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
function placeChildren(tree: Tree, codes: Uint16Array): { bases: Int32Array; size: number } {
  const { parents, tokens, depths } = tree;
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
  for (const node of orderBy(depths)) {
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
    if (base - start > MOST_TRIES) from += base - start >> 2;
    for (const way of ways) isTaken[base + way] = 1;
    size = Math.max(size, from, base + Math.max(...ways) + 1);
    bases[node] = base;
  }
  firstChild.forEach((child, node) => {
    if (child > 0 && nextSibling[child] === 0) bases[node] = size++ - codes[tokens[child]];
  });
  return { bases, size };
}

/** The nodes from the shallowest to the deepest, by a counting sort. */
function orderBy(depths: Int32Array): Int32Array {
  const places = new Int32Array(alphabet.MAX_PHRASE_TOKENS + 1);
  for (const depth of depths) places[depth + 1]++;
  for (let depth = 1; depth < places.length; depth++) places[depth] += places[depth - 1];
  const order = new Int32Array(depths.length);
  depths.forEach((depth, node) => order[places[depth]++] = node);
  return order;
}
