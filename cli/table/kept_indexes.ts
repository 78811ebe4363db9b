import { valueAt } from "../../table/internal.ts";
import type { Row } from "../../table/mod.ts";

/**
 * Which of its inputs' indexes a merged or patched table can keep. A table cannot index a column
 * that none of its rows has, and the last such row may have been replaced or deleted.
 */
export class KeptIndexes {
  readonly #indexes: readonly (readonly string[])[];
  /** The indexed columns that no row has had so far, each with the paths that it may stand for. */
  readonly #unseen: Map<string, string[][]>;
  #isEmpty: boolean = true;

  constructor(indexes: readonly (string | readonly string[])[]) {
    const lists = indexes.map((index) => [index].flat());
    this.#indexes = [...new Map(lists.map((list) => [JSON.stringify(list), list])).values()];
    this.#unseen = new Map(lists.flat().map((text) => [text, pathsOf(text)]));
  }

  see(row: Row): void {
    this.#isEmpty = false;
    for (const [text, paths] of this.#unseen) {
      if (paths.some((path) => valueAt(row, path) !== undefined)) this.#unseen.delete(text);
    }
  }

  /** Warns of each index that is left out. An empty table keeps them all. */
  finish(warn: (text: string) => void): readonly (readonly string[])[] {
    return this.#indexes.filter((index) => {
      const lost = this.#isEmpty ? undefined : index.find((text) => this.#unseen.has(text));
      if (lost === undefined) return true;
      warn(
        `left out the index '${index}', as no row of the result has '${lost.replace(/^-/, "")}'`,
      );
      return false;
    });
  }
}

/** A leading `-` and each dot may be part of a column's name, or else an order and a path. */
function pathsOf(text: string): string[][] {
  return [...new Set([text, text.replace(/^-/, "")])].flatMap((name) => {
    const steps = name.split(".");
    return steps.map((_, i) => [steps.slice(0, i + 1).join("."), ...steps.slice(i + 1)]);
  });
}
