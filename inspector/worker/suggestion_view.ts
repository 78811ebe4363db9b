import type { Match } from "../../suggest/handle.ts";
import { note } from "../escaped_text.ts";
import type { Detail, Row } from "../protocol.ts";
import { briefKey, keyField } from "./fields.ts";

/** The suggestions for a query, best first. A row's type is its weight, and its value the data. */
export class SuggestionView {
  readonly count: number;
  readonly #matches: readonly Match[];

  constructor(matches: readonly Match[]) {
    this.count = matches.length;
    this.#matches = matches;
  }

  row(index: number): Row {
    const { text, weight, json, distance } = this.#matches[index];
    const value = json === undefined ? [] : briefKey(json);
    return { key: briefKey(text), type: `${weight}`, value, distance: distance || undefined };
  }

  detail(index: number): Detail {
    const { text, weight, json } = this.#matches[index];
    const value = json === undefined ? { shown: note("(no data)") } : keyField(json);
    return { key: keyField(text), type: `weight ${weight}`, value };
  }
}
