// What a query must give, by comparing it with every item and sorting them all. The foldings are
// written out for the alphabets of random_items.ts alone, so as to share nothing with the real ones.

import { compareBytes } from "../../core/bytes.ts";
import { utf8 } from "../support/bytes.ts";

const FOLDS = { A: "a", B: "b", S: "s", ä: "a", Ä: "a", ß: "ss", Ж: "ж", ａ: "a", "\u0308": "" };
const FOLDS_2 = { ...FOLDS, カ: "か" };

const SMALL = "[a-zäßжａ]";
const CAPITAL = "[A-ZÄЖ]";
const ALONE = "[かがカ😀\uffee]";
/** Where folding 2 starts a word although there is no gap. */
const INNER_START = RegExp(
  `(?<=${SMALL})(?=${CAPITAL})|(?=${CAPITAL}${SMALL})|(?=${ALONE})|(?<=${ALONE})|(?<=\\+)(?!\\+)`,
  "gu",
);

/** The ways to write a text, each with a ^ before every word but the first. */
function markedForms(text, folding, isQuery) {
  text = text.normalize("NFC");
  const fold = (text, folds) => [...text].map((c) => folds[c] ?? c).join("");
  if (folding === 0) return [text.replace(/(?<=[ .'-])(?=[^ .'-])/gu, "^")];
  if (folding === 1) return [fold(text, FOLDS).replace(/[ .'-]+/g, " ").trim().replace(/ /g, " ^")];
  const marked = text.replaceAll("\u0308", "").replace(INNER_START, "^");
  const pictures = isQuery ? [marked] : [marked, marked.replace(/[😀\uffee]/gu, " ")];
  return pictures
    .flatMap((text) => [fold(text, FOLDS_2), fold(text, { ...FOLDS_2, ä: "ae", Ä: "ae" })])
    .map((text) => text.replace(/^[ .'^-]+|[ .'^-]+$/g, ""))
    .flatMap((text) =>
      [/^\^+$/, /^[.'^]+$/, /^[.'^-]+$/].map((omitted) =>
        text.replace(/(?<=1)\.(?=1)/g, " ").replace(
          /[ .'^-]+/g,
          (gap) => omitted.test(gap) ? "^" : " ^",
        )
      )
    )
    .filter((form, i) => i === 0 || form !== "");
}

const unmarked = (form) => form.replaceAll("^", "");
const wordsOf = (term) => term.split(/[ .'-]/).filter((word) => word !== "");
const typosByLength = (text) => [...text].length < 4 ? 0 : [...text].length < 8 ? 1 : 2;
const least = (list, measure) => Math.min(...list.map(measure));

export class PlainSuggester {
  #folding;
  /** By rank. `wholes` are an item's terms, and `starts` are those and their later words. */
  #items;

  constructor(items, { folding, words }) {
    this.#folding = folding;
    this.#items = items.toSorted((a, b) =>
      (b.weight ?? 0) - (a.weight ?? 0) || compareBytes(utf8(a.text), utf8(b.text))
    ).map((item) => {
      const texts = [item.text, ...item.aliases ?? []];
      const forms = [...new Set(texts.flatMap((text) => markedForms(text, folding, false)))];
      const later = forms.flatMap((form) =>
        words ? Array.from(form.matchAll(/\^/g), ({ index }) => form.slice(index)) : []
      );
      const [wholes, starts] = [forms, [...forms, ...later]].map((all) => all.map(unmarked));
      return { item, texts, wholes, starts, words: starts.map((t) => t.split(/[ .'-]/)[0]) };
    });
  }

  suggest(query, { limit, typos }) {
    const terms = this.#termsOf(query);
    const most = typos === "auto" ? typosByLength(terms[0]) : typos;
    return this.#best(query, limit, most, ({ starts }) => [distanceTo(terms, starts, true)]);
  }

  correct(query, { limit, typos }) {
    const terms = this.#termsOf(query);
    const most = typos === "auto" ? typosByLength(terms[0]) : typos;
    return this.#best(query, limit, most, ({ wholes }) => [distanceTo(terms, wholes, false)]);
  }

  search(query, { limit, typos, filter = (_item) => true }) {
    const terms = this.#termsOf(query);
    const all = this.#best(query, Infinity, typos === "auto" ? 2 : typos, ({ starts, words }) => {
      const byReading = terms.map((term, i) =>
        wordsOf(term).reduce((sum, word) => {
          const distance = least(words, (other) => edits(word, other, true));
          const most = i > 0 || word.includes("1") ? 0 : typosByLength(word);
          return sum + (distance <= most ? distance : Infinity);
        }, 0)
      );
      if (terms.some((term) => starts.some((start) => start.startsWith(term)))) return [0];
      const distance = Math.min(...byReading);
      return [distance, distance <= 2 && distanceTo(terms, starts, true) <= distance ? 0 : 1];
    });
    return all.filter(filter).slice(0, limit);
  }

  #termsOf(query) {
    return [...new Set(markedForms(query, this.#folding, true).map(unmarked))];
  }

  /** `measure` gives an item's distance, and perhaps its tier among those of that distance. */
  #best(query, limit, typos, measure) {
    const terms = this.#termsOf(query);
    const typed = query.normalize("NFC").trim();
    const gradeOf = (text) => {
      const written = text.normalize("NFC").trim();
      if (this.#folding < 2 || written === typed) return 0;
      return written.toLowerCase() === typed.toLowerCase() ? 1 : 2;
    };
    let equals = 0;
    return this.#items
      .map((one) => {
        const [distance, tier = 0] = measure(one);
        const isEqual = one.wholes.some((whole) => terms.includes(whole));
        const grade = isEqual ? least(equals++ < 16 ? one.texts : [one.item.text], gradeOf) : 3;
        return { item: one.item, distance, grade, tier };
      })
      .filter(({ distance }) => distance <= typos)
      .sort((a, b) => a.distance - b.distance || a.grade - b.grade || a.tier - b.tier)
      .slice(0, limit)
      .map(({ item: { text, weight = 0, data }, distance }) => ({ text, weight, data, distance }));
  }
}

/** Any term of a query matches without typos, and only the first with them. */
function distanceTo(terms, texts, isPrefix) {
  const isMatch = (term) => texts.some((text) => isPrefix ? text.startsWith(term) : text === term);
  return terms.some(isMatch) ? 0 : least(texts, (text) => edits(terms[0], text, isPrefix));
}

const known = new Map();

/** The optimal string alignment distance to a term, or to the nearest of its beginnings. */
function edits(query, term, isPrefix) {
  if (known.size > 100_000) known.clear();
  const key = `${isPrefix}|${query}|${term}`;
  if (!known.has(key)) known.set(key, align([...query], [...term], isPrefix));
  return known.get(key);
}

function align(query, term, isPrefix) {
  // Three more characters are more typos than any query allows.
  term = term.slice(0, query.length + 3);
  const rows = [Array.from({ length: term.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= query.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= term.length; j++) {
      const replaced = rows[i - 1][j - 1] + (query[i - 1] === term[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1);
      if (i > 1 && j > 1 && query[i - 1] === term[j - 2] && query[i - 2] === term[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return isPrefix ? Math.min(...rows[query.length]) : rows[query.length][term.length];
}
