import fc from "fast-check";

/** A short, fixed run by default. `npm run fuzz` sets a long one with a new seed. */
export function holds(property, runs = 300) {
  const factor = Number(process.env.FUZZ_FACTOR ?? 1);
  const seed = Number(process.env.FUZZ_SEED ?? (factor > 1 ? Date.now() : 1));
  return fc.assert(property, { seed, numRuns: runs * factor });
}

const run = (character, size = 7) => character.repeat(size);

const FRAGMENTS = [
  ["<", "|", "=", ">", "%", "+"].flatMap((mark) => [
    run(mark),
    `${run(mark)} side 1`,
    run(mark, 9),
  ]),
  ["<< << << < HEAD", "=== === =", ">>> >>> > topic", "> > > > > > > topic", `\\${run("=")}`],
  ["- a", "| ", "> ", "\\", "<script>", "</script>", "<pre>", "<!--", '"source": ["', "html`"],
  ["#!", "#!/usr/bin/env node", "#!/bin/sh", "#!/usr/bin/env nix-shell", "#! nix-shell -i node"],
  ["#!/usr/bin/env nix", "#!nix shell ``", "#!pure", "#!command node"],
  ["#!/usr/bin/env -S nix run 'x/nix-runner' --"],
  "` ${ } { ( ) [ ] / /* */ // \\ ' \" <a> </a> < /> ```".split(" "),
  ["// mergeward-ignore-next", "go();", "return", "é", "😀", "\u2028", "\ufeff", " ", "\t"],
].flat();

/** Text made of everything that the readers look for, in any order. */
export const trickyText = fc
  .array(
    fc.tuple(
      fc.constantFrom(...FRAGMENTS),
      fc.constantFrom("\n", "\n", "\n", "\r\n", "\r", "", " "),
    ),
    { maxLength: 14 },
  )
  .map((parts) => parts.flat().join(""));

export const trickyPath = fc.constantFrom(
  "a.js",
  "a.ts",
  "a.TSX",
  "a.json",
  "a.md",
  "a.vue",
  "a.css",
  "a.yml",
  "a.ipynb",
  "a.sh",
  "tool",
);

const utf32 = (text) =>
  Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

/** The ways in which a text may be saved. */
export const SAVINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with BOM": (text) => Buffer.from(`\ufeff${text}`),
  "Latin-1": (text) => Buffer.from(text.replace(/[^\0-\xff]/gu, "é"), "latin1"),
  "UTF-16LE with BOM": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with BOM": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-32LE with BOM": (text) => utf32(`\ufeff${text}`),
};

export const trickyBytes = fc
  .tuple(trickyText, fc.constantFrom(...Object.values(SAVINGS)))
  .map(([text, save]) => save(text));
