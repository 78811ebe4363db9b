import { assertEquals } from "@std/assert";
import { fileURLToPath } from "node:url";
import { encodeJsonText } from "../../json/mod.ts";
import { MockServer } from "./mock_server.ts";

const FOLDER = new URL("../../examples/edge/", import.meta.url);
const SOURCE = Deno.readFileSync(new URL("redirects.json", FOLDER));

async function checkService(env: Record<string, string>) {
  const flags = "--allow-read --allow-env --allow-net --no-check --host 127.0.0.1 --port 0";
  const child = new Deno.Command(Deno.execPath(), {
    args: ["serve", ...flags.split(" "), "main.ts"],
    cwd: fileURLToPath(FOLDER),
    env: { NO_COLOR: "1", ...env },
    stderr: "piped",
  }).spawn();
  try {
    let log = "";
    let origin: string | undefined;
    for await (const chunk of child.stderr) {
      log += new TextDecoder().decode(chunk);
      origin = log.match(/Listening on (http:\S+)\//)?.[1];
      if (origin) break;
    }
    if (!origin) throw new Error(`The service did not start: ${log}`);
    for (
      const [path, status, location] of [
        ["/about.html?ref=mail", 308, `${origin}/about?ref=mail`],
        ["/café", 308, `${origin}/menu/caf%C3%A9`],
        ["/chat?room=other", 308, "https://chat.example.com/join?room=general"],
        ["/about", 404, null],
        ["/100%", 404, null],
      ] as const
    ) {
      const response = await fetch(origin + path, { redirect: "manual" });
      await response.body?.cancel();
      assertEquals([response.status, response.headers.get("location")], [status, location]);
    }
    assertEquals(await (await fetch(`${origin}/api/search?prefix=/blog/`)).json(), {
      entries: [{ key: "/blog/2019/hello.html", value: "https://blog.example.com/hello" }],
    });
  } finally {
    try {
      child.kill();
    } catch {
      // It has ended by itself, and its log is in the error.
    }
    await child.status;
  }
}

Deno.test("the example's file is what its JSON encodes to", () => {
  assertEquals(Deno.readFileSync(new URL("redirects.trp", FOLDER)), encodeJsonText(SOURCE));
});

Deno.test("the redirect service runs under deno serve, from its own file", async () => {
  await checkService({ REDIRECTS_URL: "" });
});

Deno.test("the redirect service runs from a dense file on a server", async () => {
  await using server = new MockServer(encodeJsonText(SOURCE, { format: "dense" }));
  await checkService({ REDIRECTS_URL: server.url });
  assertEquals(server.requests.length, 1);
});
