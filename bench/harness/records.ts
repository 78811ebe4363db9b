// The records of a document: what a program would fetch whole, by its id or path.

export type Steps = (string | number)[];

/** In bcd, each feature's `__compat`; in any other document, the root's items or members. */
export function recordsOf(root: object): [Steps, unknown][] {
  const found: [Steps, unknown][] = [];
  const visit = (node: object, path: Steps): void => {
    for (const [name, child] of Object.entries(node)) {
      if (name === "__compat") found.push([[...path, name], child]);
      else if (typeof child === "object" && child !== null) visit(child, [...path, name]);
    }
  };
  if (!Array.isArray(root)) visit(root, []);
  if (found.length > 0) return found;
  return Object.entries(root).map(([name, child]) => [[Array.isArray(root) ? +name : name], child]);
}

/** The JSON text of a value with its members sorted, by which two answers are compared. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, part) => {
    if (typeof part !== "object" || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([a], [b]) => a < b ? -1 : 1));
  });
}
