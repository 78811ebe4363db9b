// What the files in suggestions-1/ and suggestions-2/ hold. Like them, this never changes.

const SYLLABLES = ["an", "bé", "Co", "du", "el ", "fa-", "gö"];

/** Enough entries for a rank tree of two levels, with repeats and ties. */
const MANY = Array.from({ length: 700 }, (_, i) => ({
  text: [i, i >> 2, i * i >> 3].map((n) => SYLLABLES[n % 7]).join("") + i % 3,
  weight: i * 37 % 101,
}));

const VARIED = [
  { text: "plain" },
  { text: "counted", weight: 12 },
  { text: "negative", weight: -0.5 },
  { text: "Zero", weight: -0 },
  { text: "Huge", weight: 1e21, data: null },
  { text: "São Paulo", weight: 10_021_295, aliases: ["Sampa", "Terra da Garoa"], data: "BR" },
  { text: "St. Louis", weight: 319_294, data: { state: "MO" } },
  { text: "Łódź", weight: 768_755 },
  { text: "Straße", weight: 1 },
  { text: "İzmir", weight: 2_500_603 },
  { text: "NASA", weight: 2 },
  { text: "Mu\u0308nchen", weight: 3 },
  { text: "ｶﾞｲﾄﾞ", weight: 4 },
  { text: "नमस्ते", weight: 5 },
  { text: "Йошкар-Ола", weight: 6 },
  { text: "😀", weight: 7 },
  { text: "?!", weight: 1e22 },
  { text: "long data", weight: 8, data: "x".repeat(200) },
  { text: "large data", weight: 9, data: Array.from({ length: 400 }, (_, i) => i) },
  ...Array.from({ length: 12 }, (_, data) => ({ text: "Springfield", weight: 10, data })),
];

export const SUGGESTIONS = {
  empty: { items: [], options: {} },
  folded: { items: VARIED, options: {} },
  unfolded: { items: VARIED, options: { fold: false, words: false } },
  many: { items: MANY, options: {} },
};

const TYPED = [
  { text: "schon", weight: 900 },
  { text: "schön", weight: 100 },
  { text: "U.S.A.", weight: 11, aliases: ["United States", "États-Unis"] },
  { text: "Côte-d’Or", weight: 13 },
  { text: "광주", weight: 14 },
  { text: "خیابان ۱۲", weight: 15 },
  { text: "Sonic™ Pad", weight: 16 },
  { text: "XMLHttpRequest", weight: 17 },
  { text: "苹果手机", weight: 18 },
  { text: "The longest of these texts has later words that are cut short", weight: 19 },
  { text: "long aliases", weight: 20, aliases: ["y".repeat(150), "Zed"], data: "z".repeat(150) },
];

/** The files of folding 2. */
export const SUGGESTIONS_2 = {
  folded: { items: [...VARIED, ...TYPED], options: {} },
  wordless: { items: TYPED, options: { words: false } },
  many: { items: MANY, options: {} },
};
