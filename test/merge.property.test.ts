import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mergeTexts, parseConflicts, resolveConflicts } from "../dist/index.js";
import { parse } from "../src/syntax/parse";
import { holds, trickyPath, trickyText } from "./support/arbitraries";

/** Each kind of list: what opens it, how an entry is written, what parts entries, what closes it. */
const LISTS = [
  ["import {", (key) => key, ",", '} from "x";'],
  ["use({", (key, value) => `${key}: ${value}`, ",", "});"],
  ["use([", (key, value) => `${key}(${value})`, ",", "]);"],
  ["class Thing {", (key, value) => `${key}() { return ${value}; }`, "", "}"],
  ["interface Shape {", (key, value) => `${key}: ${value}`, ";", "}"],
  ["function run() {", (key, value) => `${key}(${value});`, "", "}"],
  ["namespace Space {", (key, value) => `const ${key} = ${value};`, "", "}"],
  ['describe("x", () => {', (key, value) => `it("${key}", () => ${value});`, "", "});"],
  ["use(<a", (key, value) => `${key}={${value}}`, "", "/>);"],
  ["type Kind = 0 |", (key) => `"${key}"`, " |", ";"],
];

const edit = fc.record({
  list: fc.nat(1),
  at: fc.nat(4),
  how: fc.constantFrom("add", "add", "shared", "remove", "change", "comment", "move"),
});
const style = fc.record({ lines: fc.boolean(), quote: fc.constantFrom('"', "'") });
const version = fc.record({
  edits: fc.array(edit, { maxLength: 3 }),
  style: fc.option(style, { freq: 2 }),
});

/** Three versions of a file. Every word that can be added or deleted is unique, and starts with `w`. */
const triple = fc
  .record({
    kinds: fc.shuffledSubarray(LISTS, { minLength: 2, maxLength: 2 }),
    style,
    ours: version,
    theirs: version,
    bothCreated: fc.constantFrom(false, false, false, false, true),
  })
  .map(({ kinds, style, ours, theirs, bothCreated }) => {
    const print = (name, { edits, style: own }) => {
      const lists = kinds.map((_, list) =>
        [0, 1, 2].map((at) => ({ key: `wk${list}${at}`, value: `wv${list}${at}`, note: "" })),
      );
      edits.forEach(({ list, at, how }, count) => {
        const [entries, word] = [lists[list], `w${name}${count}`];
        if (how === "add") entries.splice(at, 0, { key: `${word}k`, value: `${word}v`, note: "" });
        else if (how === "shared" && !lists.flat().some(({ key }) => key === "shared"))
          entries.splice(at, 0, { key: "shared", value: "1", note: "" });
        else if (how === "remove" && entries.length > 1) entries.splice(at, 1);
        else if (how === "move") entries.push(...entries.splice(at, 1));
        else if (entries[at])
          entries[at] = {
            ...entries[at],
            ...(how === "change" ? { value: word } : { note: `/* ${word} */ ` }),
          };
      });
      const { lines, quote } = own ?? style;
      const space = lines ? "\n  " : " ";
      const printList = ([open, entry, separator, close], list) =>
        `${open}${space}${lists[list].map(({ key, value, note }) => note + entry(key, value)).join(separator + space)}${lines ? "\n" : " "}${close}\n`;
      return kinds.map(printList).join("").replaceAll('"', quote);
    };
    return {
      base: bothCreated ? "" : print("b", { edits: [] }),
      ours: print("o", ours),
      theirs: print("t", theirs),
    };
  });

/** Adds a conflict that is resolved, so that the result is not simply the line merge's. */
const withImportConflict = ({ base, ours, theirs }) => {
  const head = (names) => `import { ${names} } from "${"y".repeat(200)}";\ngo();\n`;
  return { base: head("a") + base, ours: head("a, b") + ours, theirs: head("a, c") + theirs };
};

const wordsOf = (text) => text.match(/\bw\w+/g) ?? [];

describe.each(["safe", "all"])("auto=%s", (auto) => {
  const merge = (sides, path = "a.tsx") => mergeTexts(sides, { path, auto, lines: "diff3" });
  const anyText = fc.oneof(
    trickyText,
    triple.map(({ ours }) => ours),
  );

  test("a side equal to the base gives the other side, and equal sides give that side", () =>
    holds(
      fc.property(anyText, anyText, trickyPath, (base, side, path) => {
        for (const [ours, theirs] of [
          [base, side],
          [side, base],
          [side, side],
        ]) {
          expect(merge({ base, ours, theirs }, path)).toMatchObject({ clean: true, content: side });
        }
      }),
    ));

  test("any three texts give an answer", () =>
    holds(
      fc.property(trickyText, trickyText, trickyText, trickyPath, (base, ours, theirs, path) => {
        const { clean, content } = merge({ base, ours, theirs }, path);
        expect(clean || content.includes("<".repeat(7))).toBe(true);
      }),
    ));

  test("swapping the sides keeps the verdict", () =>
    holds(
      fc.property(triple, ({ base, ours, theirs }) => {
        expect(merge({ base, ours: theirs, theirs: ours }).clean).toBe(
          merge({ base, ours, theirs }).clean,
        );
      }),
      1000,
    ));

  test("what a side added is there once, what it deleted is gone, and the result parses", () =>
    holds(
      fc.property(triple, (sides) => {
        const { clean, content, rules } = merge(sides);
        fc.pre(clean && rules.length > 0);
        // With no base, two versions of one statement are two insertions, and `all` keeps both.
        fc.pre(sides.base !== "" || auto === "safe");
        const [base, ours, theirs] = [sides.base, sides.ours, sides.theirs].map(wordsOf);
        const stays = (word) =>
          !base.includes(word) || (ours.includes(word) && theirs.includes(word));
        expect(wordsOf(content).sort()).toEqual(
          [...new Set([...ours, ...theirs])].filter(stays).sort(),
        );
        expect(parse(content, "tsx").errors).toEqual([]);
      }),
      500,
    ));

  test("what stays open holds each side's own text, and all that it added", () =>
    holds(
      fc.property(triple.map(withImportConflict), (sides) => {
        const { clean, content, rules } = merge(sides);
        fc.pre(!clean && rules.length > 0);
        for (const side of ["ours", "theirs"]) {
          const added = wordsOf(sides[side]).filter((word) => !sides.base.includes(word));
          expect(wordsOf(resolveConflicts(content, side))).toEqual(expect.arrayContaining(added));
          for (const hunk of parseConflicts(content).hunks.filter(
            ({ kind }) => kind === "conflict",
          )) {
            expect(sides[side].replaceAll(",", "")).toContain(hunk[side].replaceAll(",", ""));
          }
        }
      }),
      100,
    ));
});
