// The routes of a table.

import { END, MORE, nearMiss, type Task } from "../../core/internal.ts";
import {
  BadQuery,
  cellText,
  parseColumns,
  parseKey,
  parseWhere,
  type TableReader,
} from "../../table/internal.ts";
import type { Row, Where } from "../../table/mod.ts";
import type { Answer } from "./answer.ts";
import { askedLimit, type Call, fixedRoute, limitOf, type Route, type Routes } from "./call.ts";
import type { Params } from "./params.ts";
import { BadRequest } from "./refusals.ts";
import type { Work } from "./work.ts";

type TableRoute = (call: Call, table: TableReader) => Task<Answer | undefined>;

export function tableRoutes(table: TableReader): Routes {
  const { info, key, indexes } = table;
  return {
    byPath: new Map([
      ["/rows", on(table, rows)],
      ["/count", on(table, count)],
      ["/get", on(table, get)],
      ["/info", fixedRoute({ ...info, key, indexes })],
    ]),
    summary: "/rows?where=&orderBy=&select=&offset=&limit=, /count?where=&by=, /get?key= and /info",
  };
}

/** A bad query may show at any step, since it takes reads to find that no row has a path. */
function on(table: TableReader, route: TableRoute): Route {
  return (call) => {
    let task: Task<Answer | undefined> | undefined;
    return () => {
      try {
        return (task ??= route(call, table))();
      } catch (error) {
        throw error instanceof BadQuery ? new BadRequest(error.message) : error;
      }
    };
  };
}

/** A page of rows. They come in their order, so any number of them is the start of the page. */
function rows(call: Call, table: TableReader): Task<Answer | undefined> {
  const { params, work } = call;
  checkNames(params, ["where", "ignoreCase", "orderBy", "select", "offset", "limit"], table);
  const answer = work.answer.asList("rows");
  const limit = limitOf(call);
  // A page has no `next`, so one that `maxLimit` cuts short would otherwise pass for the last.
  const isCut = askedLimit(params) > limit;
  const scan = table.find({
    where: whereOf(params, table),
    orderBy: columnsOf(params, "orderBy", table),
    select: columnsOf(params, "select", table),
    offset: params.count("offset", 0),
    limit: isCut ? limit + 1 : limit,
  }, work.maxHeld);
  return work.orPartial(() => {
    const row = scan();
    if (row === MORE) return MORE;
    if (row === END) return answer;
    answer.hasStoppedEarly = answer.length === limit || !addRow(answer, row);
    return answer.hasStoppedEarly ? answer : MORE;
  }, () => answer.length > 0 ? answer : undefined);
}

/** No count is given until every row has been seen, so a cap reached before that is a refusal. */
function count(call: Call, table: TableReader): Task<Answer | undefined> {
  const { params, work } = call;
  checkNames(params, ["where", "ignoreCase", "by"], table);
  const where = whereOf(params, table);
  const [by, ...others] = params.texts("by");
  if (others.length > 0) throw new BadRequest("Cannot use by more than once: give one column");
  if (by) return listCounts(work, table.countBy(by, where, work.maxHeld));
  const task = table.count(where);
  return () => {
    const count = task();
    return count === MORE ? MORE : work.answer.only(`{"count":${count}}`);
  };
}

/** Lists as many of the finished counts as there is room for. */
function listCounts(work: Work, tally: Task<[unknown, number][]>): Task<Answer | undefined> {
  const answer = work.answer.asList("counts");
  let counts: ReturnType<typeof tally> = MORE;
  return work.orPartial(() => {
    if (counts === MORE) counts = tally();
    if (counts === MORE) return MORE;
    if (answer.length === counts.length) return answer;
    const [value, count] = counts[answer.length];
    const json = cellText(value);
    answer.hasStoppedEarly = !answer.add(`{"value":${json},"count":${count}}`, json);
    return answer.hasStoppedEarly ? answer : MORE;
  }, () => answer.length > 0 ? answer : undefined);
}

function get({ params, work }: Call, table: TableReader): Task<Answer | undefined> {
  const task = table.get(parseKey(table, params.text("key")));
  return () => {
    const row = task();
    if (row === MORE || row === undefined) return row;
    const key = cellText(row[table.key!]);
    addRow(work.answer, row, (json) => `{"key":${key},"value":${json}}`);
    return work.answer;
  };
}

/**
 * A misspelt parameter, if it were ignored, would silently select every row. A name that starts with
 * `_` is the client's own, as for getting past a cache, unless it is a column such as `_id`.
 */
function checkNames(params: Params, names: readonly string[], table: TableReader): void {
  const isOwn = (name: string): boolean => name.startsWith("_") && !table.columns.includes(name);
  const [name, value] = params.others(names).find(([name]) => !isOwn(name)) ?? [];
  if (name === undefined) return;
  const column = table.columns.includes(name) ? name : undefined;
  const asCondition = (column?: string): string | undefined => column && `where=${column}=${value}`;
  const meant = asCondition(column) ?? nearMiss(name, names) ??
    asCondition(nearMiss(name, table.columns));
  const advice = meant ? `did you mean ${meant}?` : `expected ${names.join(", ")}`;
  throw new BadRequest(`Cannot use the parameter ${JSON.stringify(name)}: ${advice}`);
}

function whereOf(params: Params, table: TableReader): Where {
  return parseWhere(table, params.texts("where"), { ignoreCase: params.flag("ignoreCase") });
}

/** To name a column again changes no answer, and would only multiply the work of a step. */
function columnsOf(params: Params, name: string, table: TableReader): string[] | undefined {
  const columns = params.texts(name).flatMap((list) => parseColumns(table, list));
  return columns.length > 0 ? [...new Set(columns)] : undefined;
}

/** Adds a row if there is room. Its longest cell counts as its one stored value. */
function addRow(answer: Answer, row: Row, toEntry = (json: string): string => json): boolean {
  let longestCell = "";
  let members = "";
  for (const name of Object.keys(row)) {
    const cell = cellText(row[name]);
    if (cell.length > longestCell.length) longestCell = cell;
    members += `${members && ","}${JSON.stringify(name)}:${cell}`;
    // With its escapes, the whole text of a row can take hundreds of megabytes.
    if (!answer.hasRoomFor(members.length, longestCell.length)) return false;
  }
  return answer.add(toEntry(`{${members}}`), longestCell);
}
