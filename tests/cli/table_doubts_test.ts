// What is certain is read right, what is doubtful names its line and its flag, and a clean file
// gets no word.

import { assertEquals, assertMatch } from "@std/assert";
import { fails, ok, read } from "./support.ts";

type Case = [claim: string, flags: string, text: string, value: unknown, warning?: RegExp];

/** More than the layout of a table is judged by, all under one key. */
const filler = (row: string) => `${"k".repeat(500)}${row}\n`.repeat(2200);
const FILLER_KEY = "k".repeat(500);

const READ: Case[] = [
  [
    "quotes that leave every line whole are text",
    "tsv",
    'id\tline\na\t"Come in\nb\tsit down\nc\tplease"\nd\tok\n',
    { a: '"Come in', b: "sit down", c: 'please"', d: "ok" },
  ],
  ["a lone quote is text", "tsv", 'token\tcount\nand\t5\n"\t7\nor\t3\n', {
    and: "5",
    '"': "7",
    or: "3",
  }],
  ["quotes in two cells of a row are text", "tsv", 'k\tv\n"a\tb"\nc\td\n', { '"a': 'b"', c: "d" }],
  ["beside a loose quote, all are text", "tsv", 'k\tv\n5" nail\t"x"\n', { '5" nail': '"x"' }],
  ["a spreadsheet's cell of many lines is one", "tsv", 'k\tv\na\t"x\ny"\nb\t5" nail\n', {
    a: "x\ny",
    b: '5" nail',
  }],
  ["a spreadsheet's quotes enclose", "tsv", 'k\tv\na\t"say ""hi"""\nb\t"x, y"\n', {
    a: 'say "hi"',
    b: "x, y",
  }],
  ["under a quoted header, quotes enclose", "tsv", '"k"\t"v"\n"a"\t1\n', { a: "1" }],
  [
    "quotes with no reason are in doubt",
    "tsv",
    'k\tv\na\t"x"\nb\ty\n',
    { a: '"x"', b: "y" },
    /kept the quotes.*line 2\).*--quote/,
  ],
  [
    "quotes down a column are in doubt",
    "tsv",
    'k\tv\na\t"x"\nb\t"y"\n',
    { a: "x", b: "y" },
    /to enclose.*line 2\).*--quote none/,
  ],
  ["quotes of both sorts are in doubt", "tsv", 'k\tv\na\t5"\nb\t"""x"""\n', {
    a: '5"',
    b: '"""x"""',
  }, /line 3\).*--quote/],
  ["--quote settles it", 'tsv --quote "', 'k\tv\na\t"x\nb\ty"\n', { a: "x\nb\ty" }],
  ["--quote none makes all quotes text", "csv --quote none", 'k,v\n"a,b"\n', { '"a': 'b"' }],
  ["--quote names another", "csv --quote '", "k,v\n'a,b','it''s \"'\n", { "a,b": "it's \"" }],
  [
    "apostrophes around keys are in doubt",
    "csv",
    "k,v\n'a',1\n",
    { "'a'": "1" },
    /line 1.*--quote "'"/,
  ],
  ["text after a closing quote is in doubt", "csv", 'k,v\n"Weird Al" Y,1\n', {
    '"Weird Al" Y': "1",
  }, /line 2\).*--quote none/],
  ["a space after a closing quote is padding", "csv --trim", 'k,v\n"a" ,1\n"b" ,2\n', {
    a: "1",
    b: "2",
  }],
  ["so it is without --trim", "csv", 'k,v\n"a" ,"1"\t\n', { a: "1" }],
  ["white space inside quotes is meant", "csv", 'k,v\na," x\n"\n', { a: " x\n" }],
  ["a quoted cell of whole rows is in doubt", "csv", 'k,v\na,"Come in\nb,sit\nc,please"\n', {
    a: "Come in\nb,sit\nc,please",
  }, /line 2\).*--quote none/],
  ["an address is not", "csv", 'k,v\na,"Ann\n1, High St\nYork, UK"\n', {
    a: "Ann\n1, High St\nYork, UK",
  }],
  ["capitals above as many may be data", "csv", "AF,Kabul\nAL,Tirana\nDZ,Algiers\nPE,Lima\n", {
    AL: "Tirana",
    DZ: "Algiers",
    PE: "Lima",
  }, /--no-header/],
  ["a title as wide as the table is in doubt", "csv", "Report,Q1\nname,qty\nfig,2\n", {
    name: "qty",
    fig: "2",
  }, /line 1.*--skip-lines 1/],
  ["so is one above words", "csv", "#logger,linux\nname,colour\nfig,red\n", {
    name: "colour",
    fig: "red",
  }, /line 1.*--skip-lines 1/],
  [
    "so is another language's comment",
    "csv",
    "-- by,me\nk,v\n",
    { k: "v" },
    /line 1.*--skip-lines 1/,
  ],
  ["a number in disguise is in doubt", "csv --infer-types", "k,v\na,1\nb,２\nc,$3\nd,4\n", {
    a: 1,
    b: "２",
    c: "$3",
    d: 4,
  }, /stays text \(line 3 and 1 more/],
  ["a quoted CRLF is kept", "csv", 'k,v\r\na,"x\r\ny"\r\n', { a: "x\r\ny" }],
  [
    "--escape escapes marks, and nothing else",
    "csv --escape \\",
    'k,v\na,"say \\"hi\\""\nb\\,c,C:\\new\\\\\nd,x\\\ny\n',
    { a: 'say "hi"', "b,c": "C:\\new\\", d: "x\ny" },
  ],
  ["--escape reads a database's tabs", "tsv --escape \\ --quote none", "k\tv\na\tx\\ty\\n\\\\n\n", {
    a: "x\ty\n\\n",
  }],
  ["a path may end in a backslash", "csv", 'k,v\na,"C:\\"\n', { a: "C:\\" }],
  ["a backslash before a bare quote is in doubt", "csv", 'k,v\na,say \\"hi\\"\n', {
    a: 'say \\"hi\\"',
  }, /line 2\).*--escape '\\'/],

  [
    "a header with no names is in doubt",
    "csv",
    ",,\n1,a,b\n2,c,d\n",
    { 2: { a: "c", b: "d" } },
    /line 2.*--no-header/,
  ],
  [
    "so it is above words",
    "csv",
    ",\nfig,red\nyam,brown\n",
    { yam: "brown" },
    /line 1 may be a header.*--no-header/,
  ],
  [
    "numbers above numbers may be data",
    "csv --value 3",
    "100,199,north\n200,299,south\n300,399,north\n",
    { 200: "south", 300: "north" },
    /line 1.*--no-header/,
  ],
  [
    "so may dates",
    "csv",
    "2024-01-02,rain\n2024-01-03,sun\n",
    { "2024-01-03": "sun" },
    /line 1.*--no-header/,
  ],
  ["so may codes", "csv", "SKU-9,bolt\nSKU-10,nut\n", { "SKU-10": "nut" }, /line 1.*--no-header/],
  [
    "so may a word that comes again",
    "csv",
    "fig,red\nyam,red\n",
    { yam: "red" },
    /line 1.*--no-header/,
  ],
  ["--skip-lines 0 says that it is the header", "csv --skip-lines 0", "k,1\na,2\n", { a: "2" }],
  ["years above amounts are names", "csv", "land,2019,2020\nPeru,7,8\n", {
    Peru: { 2019: "7", 2020: "8" },
  }],
  ["numbered names are names", "csv", "col1,col2\nval1,val2\n", { val1: "val2" }],
  [
    "a header that comes again is in doubt",
    "csv",
    "k,v\na,1\nk,v\n",
    { a: "1", k: "v" },
    /repeats the header \(line 3\)/,
  ],
  [
    "a row of totals is in doubt",
    "csv",
    "k,v\na,1\nb,2\nTotal,3\n",
    { a: "1", b: "2", Total: "3" },
    /totals \(line 4\)/,
  ],
  ["capitals beside a common name are names", "csv", "ISO,NAME\nAFG,a\nALB,b\nDZA,c\n", {
    AFG: "a",
    ALB: "b",
    DZA: "c",
  }],
  ["so is a numbered one, above a word among numbers", "csv", "name,q1\nAnn,absent\nBo,3\n", {
    Ann: "absent",
    Bo: "3",
  }],
  ...[",", ";", "\t"].flatMap((mark) =>
    ["Fruits\n", "Fruits\nDraft\n", `Fruits${mark}\nDraft${mark}\nAnn${mark}\n`].map((
      title,
    ): Case => [
      `${JSON.stringify(title)} is a title above a common name and ${JSON.stringify(mark)}`,
      "csv",
      title + "name,colour\nfig,red\nyam,brown\nlime,green\n".replaceAll(",", mark),
      { fig: "red", yam: "brown", lime: "green" },
      RegExp(`line ${title.split("\n").length} as the header.*--skip-lines`),
    ])
  ),
  [
    "a word is a title above many rows with commas",
    "csv",
    `Fruits\nfruit,colour\n${[..."abcdefg"].map((key) => `${key},red\n`).join("")}`,
    Object.fromEntries([..."abcdefg"].map((key) => [key, "red"])),
    /line 2 as the header.*--skip-lines/,
  ],
  [
    "a sentence and a note are a title",
    "csv",
    "Fruit in the shop\nDraft\nfruit,colour\nfig,red\nyam,brown\n",
    { fig: "red", yam: "brown" },
    /line 3 as the header.*--skip-lines/,
  ],
  ["an empty column keeps its place", "csv --no-header", "1,a,,x\n2,b,,y\n", {
    1: ["a", "", "x"],
    2: ["b", "", "y"],
  }],
  ["so does one before the only value", "csv --no-header", "1,,x\n", { 1: ["", "x"] }],
  ["empty last columns are left out", "csv --no-header", "1,a,,x,,\n", { 1: ["a", "", "x"] }],
  ["an empty last cell needs no padding", "csv --no-header", "a, b\nc,\n", { a: "b", c: "" }],
  [
    "a column is not split by a mark in its last rows",
    "csv",
    "dish\nSoup\nSalt|Pepper\nFish|Chips\n",
    { Soup: null, "Salt|Pepper": null, "Fish|Chips": null },
    /one column.*line 3.*--skip-lines 2/,
  ],
  [
    "an unknown delimiter is in doubt",
    "csv",
    "k^v\na^1\n",
    { "a^1": null },
    /line 1.*--delimiter '\^'/,
  ],

  [
    "a comment as wide as the table is left out",
    "csv",
    "# made by logger,v2,linux\nsite,depth,kind\nnorth,1,clay\n",
    { north: { depth: "1", kind: "clay" } },
    /line 2 as the header.*comments/,
  ],
  [
    "a comment's quotes open nothing",
    "csv",
    '#"a\n// b\nk,v\nx,y\n',
    { x: "y" },
    /line 3 as the header/,
  ],
  ["a header may start with #", "csv", "#id,name\n1,Ann\n", { 1: "Ann" }],
  [
    "so it may above words, under comments",
    "tsv",
    "##v4\n#id\tname\na\tAnn\n",
    { a: "Ann" },
    /line 2 as the header/,
  ],
  ["so it may with blank lines between rows", "csv", "#id,name\r\r\n1,Ann\r\r\n", { 1: "Ann" }],
  ["so it may with a last delimiter", "csv", "#id,name,\n1,Ann\n", { 1: "Ann" }],
  ["so it may above rows with one", "csv", "#id,name\n1,Ann,\n", { 1: "Ann" }],
  [
    "so it may above a word among numbers, though in doubt",
    "csv --key #name",
    "#name,port\nweb,auto\ndb,5432\n",
    { web: "auto", db: "5432" },
    /line 1 as the header.*--skip-lines 1/,
  ],
  ["so may NumPy's", "csv", "# x,y\n1,2\n3,4\n", { 1: "2", 3: "4" }],
  ["so may keys", "csv --no-header", "#fff,white\n#000,black\n", {
    "#fff": "white",
    "#000": "black",
  }],
  [
    "a later comment that fits is in doubt",
    "csv",
    "k,v\na,1\n# b,2\n",
    { a: "1", "# b": "2" },
    /line 3\).*--comment '#'/,
  ],
  [
    "--comment leaves out lines, but not within quotes",
    "csv --comment #",
    '#"\nk,v\n#b\na,"1\n#2"\n',
    { a: "1\n#2" },
  ],

  [
    "a number among codes is a code",
    "csv --infer-types",
    "part,code\nhinge,7F31A\nlatch,48E0021\nknob,12E3\n",
    { hinge: "7F31A", latch: "48E0021", knob: "12E3" },
  ],
  ["one leading zero makes codes of all", "csv --infer-types", "k,zip\na,10001\nb,02134\nc,\n", {
    a: "10001",
    b: "02134",
    c: null,
  }],
  ["versions keep their zeros", "csv --infer-types", "k,v\na,1.10\nb,1.2.3\n", {
    a: "1.10",
    b: "1.2.3",
  }],
  ["a number among words is a word", "csv --infer-types", "k,title\na,1984\nb,Dune\nc,Emma\n", {
    a: "1984",
    b: "Dune",
    c: "Emma",
  }],
  ["one word for every gap leaves numbers", "csv --infer-types", "k,age\na,tbd\nb,tbd\nc,34\n", {
    a: "tbd",
    b: "tbd",
    c: 34,
  }],
  ...["+3", "10-20", "1/2", "5kg", "9".repeat(23)].map((cell): Case => [
    `${cell} makes no codes of numbers`,
    "csv --infer-types",
    `k,n\na,1\nb,-2\nc,${cell}\n`,
    { a: 1, b: -2, c: cell },
    /stays text \(line 4\)/,
  ]),
  [
    "each setting has a type of its own",
    "csv --infer-types",
    "key,value\nhost,10.0.0.1\nuser,ann\nmode,fast\nport,8080\n",
    { host: "10.0.0.1", user: "ann", mode: "fast", port: 8080 },
  ],
  ["so it has among words", "csv --infer-types", "key,value\na,x\nb,y\nc,true\n", {
    a: "x",
    b: "y",
    c: true,
  }],
  ["numbers stay numbers beside gaps", "csv --infer-types", "k,v\na,1e3\nb,NA\nc,n/a\n", {
    a: 1000,
    b: "NA",
    c: "n/a",
  }],
  ["beside decimal commas, a point may group", "csv --infer-types", "k;v\na;1.234\nb;2,5\n", {
    a: "1.234",
    b: "2,5",
  }, /stay text \(line 2 and 1 more/],
];

const REFUSED: [claim: string, flags: string, text: string, cause: RegExp][] = [
  ["backslashes before quotes", "csv", 'k,v\na,"say \\"hi\\""\n', /line 2: .*--escape '\\'/],
  ["a backslash before a last quote", "csv", 'k,v\na,"5\\""\nb,2\n', /line 2: .*--escape/],
  ["a backslash before a quote and a comma", "csv", 'k,v\na,"5\\", long"\n', /line 2: .*--escape/],
  [
    "a table that widens",
    "csv",
    "sku,name\nA1,bolt\nA2,nut\nA3,washer,zinc,m4\nA4,screw,brass,m3\nA5,pin,steel,m2\nA6,rivet,alloy,m5\nA7,clip,steel,m6\n",
    /line 4: it has 4 cells, but line 1 has 2.*--skip-lines 3/,
  ],
  [
    "one that widens in words",
    "csv",
    "k,v\na,b\nc,d,e,f\ng,h,i,j\nk,l,m,n\no,p,q,r\n",
    /line 3: it has 4 cells/,
  ],
  [
    "one that widens from one column",
    "csv",
    "dish\nSoup\nSalt,Pepper\nFish,Chips\n",
    /line 3: it has 2 cells/,
  ],
  [
    "rows that a spreadsheet padded",
    "csv",
    "k,v,,\na,b,,\nc,d,e,f\ng,h,i,j\nk,l,m,n\n",
    /line 1: .*--skip-lines 2/,
  ],
  [
    "a comment that may be the header",
    "csv",
    "# id,name\na,Ann\nb,Bo\n",
    /line 1: .*--comment '#'.*--skip-lines 0/,
  ],
  ["names with commas under one name", "csv", "name\nSmith, J\nLee, A\n", /line 2: it has 2 cells/],
  ["a later comment", "csv", "k,v\na,1\n#end\n", /line 3: .*--comment '#'/],
  ["a last line that is cut off", "csv", "k,v,w\na,1,2\nb,1", /line 3: .*cut off/],
  ["one that is cut off in quotes", "csv", 'k,v\na,1\nb,"x', /line 3: .*cut off/],
  ["apostrophes around a delimiter", "csv", "k,v\na,'x,y'\n", /line 2: .*--quote "'"/],
];

for (const [claim, flags, text, value, warning] of READ) {
  Deno.test(`in a table, ${claim}`, async () => {
    const result = await read(`--from ${flags}`, text);
    assertEquals(result.value, value);
    assertMatch(result.err, warning ?? /^$/);
    assertEquals(result.err.split("\n").length, warning ? 2 : 1, result.err);
    assertEquals(await read(`--from ${flags} --format dense`, text), result);
  });
}

for (const [claim, flags, text, cause] of REFUSED) {
  Deno.test(`a table is refused for ${claim}`, () =>
    fails(2, `encode - --from ${flags}`, cause, text));
}

Deno.test("the first quotes of a long TSV are judged where they come", async () => {
  const head = `k\tv\n${filler("\t1")}`;
  const tails: [string, object][] = [
    ['a\t"x\nb\ty"\n', { a: '"x', b: 'y"' }],
    ['a\t"x\ny"\n', { a: "x\ny" }],
    ['"\t7\n', { '"': "7" }],
  ];
  for (const [tail, value] of tails) {
    const result = await read("--from tsv", head + tail);
    assertEquals(result.value, { [FILLER_KEY]: "1", ...value });
    assertMatch(result.err, /^.*repeated keys.*\n$/);
  }
});

Deno.test("a doubt that arises late in a long table is still reported", async () => {
  const cases: [string, string, RegExp][] = [
    ["tsv", `k\tv\na\t"x\ny"\n${filler("\t1")}b\t"x\nc\ty"\n`, /line 2204\).*--quote none/],
    ["tsv", `k\tv\n"\t1\n${filler("\t1")}b\t"a ""b"""\n`, /line 2203\).*--quote/],
    [
      "csv --infer-types",
      `k,v\n${filler(",10001")}a,02134\n`,
      /'v'.*codes.*line 2202\).*--text v/,
    ],
    ["csv", `k,v\n${filler(",1")}# a,b\n`, /line 2202\).*--comment/],
  ];
  for (const [flags, text, warning] of cases) {
    assertMatch((await ok(`encode - --from ${flags}`, text)).err, warning);
  }
  await fails(
    2,
    "encode - --from tsv",
    /line 2203: .*--quote '"'/,
    `k\tv\n"\t1\n${filler("\t1")}b\t"x\ty"\n`,
  );
  await fails(
    2,
    "encode - --from csv",
    /line 2202: it fills column 3/,
    `k,v,\n${filler(",1,")}a,1,2\n`,
  );
});

Deno.test("a mark must be one character with one use", async () => {
  for (const flags of ["--quote ab", "--escape , --delimiter ,", '--delimiter "', '--comment "']) {
    await fails(1, `encode - --from csv ${flags}`, /Cannot use --/, "k\n");
  }
  await fails(1, "encode - --from lines --quote none", /needs --from csv/, "k\n");
});
