// Answers the page's calls.

import type { Reply, Request } from "../protocol.ts";
import { messageOf } from "./faults.ts";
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
