// What a table must answer, worked out by brute force on its rows.

const rank = (value) =>
  value === null ? 0 : { boolean: 1, number: 2, bigint: 2, string: 3, object: 4 }[typeof value];

const points = (text) => Array.from(text, (character) => character.codePointAt(0));

export function compare(a, b) {
  if (rank(a) !== rank(b)) return rank(a) - rank(b);
  if (typeof a === "string") {
    const [x, y] = [points(a), points(b)];
    const at = x.findIndex((point, i) => point !== y[i]);
    return at < 0 ? x.length - y.length : x[at] - (y[at] ?? -1);
  }
  return typeof a === "object" ? 0 : a < b ? -1 : a > b ? 1 : 0;
}

const equals = (a, b) => rank(a) < 4 && compare(a, b) === 0;
const isObject = (value) => rank(value ?? null) === 4 && !Array.isArray(value);

/** A row's value in a column, or at a path; `undefined` where it has none. */
export function valueAt(row, column) {
  if (Object.hasOwn(row, column)) return row[column];
  let value = row;
  for (const name of column.split(".")) {
    value = isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
  }
  return value;
}

const cellOf = (row, column) => valueAt(row, column) ?? null;

function holds(cell, condition) {
  if (!isObject(condition)) return equals(cell, condition);
  const fold = (text) => condition.ignoreCase ? text.toLowerCase() : text;
  const against = (bound) => rank(cell) === rank(bound) ? compare(cell, bound) : NaN;
  const tests = {
    in: (values) => values.some((value) => equals(cell, value)),
    not: (value) => !equals(cell, value),
    gt: (bound) => against(bound) > 0,
    gte: (bound) => against(bound) >= 0,
    lt: (bound) => against(bound) < 0,
    lte: (bound) => against(bound) <= 0,
    prefix: (text) => typeof cell === "string" && fold(cell).startsWith(fold(text)),
    contains: (text) => typeof cell === "string" && fold(cell).includes(fold(text)),
    has: (item) => Array.isArray(cell) && cell.some((one) => equals(one, item)),
    ignoreCase: () => true,
  };
  return Object.entries(condition).every(([name, operand]) => tests[name](operand));
}

export class TableModel {
  constructor(rows, key) {
    this.rows = key === undefined ? rows : rows.toSorted((a, b) => compare(a[key], b[key]));
  }

  matching(where = {}) {
    const conditions = Object.entries(where);
    return this.rows.filter((row) => conditions.every(([name, c]) => holds(cellOf(row, name), c)));
  }

  find({ where, orderBy = [], select, offset = 0, limit = Infinity } = {}) {
    const rows = this.matching(where).sort((a, b) => {
      for (const text of [orderBy].flat()) {
        const name = text.replace(/^-/, "");
        const order = compare(cellOf(a, name), cellOf(b, name));
        if (order !== 0) return text === name ? order : -order;
      }
      return 0;
    }).slice(offset, offset + limit);
    const pick = (row) =>
      Object.fromEntries(select.filter((name) => name in row).map((name) => [name, row[name]]));
    return select ? rows.map(pick) : rows;
  }

  count(where) {
    return this.matching(where).length;
  }

  countBy(column, where) {
    const text = (value) =>
      JSON.stringify(
        value,
        (_, v) => typeof v === "bigint" ? `${v}n` : Object.is(v, -0) ? "-0" : v,
      );
    const counts = [];
    for (const row of this.matching(where)) {
      const cell = cellOf(row, column);
      const found = counts.find(([value]) =>
        rank(cell) === 4 ? text(value) === text(cell) : equals(value, cell)
      );
      if (found) found[1]++;
      else counts.push([cell, 1]);
    }
    return counts.sort(([a], [b]) => compare(a, b));
  }
}
