// An item's text is stored as its difference from its term: a casing, and then edits. Names in
// title case need no edit, and an edit for one accent repeats so often that it becomes a phrase.

import type { ByteList } from "../../core/internal_write.ts";
import { AS_TERM, TITLE_CASE, UPPER_CASE } from "../layout.ts";

/** After `kept` is copied from the cased term, `inserted` takes the place of `removed`. */
interface Edit {
  readonly kept: string;
  removed: string;
  inserted: string;
}

/** What each casing makes of a term, at the place of its number. */
const CASINGS: readonly ((term: string) => string)[] = [
  (term) => term,
  (term) => term.replace(/(?:^| )[a-z]/g, (start) => start.toUpperCase()),
  (term) => term.replace(/[a-z]+/g, (letters) => letters.toUpperCase()),
];

/** Appends the casing and the edits that make a term into a text, in the shortest of three ways. */
export function appendSpelling(
  into: ByteList,
  text: string,
  term: string,
  foldCharacter: (character: string) => string,
): void {
  let best: { casing: number; edits: Edit[] } | undefined;
  // A tie goes to title case, so that `Évry` is stored as its neighbours are.
  for (const casing of text === term ? [AS_TERM] : [TITLE_CASE, AS_TERM, UPPER_CASE]) {
    const edits = align(text, term, CASINGS[casing](term), foldCharacter);
    if (!best || costOf(edits) < costOf(best.edits)) best = { casing, edits };
    if (edits.length === 0) break;
  }
  into.push(best!.casing);
  into.appendVarint(best!.edits.length);
  for (const { kept, removed, inserted } of best!.edits) {
    for (const part of [kept, removed, inserted]) into.appendVarint(byteLength(part));
    into.appendText(inserted);
  }
}

/**
 * Pairs each character of the text with what it folds to. Where that is not next in the term, the
 * character is inserted, and what is left of the term is removed: longer, but just as right.
 */
function align(
  text: string,
  term: string,
  cased: string,
  foldCharacter: (character: string) => string,
): Edit[] {
  const edits: Edit[] = [];
  if (cased === text) return edits;
  let kept = "";
  let at = 0;
  const replace = (removed: string, inserted: string): void => {
    if (kept !== "" || edits.length === 0) edits.push({ kept, removed: "", inserted: "" });
    edits.at(-1)!.removed += removed;
    edits.at(-1)!.inserted += inserted;
    kept = "";
  };
  for (const character of text) {
    const folded = foldCharacter(character);
    const part = term.startsWith(folded, at) ? cased.slice(at, at += folded.length) : "";
    if (part === character) kept += part;
    else replace(part, character);
  }
  if (at < cased.length) replace(cased.slice(at), "");
  return edits;
}

function costOf(edits: readonly Edit[]): number {
  return edits.reduce((sum, { inserted }) => sum + 3 + inserted.length, 0);
}

function byteLength(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    // Each half of a surrogate pair stands for two bytes.
    if (unit >= 0x80) length += unit < 0x800 || unit >> 11 === 0xd800 >> 11 ? 1 : 2;
  }
  return length;
}
