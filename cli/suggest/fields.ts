import { badLine, excerpt } from "../../convert/notice.ts";

/** The columns or fields that `--weight` and `--alias` name. */
export interface ItemFields {
  readonly weight: string | undefined;
  readonly alias: string | undefined;
}

/**
 * Not hexadecimal, and with no grouped digits or decimal comma, whose meaning depends on the
 * country.
 */
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** The weight that text spells; none if it is blank. */
export function parseWeight(text: string, refuse: (state: string) => never): number | undefined {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  const weight = NUMBER.test(trimmed) ? Number(trimmed) : NaN;
  if (Number.isFinite(weight)) return weight;
  refuse(`its weight is ${excerpt(text)}, expected a finite number such as 1234.5`);
}

export function refusalAt(line: number): (state: string) => never {
  return (state) => {
    throw badLine(line, state);
  };
}
