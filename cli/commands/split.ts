import { compareBytes, detectFormat, MAGIC } from "../../core/internal.ts";
import { cutFile } from "../../edge/split/cut.ts";
import {
  INDEX_NAME,
  indexText,
  MAX_PART_BYTES,
  mentionsSplit,
  type Part,
} from "../../edge/split/index.ts";
import { badValue } from "../args.ts";
import type { Command } from "../command.ts";
import { causeOf, FileError, inFile, UsageError } from "../errors.ts";
import { replaceFile } from "../io/atomic_file.ts";
import { streamInput } from "../io/input.ts";
import { Progress } from "../io/progress.ts";
import { formatOf } from "../io/signature.ts";
import { builtin } from "../runtime/mod.ts";

const DEFAULT_SIZE = 256 << 10;
const MIN_SIZE = 16 << 10;

export const command: Command = {
  operands: ["FILE"],
  flags: {
    output: { short: "o", value: "DIR", help: `The folder for the parts and ${INDEX_NAME}` },
    size: { value: "SIZE", help: "The most that a part may hold, 16K to 64M; defaults to 256K" },
  },
  details: `Serve DIR from any static host, and open the URL of DIR/${INDEX_NAME} in place of the \
file's. Parts are fetched whole, so the host may compress them, and need not support ranges.

A table is cut into parts of a sixteenth of SIZE, since the rows of one answer may lie far apart. \
Raise SIZE for a table that is large or often scanned.

Parts are named by their content, and the index is written last. The parts of an earlier version \
are left in DIR for the readers that have it open. Upload the index last too.`,
  async run(args, shell) {
    const [path] = args.operands;
    const folder = args.text("output");
    if (!folder || folder === "-") throw new UsageError("split needs a folder: add -o DIR");
    const size = args.size("size", MIN_SIZE) ?? DEFAULT_SIZE;
    if (size > MAX_PART_BYTES) throw badValue("size", args.text("size")!, "at most 64M");
    const { join } = builtin("node:path");
    const indexPath = join(folder, INDEX_NAME);
    checkReplaceable(indexPath);

    const progress = new Progress(shell);
    const input = streamInput(
      path,
      shell,
      (done, total) => progress.show("Splitting", done, total),
    );
    const parts: Part[] = [];
    let isClassic = false;
    await inFile(path, async () => {
      for await (const [part, bytes] of cutFile(withKnownFormat(input), size)) {
        if (parts.push(part) === 1) {
          isClassic = detectFormat(bytes) === "classic";
          makeFolder(folder);
        }
        await savePart(join(folder, part.name), bytes);
      }
    });
    await replaceFile(indexPath, [indexText(parts)]);
    const count = parts.length === 1 ? "1 part" : `${parts.length} parts`;
    shell.note(`Split ${parts.at(-1)!.end} bytes into ${count} -> ${indexPath}`);
    if (isClassic && parts.length > 1) {
      shell.note("Hint: readers fetch all of a classic file; encode it with --format dense.");
    }
  },
};

/** Says what a file is, if it is no .trp file. */
async function* withKnownFormat(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of chunks) {
    // A pipe may bring too few bytes to tell by.
    if (isFirst && chunk.length > MAGIC.length) formatOf(chunk);
    isFirst = false;
    yield chunk;
  }
}

/** A site's folder may well have an `index.json` of its own. */
function checkReplaceable(indexPath: string): void {
  const old = contentsOf(indexPath);
  if (old === undefined || mentionsSplit(new TextDecoder().decode(old))) return;
  throw new FileError(
    `${indexPath}: Cannot replace file: it is not the index of a split file; use another folder`,
  );
}

function makeFolder(folder: string): void {
  try {
    builtin("node:fs").mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new FileError(`${folder}: Cannot make folder: ${causeOf(error)}`, { cause: error });
  }
}

/** A part that is there already keeps its date, so that tools which sync folders pass over it. */
async function savePart(path: string, bytes: Uint8Array): Promise<void> {
  const old = contentsOf(path);
  if (old === undefined || compareBytes(old, bytes) !== 0) await replaceFile(path, [bytes]);
}

/** Gives `undefined` if there is no such file. */
function contentsOf(path: string): Uint8Array | undefined {
  const fs = builtin("node:fs");
  try {
    return fs.existsSync(path) ? fs.readFileSync(path) : undefined;
  } catch (error) {
    throw new FileError(`${path}: Cannot read file: ${causeOf(error)}`, { cause: error });
  }
}
