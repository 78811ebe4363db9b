// Runs command lines of the npm build, one after another, in one Node or Bun process: starting a
// process for each would take minutes. hosted.ts is the other end; messages are lines of JSON.

import { Buffer } from "node:buffer";
import process from "node:process";
import { createInterface } from "node:readline";

const { main } = await import(process.argv[2]);
const send = (message) => process.stdout.write(JSON.stringify(message) + "\n");
let answer;

async function run({ words, terminal, color }) {
  const sink = (parts) => ({
    isTerminal: () => terminal ?? false,
    writeSync: (bytes) => (parts.push(Buffer.from(bytes)), bytes.length),
  });
  const readable = new ReadableStream({
    async pull(controller) {
      const { chunk, error } = await new Promise((resolve) => {
        answer = resolve;
        send({ pull: true });
      });
      if (error !== undefined) controller.error(new Error(error));
      else if (chunk === undefined) controller.close();
      else controller.enqueue(new Uint8Array(Buffer.from(chunk, "base64")));
    },
  }, { highWaterMark: 0 });
  const [out, err] = [[], []];
  const io = { stdin: { readable }, stdout: sink(out), stderr: sink(err), noColor: !color };
  const code = await main(words, io);
  const text = (parts) => Buffer.concat(parts).toString("base64");
  send({ code, out: text(out), err: text(err) });
}

createInterface({ input: process.stdin }).on("close", () => process.exit()).on("line", (line) => {
  const message = JSON.parse(line);
  if (message.words) run(message);
  else answer(message);
});
