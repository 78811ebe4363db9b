// Only the parse of the whole corpus shows how often each phrase is really used. Those that turn
// out not to pay are dropped then, and each of their uses is written as the phrase's parts.

import { IntList, ShortList } from "../../write/lists.ts";
import type { Grammar, Model } from "./grammar.ts";
import { buildCode, type Code } from "./huffman.ts";
import type { ParsedPieces } from "./pieces.ts";
import { DROPPED, trim } from "./prune.ts";

/** The code of the symbols that stay, and how the parser's symbols are spelt in them. */
export interface FinalCode extends Code {
  /** The parser's symbol `s` is from `spellingBounds[s]` up to `spellingBounds[s + 1]`. */
  readonly spellings: Uint16Array;
  readonly spellingBounds: Int32Array;
}

/** The grammar and the code to write, given how often the corpus uses the parser's symbols. */
export function finalCode(parsed: Model): { grammar: Grammar; code: FinalCode } {
  const { grammar, uses, renamed } = trim(parsed);
  const { parts, bounds: partBounds } = parsed.grammar;
  const spellings = new ShortList(2 * renamed.length);
  const bounds = new IntList(renamed.length + 1);
  bounds.push(0);
  for (let symbol = 0; symbol < renamed.length; symbol++) {
    if (renamed[symbol] !== DROPPED) spellings.push(renamed[symbol]);
    else {
      for (let at = partBounds.items[symbol]; at < partBounds.items[symbol + 1]; at++) {
        const part = parts.items[at];
        spellings.append(spellings.items, bounds.items[part], bounds.items[part + 1]);
      }
    }
    bounds.push(spellings.length);
  }
  const code = buildCode(grammar.totalUses(uses));
  return { grammar, code: { ...code, spellings: spellings.view(), spellingBounds: bounds.view() } };
}

/** The same pieces in the symbols that stay. */
export function respell(
  { symbols, bounds }: ParsedPieces,
  { spellings, spellingBounds }: FinalCode,
): ParsedPieces {
  const out = new ShortList(2 * symbols.length);
  const outBounds = new Int32Array(bounds.length);
  for (let piece = 1, at = 0; piece < bounds.length; piece++) {
    for (; at < bounds[piece]; at++) {
      out.append(spellings, spellingBounds[symbols[at]], spellingBounds[symbols[at] + 1]);
    }
    outBounds[piece] = out.length;
  }
  return { symbols: out.view(), bounds: outBounds };
}
