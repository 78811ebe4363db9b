// An adapter, not @std/cli itself: its `parseArgs`, for machines that cannot reach JSR. It knows
// long flags only, and the options below. Unlike the real one, it does not read a `true` or
// `false` after a switch.

export interface ParseOptions<Switch, Text, List, Defaults> {
  boolean?: readonly Switch[];
  /** With `"_"` among them, operands that look like numbers stay text. */
  string?: readonly Text[];
  /** Those of `string` that may repeat. */
  collect?: readonly List[];
  default?: Defaults;
  /** Hears of each operand, and of each other flag with its name. `false` drops it. */
  unknown?: (word: string, name?: string) => unknown;
}

export type Args<Switch extends string, Text extends string, List extends string, Defaults> =
  & { _: (string | number)[] }
  & Record<Switch, boolean>
  & Record<List, string[]>
  & Partial<Record<Exclude<Text, List | "_">, string>>
  & Record<keyof Defaults & Text, string>;

export function parseArgs<
  Switch extends string = never,
  Text extends string = never,
  List extends Text = never,
  Defaults extends Partial<Record<Text, string>> = Record<never, never>,
>(
  words: readonly string[],
  options: ParseOptions<Switch, Text, List, Defaults> = {},
): Args<Switch, Text, List, Defaults> {
  const switches: readonly string[] = options.boolean ?? [];
  const texts: readonly string[] = options.string ?? [];
  const lists = new Map<string, string[]>(options.collect?.map((name) => [name, []]));
  const values = new Map<string, string | boolean>(switches.map((name) => [name, false]));
  const operands: (string | number)[] = [];
  const { unknown = () => true } = options;

  const rest = [...words];
  for (let word = rest.shift(); word !== undefined && word !== "--"; word = rest.shift()) {
    const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (name === undefined) {
      const isNumber = !texts.includes("_") && word.trim() !== "" && Number.isFinite(Number(word));
      if (unknown(word) !== false) operands.push(isNumber ? Number(word) : word);
    } else if (switches.includes(name)) {
      values.set(name, attached !== "false");
    } else {
      const value = attached ?? (/^[^-]/.test(rest[0] ?? "") ? rest.shift()! : "");
      if (lists.has(name)) lists.get(name)!.push(value);
      else if (texts.includes(name)) values.set(name, value);
      else if (unknown(word, name) !== false) values.set(name, value || true);
    }
  }
  const flags = Object.fromEntries([...values, ...lists]);
  return { ...options.default, ...flags, _: [...operands, ...rest] };
}
