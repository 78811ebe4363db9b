import { checkCount, checkOptions, checkText, misuse } from "../../core/internal.ts";

/** Options for {@linkcode createHandler}. */
export interface HandlerOptions {
  /** The path that the routes lie under, such as `/api/words`. Defaults to the root. */
  basePath?: string;
  /** Lets pages on other origins read the answers: `true` for all, or the one origin that may. */
  cors?: boolean | string;
  /** The `Cache-Control` of answers, be they 200 or 404. Defaults to `max-age=60`. */
  cacheControl?: string;
  /** The most entries in one answer. Defaults to 1,000. */
  maxLimit?: number;
  /**
   * The most steps that one request may take, each about one key visited. Defaults to 200,000. It
   * also allows 16 bytes of answer a step, and a read of a remote file every 5,000 steps. A search
   * that reaches it answers with what it has found, and `"stoppedEarly":true`.
   */
  maxWork?: number;
  /**
   * Only a few costly requests run at once. This many more may wait for their turn, and any beyond
   * those are answered with 503. Defaults to 128. With `Infinity`, none is refused.
   */
  maxQueue?: number;
}

export const DEFAULT_MAX_WORK = 200_000;
const DEFAULT_MAX_LIMIT = 1000;
const DEFAULT_MAX_QUEUE = 128;
const DEFAULT_CACHE_CONTROL = "max-age=60";

/** The options, checked and with their defaults. */
export interface Settings extends Readonly<Required<Omit<HandlerOptions, "cors">>> {
  /** `*`, or the one origin that may read the answers. */
  readonly allowedOrigin: string | undefined;
}

export function settingsOf(options: HandlerOptions): Settings {
  const { basePath, cors, cacheControl, maxLimit, maxWork, maxQueue } = checkOptions(
    "options",
    options,
  );
  return {
    basePath: basePathOf(basePath ?? ""),
    allowedOrigin: !cors ? undefined : cors === true || cors === "*" ? "*" : originOf(cors),
    cacheControl: checkText("cacheControl", cacheControl ?? DEFAULT_CACHE_CONTROL),
    maxLimit: checkPositive("maxLimit", maxLimit ?? DEFAULT_MAX_LIMIT),
    maxWork: checkPositive("maxWork", maxWork ?? DEFAULT_MAX_WORK),
    maxQueue: checkCount("maxQueue", maxQueue ?? DEFAULT_MAX_QUEUE),
  };
}

/** As a request's URL spells it: percent-encoded, with a first slash and no last one. */
function basePathOf(path: string): string {
  const url = new URL("http://localhost");
  url.pathname = checkText("basePath", path);
  return url.pathname.replace(/\/+$/, "");
}

/** Browsers compare origins as text, so one with a last slash would match none. */
function originOf(cors: string): string {
  const origin = URL.canParse(checkText("cors", cors)) ? new URL(cors).origin : "null";
  if (origin !== "null") return origin;
  throw new TypeError("Cannot use cors: expected true, or an origin such as https://example.com");
}

function checkPositive(name: string, value: number): number {
  if (checkCount(name, value) > 0) return value;
  misuse(name, value, "a whole number from 1 up", RangeError);
}
