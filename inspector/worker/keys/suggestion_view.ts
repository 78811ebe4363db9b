import type { Match } from "../../../suggest/handle.ts";
import { type EscapedText, note, show } from "../../escaped_text.ts";
import type { Detail, Row } from "../../protocol.ts";
import { BRIEF_LENGTH, briefKey, keyField } from "../fields.ts";

/** The suggestions for a query, best first. A row's type is its weight, and its value the data. */
export class SuggestionView {
  readonly count: number;
  readonly #matches: readonly Match[];

  constructor(matches: readonly Match[]) {
    this.count = matches.length;
    this.#matches = matches;
  }

  row(index: number): Row {
    const match = this.#matches[index];
    const { weight, json, distance } = match;
    const value = json === undefined ? [] : briefKey(json);
    return { key: piecesOf(match), type: weightOf(weight), value, distance: distance || undefined };
  }

  detail(index: number): Detail {
    const { text, weight, json } = this.#matches[index];
    const value = json === undefined ? { shown: note("(no data)") } : keyField(json);
    return { key: keyField(text), type: `weight ${weightOf(weight)}`, value };
  }
}

/** The text, cut where each matched range starts and ends. */
function piecesOf({ text, matches = [] }: Match): EscapedText[] {
  const cuts = [0, ...matches.filter(([, end]) => end <= BRIEF_LENGTH).flat()];
  if (cuts.length === 1) return [briefKey(text)];
  return cuts.map((start, i) => show(text.slice(start, cuts[i + 1]), BRIEF_LENGTH));
}

function weightOf(weight: number): string {
  return Object.is(weight, -0) ? "-0" : `${weight}`;
}
