import { writeLines } from "../harness/lines.ts";
import { ifPresent, runText } from "../harness/system.ts";

/** Goes round the paths in the file named by its argument. */
const SCRIPT = `
local requests, at = {}, 0
function init(args)
  for path in io.lines(args[1]) do requests[#requests + 1] = wrk.format(nil, path) end
end
function request()
  at = at % #requests + 1
  return requests[at]
end`;

export interface Load {
  readonly connections: number;
  readonly seconds: number;
  readonly paths: string[];
}

/**
 * The requests a second that a server answers under wrk, or `undefined` if that is not installed.
 * Any failed request is an error. `file` is the start of the paths of two temporary files.
 */
export async function rateUnder(
  origin: string,
  { connections, seconds, paths }: Load,
  file: string,
): Promise<number | undefined> {
  Deno.writeTextFileSync(`${file}.lua`, SCRIPT);
  writeLines(`${file}.paths`, paths);
  const flags = ["-t1", `-c${connections}`, `-d${seconds}s`, "--timeout=60s", "-s", `${file}.lua`];
  const report = await ifPresent(runText(["wrk", ...flags, origin, "--", `${file}.paths`]));
  if (report === undefined) return undefined;
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Cannot measure load:\n${report}`);
  return Number(report.match(/Requests\/sec:\s*(\S+)/)![1]);
}
