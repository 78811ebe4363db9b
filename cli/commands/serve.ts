import { Dict } from "../../core/dict.ts";
import { createHandler, RemoteDict } from "../../edge/mod.ts";
import { badValue } from "../args.ts";
import type { Command } from "../command.ts";
import { causeOf, displayName, inFile, isUrl } from "../errors.ts";
import { readInput } from "../io/input.ts";
import { URL_CACHE_BYTES } from "../io/paged.ts";
import { type FetchHandler, runtime, type Server } from "../runtime/mod.ts";

const LOOPBACK = "127.0.0.1";
const DEFAULT_PORT = 8000;
const MAX_PORT = 65_535;

export const command: Command = {
  operands: ["FILE"],
  flags: {
    host: {
      value: "ADDRESS",
      help: `Where to listen; ${LOOPBACK}, this machine only, unless told`,
    },
    port: { value: "N", help: `${DEFAULT_PORT} unless told; 0 takes any free port` },
    cors: { value: "ORIGIN", help: "Let pages from this origin, or '*' for any, read the answers" },
  },
  details: `The routes are /get?key=, /search?prefix=&limit=&after=, /fuzzy?q=&distance=&limit= and
/info. FILE may be a URL.`,
  async run(args, shell) {
    const [path] = args.operands;
    const hostname = args.text("host") || LOOPBACK;
    const port = args.integer("port", 0, MAX_PORT) ?? DEFAULT_PORT;
    const cors = args.text("cors");
    if (cors && cors !== "*" && (!URL.canParse(cors) || new URL(cors).origin === "null")) {
      throw badValue("cors", cors, "'*' or an origin such as https://example.com");
    }
    const file = await inFile(path, async () => {
      if (isUrl(path)) return await RemoteDict.open(path, { cacheBytes: URL_CACHE_BYTES });
      return Dict.open(await readInput(path, shell));
    });
    const handler = createHandler(file, { cors });
    const server = await listen(hostname, port, handler);
    const host = hostname.includes(":") ? `[${hostname}]` : hostname;
    shell.note(`Serving ${displayName(path)} on http://${host}:${server.port}/`);
    await server.finished;
  },
};

async function listen(hostname: string, port: number, handler: FetchHandler): Promise<Server> {
  try {
    return await runtime.serve(hostname, port, handler);
  } catch (error) {
    throw new Error(
      `Cannot listen on ${hostname} port ${port}: ${causeOf(error)}; try another --port or --host`,
    );
  }
}
