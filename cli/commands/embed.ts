import { badValue } from "../args.ts";
import { type Command, OUTPUT_FLAG } from "../command.ts";
import { inFile } from "../errors.ts";
import { openLocalStore } from "../io/open.ts";
import { checkApart, writeText } from "../io/output.ts";
import { isTakenInC, takenBy } from "../print/c_names.ts";
import { arrayText, moduleText } from "../print/source_code.ts";
import type { Shell } from "../shell.ts";

export const command: Command = {
  operands: ["FILE"],
  flags: {
    ...OUTPUT_FLAG,
    lang: { value: "ts|c", help: "The language; c if the output ends in .c or .h, else ts" },
    name: { value: "NAME", help: "The C array's name; defaults to one made from the file's name" },
  },
  details: `The module's default export is the file's bytes, so it needs no file access.
The C array is aligned to 8 bytes, and NAME_len is its length.`,
  async run(args, shell) {
    const [path] = args.operands;
    const output = args.text("output");
    checkApart(output, path);
    const lang = args.choice("lang", ["ts", "c"]) ?? (/\.[ch]$/i.test(output ?? "") ? "c" : "ts");
    const name = args.text("name") ?? identifierFor(path);
    if (args.has("name") && lang !== "c") throw badValue("name", name, "--lang c with it");
    checkName(name, shell);
    using file = await inFile(path, () => openLocalStore(path, shell, { pagedBytes: Infinity }));
    const bytes = file.bytes!;
    await writeText(output, lang === "c" ? arrayText(bytes, name) : moduleText(bytes), shell);
  },
};

function checkName(name: string, shell: Shell): void {
  if (!/^[a-z_]\w*$/i.test(name)) throw badValue("name", name, "a C identifier");
  const other = `${name.replace(/^_+/, "")}_trp`;
  if (isTakenInC(name)) throw badValue("name", name, `a name that C leaves free, such as ${other}`);
  const taker = takenBy(name);
  if (taker) {
    shell.note(`trp: '${name}' is reserved by ${taker}, and may not compile; try ${other}`);
  }
}

/** `words.trp` gives `words_trp`. The ending also keeps it from being a keyword. */
function identifierFor(path: string): string {
  const stem = path.replace(/^.*[/\\]|\.trp$/gis, "").replace(/\W+/g, "_").replace(/^[\d_]+/, "");
  return `${stem || "dictionary"}_trp`;
}
