// Answers the page's calls.

import type { Reply, Request } from "../protocol.ts";
import { Session } from "./session.ts";

const scope = self as unknown as {
  onmessage(event: MessageEvent<Request>): void;
  postMessage(reply: Reply): void;
};

const session = new Session((progress) => scope.postMessage({ progress }));

scope.onmessage = async ({ data: { id, method, args } }): Promise<void> => {
  try {
    scope.postMessage({ id, result: await Reflect.apply(session[method], session, args) });
  } catch (error) {
    scope.postMessage({ id, error: messageOf(error) });
  }
};

/** The library's ways out name its functions and options, which a page's user does not have. */
function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error))
    .replace(/; raise maxBytes.*/, "; the trp command takes --max-bytes")
    .replace(/; (Dict's )?(rawEntries|getBytes|Dict) .*/, "; the Keys list shows every entry");
}
