export type Leaf = null | boolean | number | string;

const PLAIN_NAME = /^[\w$@-]+$/;

/** Every scalar of a JSON value, by its path as a user would type it. */
export function leavesOf(value: unknown): Map<string, Leaf> {
  const leaves = new Map<string, Leaf>();
  const visit = (node: unknown, path: string): void => {
    if (Array.isArray(node)) node.forEach((child, index) => visit(child, `${path}[${index}]`));
    else if (node === null || typeof node !== "object") leaves.set(path, node as Leaf);
    else for (const [name, child] of Object.entries(node)) visit(child, member(path, name));
  };
  visit(value, "");
  return leaves;
}

export function readLeaves(path: string): Map<string, Leaf> {
  return leavesOf(JSON.parse(Deno.readTextFileSync(path)));
}

/** The names and indices along a path that `leavesOf` wrote. */
export function stepsOf(path: string): string[] {
  const steps = path.matchAll(/\[("(?:[^"\\]|\\.)*")\]|[\w$@-]+/g);
  return Array.from(steps, ([plain, quoted]) => quoted ? JSON.parse(quoted) : plain);
}

function member(path: string, name: string): string {
  if (!PLAIN_NAME.test(name)) return `${path}[${JSON.stringify(name)}]`;
  return path ? `${path}.${name}` : name;
}
