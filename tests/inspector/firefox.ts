// Drives headless Firefox: the one named by FIREFOX, or else the one on the PATH. Playwright needs a
// build of its own, so this speaks WebDriver BiDi to the one that Debian ships.

import { findBrowser } from "./page.ts";

/** Firefox must reach no host: no telemetry, no updates, no checks of the network, and no DNS. */
const PREFERENCES = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.region.network.url": "",
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.server": "",
};

/** Runs a test on a page. Its profile is kept in `folder`, and its downloads go there. */
export async function inFirefox(url: string, folder: string, body: (tab: Tab) => Promise<void>) {
  const preferences = {
    ...PREFERENCES,
    "browser.download.folderList": 2,
    "browser.download.dir": folder,
  };
  await Deno.mkdir(`${folder}/profile`);
  await Deno.writeTextFile(
    `${folder}/profile/user.js`,
    Object.entries(preferences).map((pair) =>
      `user_pref(${pair.map((part) => JSON.stringify(part))});\n`
    ).join(""),
  );
  const firefox = new Deno.Command(findBrowser("FIREFOX", ["firefox-esr", "firefox"]), {
    args: [
      "--headless",
      "--no-remote",
      "--profile",
      `${folder}/profile`,
      "--remote-debugging-port=0",
    ],
    env: { HOME: folder, MOZ_CRASHREPORTER_DISABLE: "1", MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1" },
    stdout: "null",
    stderr: "piped",
  }).spawn();
  let tab: Tab | undefined;
  try {
    tab = new Tab(new WebSocket(`${await addressIn(firefox.stderr)}/session`));
    await tab.open(url);
    await body(tab);
  } finally {
    // Asked to close, it ends its other processes first, and so leaves none writing to the profile.
    await (tab?.send("browser.close", {}) ?? Promise.reject()).catch(() => firefox.kill());
    await Promise.all([firefox.status, tab?.closed]);
  }
}

/** Reads the log up to the address that Firefox listens on, and discards the rest. */
async function addressIn(log: ReadableStream<Uint8Array>) {
  let text = "";
  for await (const chunk of log.values({ preventCancel: true })) {
    text += new TextDecoder().decode(chunk);
    if (/ws:\/\/\S+\s/.test(text)) break;
  }
  log.pipeTo(new WritableStream());
  const [address] = text.match(/ws:\/\/\S+/) ?? [];
  if (!address) throw new Error(`Firefox did not start:\n${text}`);
  return address;
}

class Tab {
  /** The errors that the page has thrown or logged. */
  readonly errors: string[] = [];
  readonly closed: Promise<unknown>;
  readonly #socket: WebSocket;
  readonly #answers = [];
  #context: string;

  constructor(socket: WebSocket) {
    this.#socket = socket;
    this.closed = new Promise((resolve) => socket.onclose = resolve);
    socket.onmessage = ({ data }) => {
      const { type, id, result, message, params } = JSON.parse(data);
      if (type === "success") this.#answers[id].resolve(result);
      else if (type === "error") this.#answers[id].reject(new Error(message));
      else if (params.level === "error") this.errors.push(params.text);
    };
  }

  send(method: string, params: object) {
    const id = this.#answers.push(Promise.withResolvers()) - 1;
    this.#socket.send(JSON.stringify({ id, method, params }));
    const gone = this.closed.then(() => Promise.reject(new Error("Firefox has closed")));
    return Promise.race([this.#answers[id].promise, gone]);
  }

  async open(url: string) {
    await Promise.race([new Promise((resolve) => this.#socket.onopen = resolve), this.closed]);
    await this.send("session.new", { capabilities: {} });
    await this.send("session.subscribe", { events: ["log.entryAdded"] });
    this.#context = (await this.send("browsingContext.create", { type: "tab" })).context;
    await this.act("browsingContext.navigate", { url, wait: "complete" });
  }

  /** Sends a command that is about this tab. */
  act(method: string, params: object) {
    return this.send(method, { context: this.#context, ...params });
  }

  async text(selector: string) {
    const expression = `document.querySelector(${JSON.stringify(selector)})?.textContent`;
    const target = { context: this.#context };
    return (await this.send("script.evaluate", { expression, target, awaitPromise: false })).result
      .value;
  }

  async choose(path: string) {
    await this.act("input.setFiles", { element: await this.#find("#file"), files: [path] });
  }

  async click(selector: string) {
    const origin = { type: "element", element: await this.#find(selector) };
    const actions = [
      { type: "pointerMove", x: 0, y: 0, origin },
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
    ];
    await this.act("input.performActions", {
      actions: [{ type: "pointer", id: "mouse", actions }],
    });
  }

  async type(keys: string) {
    const actions = [...keys].flatMap((
      value,
    ) => [{ type: "keyDown", value }, { type: "keyUp", value }]);
    await this.act("input.performActions", { actions: [{ type: "key", id: "keys", actions }] });
  }

  async #find(value: string) {
    const { nodes } = await this.act("browsingContext.locateNodes", {
      locator: { type: "css", value },
    });
    return { sharedId: nodes[0].sharedId };
  }
}
