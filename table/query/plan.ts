// Chooses the order through which a query finds its rows. Whatever is chosen, the answer is the same.

import { andThen, type Task, together } from "../../core/internal.ts";
import type { SortField } from "../schema.ts";
import type { Scalar } from "../types.ts";
import type { Clause } from "./clauses.ts";
import type { Order, Range, Seek } from "./orders.ts";
import { Ranges } from "./ranges.ts";

/** Lists of values for several fields multiply. Past this many ranges, the filter does the rest. */
const MAX_RANGES = 4096;

/** What is asked for. */
export interface Request {
  readonly clauses: readonly Clause[];
  /** `undefined` if any order will do, as for a count. */
  readonly orderBy: readonly SortField[] | undefined;
  /** How many rows of the result are wanted, those before the offset included. */
  readonly wanted: number;
}

/** How an order would serve a request. */
export interface Route {
  readonly order: Order;
  /** The values that the order's first fields may have together. */
  readonly combinations: readonly (readonly Scalar[])[];
  /** The bounds and prefixes on the field after those. */
  readonly bounds: readonly Clause[];
  /** The clauses that are left to a filter. */
  readonly rest: readonly Clause[];
  /** What the rows are sorted by, less the fields that can decide nothing. */
  readonly orderBy: readonly SortField[];
  /** How many of those the order has, and whether it has them backwards. */
  readonly served: number;
  readonly isReversed: boolean;
  /** How many of the order's first fields have one value in all the rows found. */
  readonly fixed: number;
}

export interface Plan extends Route {
  readonly ranges: Ranges;
}

export function plan(orders: readonly Order[], request: Request): Task<Plan> {
  const orderBy = decidingFields(request, orders[0]);
  const routes: Route[] = [];
  for (const order of orders) {
    const route = routeThrough(order, request.clauses, orderBy);
    if (route === undefined) continue;
    if (route.rest.length === 0 && (!request.orderBy || isInOrder(route))) {
      return measure([route], ([only]) => only);
    }
    routes.push(route);
  }
  const narrows = ({ rest }: Route): boolean => rest.length < request.clauses.length;
  const useful = routes.filter((route) => narrows(route) || route.served > 0);
  return measure(useful.length > 0 ? useful : [routes[0]], (plans) => cheapest(plans, request));
}

/** Whether a route gives its rows in the order asked for, ties included. */
export function isInOrder({ order, orderBy, served, fixed }: Route): boolean {
  return served === orderBy.length && (order.isOwn || fixed + served === order.fields.length);
}

/** The plan that should visit the fewest rows. Of equals, the one that leaves least to do. */
function cheapest(plans: readonly Plan[], { wanted }: Request): Plan {
  // No more rows can match than the narrowest plan finds.
  const matches = Math.min(...plans.map(({ ranges }) => ranges.size));
  const visits = (plan: Plan): number => {
    const { size } = plan.ranges;
    // Rows that come in order are read only until there are enough.
    const stopsEarly = plan.served > 0 || isInOrder(plan);
    return stopsEarly && wanted < matches ? size * wanted / matches : size;
  };
  return plans.reduce((best, plan) =>
    (visits(plan) - visits(best) || plan.rest.length - best.rest.length ||
        best.served - plan.served) < 0
      ? plan
      : best
  );
}

/** Leaves out what cannot tell two rows apart, and a last field that only repeats the table's order. */
function decidingFields({ clauses, orderBy = [] }: Request, own: Order): SortField[] {
  const deciding: SortField[] = [];
  for (const field of orderBy) {
    const isSame = ({ name }: { name: string }): boolean => name === field.name;
    const isFixed = clauses.some((clause) => hasOneValue(clause) && isSame(clause.field));
    if (isFixed || deciding.some(isSame)) continue;
    const isKey = own.fields.some(isSame);
    if (!isKey || field.isDescending) deciding.push(field);
    if (isKey) break;
  }
  return deciding;
}

function hasOneValue(clause: Clause): boolean {
  return clause.test === "in" && clause.values.length === 1;
}

/** `undefined` if the order does not have each row that may match just once. */
function routeThrough(
  order: Order,
  clauses: readonly Clause[],
  orderBy: readonly SortField[],
): Route | undefined {
  const { fields } = order;
  let rest = clauses;
  let combinations: Scalar[][] = [[]];
  let equal = 0;
  let fixed = 0;
  for (; equal < fields.length; equal++) {
    const isOfItems = order.isOfItems && equal === 0;
    const clause = rest.find((clause) =>
      clause.field.name === fields[equal].name &&
      (isOfItems ? clause.test === "has" && clause.values.length === 1 : clause.test === "in")
    );
    if (!clause || !("values" in clause)) break;
    if (equal > 0 && combinations.length * clause.values.length > MAX_RANGES) break;
    combinations = extend(combinations, clause.values);
    rest = rest.filter((other) => other !== clause);
    if (fixed === equal && clause.values.length === 1) fixed++;
  }
  if (order.isOfItems && equal === 0) return undefined;

  const bounds = rest.filter((clause) =>
    clause.field.name === fields[equal]?.name && isBound(clause)
  );
  if (bounds.length > 0) rest = rest.filter((clause) => !bounds.includes(clause));
  const isReversed = orderBy[0]?.isDescending !== fields[fixed]?.isDescending;
  let served = 0;
  for (; served < orderBy.length; served++) {
    const field = fields[fixed + served];
    const { name, isDescending } = orderBy[served];
    if (field?.name !== name || (field.isDescending !== isDescending) !== isReversed) break;
  }
  return {
    order,
    combinations,
    bounds,
    rest,
    orderBy,
    served,
    isReversed: isReversed && served > 0,
    fixed,
  };
}

function extend(combinations: readonly Scalar[][], values: readonly Scalar[]): Scalar[][] {
  const longer: Scalar[][] = [];
  for (const before of combinations) for (const value of values) longer.push([...before, value]);
  return longer;
}

/** Whether the values that pass a clause lie together in an order. */
function isBound(clause: Clause): boolean {
  if ("bound" in clause) return true;
  // Half a surrogate pair begins a string, but not its bytes.
  return clause.test === "prefix" && !clause.ignoreCase && clause.text.isWellFormed();
}

/** Finds where the rows of all the routes lie, in one round trip if the file is remote. */
function measure(routes: readonly Route[], choose: (plans: Plan[]) => Plan): Task<Plan> {
  const seeks: Seek[] = [];
  for (const { order, combinations, bounds } of routes) {
    for (const equal of combinations) {
      for (let i = 0; i < Math.max(1, bounds.length); i++) {
        const { start, end } = order.rangeOf(equal, bounds[i]);
        seeks.push(start, end);
      }
    }
  }
  return andThen(together(seeks), (positions) => {
    let at = 0;
    /** The positions that pass all the bounds. */
    const intersect = (count: number): Range => {
      let start = positions[at++];
      let end = positions[at++];
      while (--count > 0) {
        start = Math.max(start, positions[at++]);
        end = Math.min(end, positions[at++]);
      }
      return { start, end };
    };
    const chosen = choose(routes.map((route) => ({
      ...route,
      ranges: new Ranges(route.combinations.map(() => intersect(route.bounds.length))),
    })));
    return () => chosen;
  });
}
