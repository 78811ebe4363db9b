/** The width that help keeps within. */
export const COLUMNS = 80;

/** Breaks text at spaces, to follow `lead` on its first line and to stand under it on the others. */
export function wrap(text: string, lead: string = ""): string[] {
  const lines: string[] = [];
  let line = lead;
  for (const word of text.trim().split(/\s+/)) {
    if (line.length === lead.length) line += word;
    else if (line.length + 1 + word.length <= COLUMNS) line += ` ${word}`;
    else {
      lines.push(line);
      line = " ".repeat(lead.length) + word;
    }
  }
  return [...lines, line.trimEnd()];
}

/** Rows of a term and its meaning, in two columns. */
export function wrapRows(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.flatMap(([term, meaning]) => wrap(meaning, `  ${term.padEnd(width)}  `));
}

/**
 * Refills paragraphs. An indented line is an example, and stays a line of its own; a remark that
 * follows it after two spaces or more is wrapped in its column.
 */
export function wrapParagraphs(text: string): string[] {
  return text.split(/\n(?=\n| )|(?<=^(?: .*)?)\n/m).flatMap((block) => {
    if (!block.startsWith(" ")) return wrap(block);
    const [, lead, remark] = /^( +\S.*? {2,})(\S.*)$/.exec(block) ?? /^( +)(.*)$/.exec(block)!;
    return lead.length + remark.length <= COLUMNS ? [block] : wrap(remark, lead);
  });
}
