import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_MARKERS } from "../src/conflict/hunks";
import { gitLineMerge } from "../src/git/merging/merge-file";
import { bytesOf } from "../src/resolver/decide/decision";
import { widthOf } from "../src/resolver/draw/parts/rows";
import { screenOf } from "../src/resolver/draw/screen";
import { withBases } from "../src/resolver/study/base";
import { block } from "./support/sandbox";
import { afterKeys, fileOf, textAfterKeys } from "./support/session";

const SEEDED = { seed: 4, numRuns: 200 };

const joined = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((all) => all.join(""));

test("a file with no decision is written back byte for byte", () => {
  const markers = ["<", "|", "=", ">"].flatMap((sign) =>
    [7, 9].map((size) => `${sign.repeat(size)}\n`),
  );
  const soup = joined(...markers, block(), "a\n", "b\r\n", "c\r", "é", "\ufeff");
  fc.assert(
    fc.property(soup, (text) => {
      expect(Buffer.from(bytesOf(fileOf(Buffer.from(text)), [])).toString()).toBe(text);
    }),
    SEEDED,
  );
});

test("every conflict gets a base, which is the part of the base that both sides replaced", () => {
  const edits = fc.array(fc.constantFrom(..."kkkkkkdoosi"), { minLength: 24, maxLength: 24 });
  const edited = (script, name) =>
    script
      .map((edit, at) => {
        const [line, own] = [`line ${at}\n`, `${name} ${at}\n`];
        return { k: line, d: "", o: own, s: `shared ${at}\n`, i: line + own }[edit];
      })
      .join("");
  let recovered = 0;
  fc.assert(
    fc.property(edits, edits, (ours, theirs) => {
      const texts = {
        base: edited([..."k".repeat(24)]),
        ours: edited(ours, "our"),
        theirs: edited(theirs, "their"),
      };
      const versions = Object.fromEntries(
        Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]),
      );
      const file = withBases(fileOf(gitLineMerge(versions, DEFAULT_MARKERS).content, versions));
      for (const { base, text } of file.conflicts) {
        recovered++;
        expect(base).toBeDefined();
        // Every line tells which line of the base it stands for, or follows.
        const numbers = (lines) => (lines.match(/\d+/g) ?? []).map(Number);
        const [inBase, inSides] = [numbers(base), numbers(text)];
        if (base === "") continue;
        expect(Math.min(...inSides)).toBeGreaterThanOrEqual(inBase[0] - 1);
        expect(Math.max(...inSides)).toBeLessThanOrEqual(inBase.at(-1));
      }
    }),
    { ...SEEDED, numRuns: 80 },
  );
  expect(recovered).toBeGreaterThan(50);
});

test("every screen fits its terminal and holds no control character, whatever is pressed", () => {
  const code = joined(
    "word ",
    "x".repeat(70),
    "\t",
    "\n",
    "\n",
    "語",
    "👩‍💻",
    "e\u0301",
    "\x1b[2J",
    "\x85",
    "\u202e",
    '"',
  );
  const size = fc.record({
    columns: fc.integer({ min: 10, max: 200 }),
    rows: fc.integer({ min: 3, max: 60 }),
  });
  fc.assert(
    fc.property(
      code,
      code,
      code,
      size,
      joined(..."otbBTanpu?ll jkf/\r"),
      (around, ours, theirs, { columns, rows }, keys) => {
        const text = `${around}\n${block(`${ours}\n`, `${theirs}\n`)}`.repeat(2);
        const files = ["a.py", "語".repeat(40)].map((path) =>
          fileOf(Buffer.from(text), undefined, path),
        );
        const session = afterKeys(files, `\r${keys.slice(0, 8)}`, { columns, rows });
        const { bands } = screenOf(session, { columns, rows });
        expect(bands.reduce((sum, band) => sum + band[0].rows.length, 0)).toBeLessThanOrEqual(rows);
        for (const column of bands.flat()) {
          expect(Math.max(0, ...column.rows.map(widthOf))).toBeLessThanOrEqual(column.width);
          const shown = column.rows.flatMap((row) => row.map((piece) => piece.text)).join("");
          expect(shown).not.toMatch(/[\p{Cc}\u202e]/u);
        }
      },
    ),
    SEEDED,
  );
});

test.each([
  ["in the order of the keys", "a.js", block("a\nb\n", "c\n"), "\t k ", "c\nb\n"],
  ["without one that is dropped again", "a.js", block("a\nb\n", "c\n"), "   kk ", "b\nc\n"],
  [
    "once, if both sides have them",
    "a.js",
    block("a\nb\n}\n", "b\nc\n}\n"),
    "ot",
    "a\nb\n}\nc\n}\n",
  ],
  [
    "with their line ends",
    "a.js",
    block("a\n", "b\n").replaceAll("\n", "\r\n"),
    "to",
    "b\r\na\r\n",
  ],
  [
    "with each key once",
    "a.txt",
    block('"a": 1,\n"b": 1,\n', '"a": 2,\n"c": 2,\n'),
    "\t o",
    '"a": 2,\n"b": 1,\n',
  ],
  [
    "with the commas that JSON needs",
    "a.json",
    `{\n${block('"a": 1,\n"z": "$1"\n', '"m": [],\n"n": true\n')}}\n`,
    "j j kkk j ",
    '{\n"z": "$1",\n"n": true,\n"a": 1,\n"m": []\n}\n',
  ],
])("lines are picked %s", (_, path, text, keys, result) => {
  const named = [...`l${keys}\r`].map((key) => (key === "\t" ? "tab" : key));
  expect(textAfterKeys(fileOf(Buffer.from(text), undefined, path), named)).toBe(result);
});
