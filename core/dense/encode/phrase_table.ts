import { BitReader } from "../../../bitstream/bit_reader.ts";
import { BitWriter } from "../../../bitstream/bit_writer.ts";
import { PADDING_BYTES, widthOf } from "../fields.ts";
import { DEFINITIONS_PER_MARK, SIZE_BITS } from "../layout.ts";
import { TOKEN_BITS, TOKEN_COUNT } from "../tokens.ts";
import type { Grammar } from "./grammar.ts";
import type { Code } from "./huffman.ts";

/** The section that defines every symbol that has a code. */
export function writePhraseTable(grammar: Grammar, { order, codes, lengths }: Code): Uint8Array {
  const definitions = new BitWriter();
  const marks: number[] = [];
  const counts = new Array<number>(lengths[order[order.length - 1]]).fill(0);
  order.forEach((symbol, i) => {
    counts[lengths[symbol] - 1]++;
    if (i % DEFINITIONS_PER_MARK === 0) marks.push(definitions.bitLength);
    const parts = grammar.partsOf(symbol);
    // Elias gamma: as many zeros as the number has bits after its first, then the number.
    const count = Math.max(1, parts.length);
    definitions.writeBits(count, 2 * widthOf(count) - 1);
    if (symbol < TOKEN_COUNT) definitions.writeBits(symbol, TOKEN_BITS);
    for (const part of parts) definitions.writeBits(codes[part], lengths[part]);
  });

  const out = new BitWriter();
  const countBits = widthOf(Math.max(...counts));
  const markBits = widthOf(marks[marks.length - 1] | 1);
  for (const size of [counts.length, countBits, markBits]) out.writeBits(size, SIZE_BITS);
  for (const count of counts) out.writeBits(count, countBits);
  for (const mark of marks) out.writeBits(mark, markBits);
  out.copyBits(new BitReader(definitions.toBytes()), definitions.bitLength);
  out.align();
  out.writeBytes(new Uint8Array(PADDING_BYTES));
  return out.toBytes();
}
