// In a project that has installed vite and @trp/triepack, `npx vite` and `npx vite build` use this.

import { packJson } from "./pack_json.ts";

export default { plugins: [packJson(/elements\.json$/)] };
