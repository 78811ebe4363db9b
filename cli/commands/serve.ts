import { DEFAULT_MAX_WORK } from "../../edge/handler/options.ts";
import { badValue } from "../args.ts";
import type { Command } from "../command.ts";
import { causeOf, displayName, inFile, isUrl } from "../errors.ts";
import { type FetchHandler, runtime, type Server } from "../runtime/mod.ts";
import { LocalService, PAGED_BYTES } from "../serving/local.ts";
import { REFRESH_MS, RemoteService } from "../serving/remote.ts";

const LOOPBACK = "127.0.0.1";
const DEFAULT_PORT = 8000;
const MAX_PORT = 65_535;

export const command: Command = {
  operands: ["FILE"],
  flags: {
    host: {
      value: "ADDRESS",
      help: `Where to listen; defaults to ${LOOPBACK}, this machine only`,
    },
    port: { value: "N", help: `Defaults to ${DEFAULT_PORT}; 0 takes any free port` },
    cors: { value: "ORIGIN", help: "Let pages from this origin, or '*' for any, read the answers" },
    "max-work": {
      value: "STEPS",
      help: `The most that one request may do, in keys visited; defaults to ${DEFAULT_MAX_WORK}`,
    },
  },
  details: `FILE may be a URL. Every file has the route /info. The others depend on what it holds:
  dictionary, document  /get?key=  /search?prefix=&limit=&after=  /fuzzy?q=&distance=&limit=
  table                 /get?key=  /rows?where=&orderBy=&select=&offset=&limit=  /count?where=&by=
  suggestions           /suggest?q=&limit=&typos=&search=

When FILE is replaced, the new one is checked and then served; if it is damaged, the old one stays.
From ${PAGED_BYTES >> 20} MiB, a file is read from disk as needed, so replace it by renaming, as mv
and trp's own -o do, and not by writing over it. A URL is checked for a new file every
${REFRESH_MS / 1000} seconds.`,
  async run(args, shell) {
    const [path] = args.operands;
    const hostname = args.text("host") || LOOPBACK;
    const port = args.integer("port", 0, MAX_PORT) ?? DEFAULT_PORT;
    const cors = args.text("cors");
    if (cors && cors !== "*" && (!URL.canParse(cors) || new URL(cors).origin === "null")) {
      throw badValue("cors", cors, "'*' or an origin such as https://example.com");
    }
    const options = { cors, maxWork: args.integer("max-work", 1) };
    await using service = await inFile<LocalService | RemoteService>(
      path,
      () => (isUrl(path) ? RemoteService : LocalService).open(path, shell, options),
    );
    const server = await listen(hostname, port, service.handler);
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
