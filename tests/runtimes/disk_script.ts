// Looks a key up in a file on disk, and prints its value's length and the memory that this took.

import process from "node:process";
import { Dict } from "../../core/mod.ts";
import { openFile } from "../../fs/mod.ts";

const [url, key] = process.argv.slice(2);
const before = process.memoryUsage().rss;
const source = openFile(url);
const length = Dict.open(source).getBytes(key)?.length;
const addedBytes = process.memoryUsage().rss - before;
source[Symbol.dispose]();
console.log(JSON.stringify({ length, addedBytes }));
