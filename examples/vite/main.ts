// Nothing here knows of TriePack. TypeScript takes the types from the JSON file, as it always does.

import elements from "../elements.json" with { type: "json" };

const { symbol, weight } = elements.Carbon;
console.log(
  `${symbol} weighs ${weight.toFixed(1)}; the first element is ${Object.keys(elements)[0]}`,
);
