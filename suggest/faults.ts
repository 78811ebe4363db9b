import { corrupt } from "../core/internal.ts";

/** Reports a fault in a suggestions file, as in "entry 12 links to no item". */
export function badEntry(index: number, problem: string): never {
  corrupt(`entry ${index} of its suggestions ${problem}`);
}

export function badSection(problem: string): never {
  corrupt(`its suggestions section ${problem}`);
}
