// Finds the rule for a request's path, in a table of sources.

/** A row of the table. A table of two columns holds just the destination. */
export type Rule = { destination?: string; status?: string | number | null } | string;

/** What the service needs of a table, in memory or remote. */
export interface Rules {
  get(source: string): Rule | undefined | Promise<Rule | undefined>;
}

export interface Match {
  readonly rule: Rule;
  /** What the `*` of the rule's source stood for. */
  readonly splat: string;
}

/** The rule for exactly this path, or else that of its longest prefix with a `/*` rule. */
export async function match(rules: Rules, path: string): Promise<Match | undefined> {
  const exact = await find(rules, path);
  if (exact) return { rule: exact, splat: "" };
  const segments = path.split("/");
  for (let kept = segments.length - 1; kept > 0; kept--) {
    const rule = await find(rules, `${segments.slice(0, kept).join("/")}/*`);
    if (rule) return { rule, splat: segments.slice(kept).join("/") };
  }
}

async function find(rules: Rules, source: string): Promise<Rule | undefined> {
  for (const spelling of spellings(source)) {
    const rule = await rules.get(spelling);
    if (rule) return rule;
  }
}

/** A table may write a source as people read it, or percent-encoded in either case. */
function spellings(source: string): Set<string> {
  const upper = source.replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase());
  const lower = source.replace(/%[\da-f]{2}/gi, (escape) => escape.toLowerCase());
  try {
    return new Set([source, decodeURI(source), upper, lower]);
  } catch {
    // A stray `%` stands for itself.
    return new Set([source, upper, lower]);
  }
}
