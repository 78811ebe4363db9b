/** A string, or a mark that gives JSON text its structure. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]/g;

/**
 * The members of an object that is valid JSON text, each value still as text: `JSON.parse` would
 * round long integers, forget that `1.0` is a float, and move names that are numbers to the front.
 */
export function splitMembers(object: string): Map<string, string> {
  const members = new Map<string, string>();
  let depth = 0;
  let name: string | undefined;
  let valueStart = 0;
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(object));) {
    const [token] = match;
    if (depth === 1) {
      if (token === ":") valueStart = TOKEN.lastIndex;
      else if (token[0] === '"') name ??= JSON.parse(token);
      else if ((token === "," || token === "}") && name !== undefined) {
        members.set(name, object.slice(valueStart, match.index).trim());
        name = undefined;
      }
    }
    if (token === "{" || token === "[") depth++;
    else if (token === "}" || token === "]") depth--;
  }
  return members;
}
