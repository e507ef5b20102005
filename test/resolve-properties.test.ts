import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_MARKERS } from "../src/conflict/hunks";
import { gitLineMerge } from "../src/git/merge-file";
import { withBases } from "../src/resolver/study/base";
import { bytesOf } from "../src/resolver/decide/decision";
import { bindingsOf } from "../src/resolver/decide/keys";
import { startSession, withWork } from "../src/resolver/decide/session";
import { readTextFile } from "../src/resolver/read/text-file";
import { widthOf } from "../src/resolver/draw/rows";
import { screenOf } from "../src/resolver/draw/screen";
import { decode } from "../src/text/encoding";
import { block } from "./support/sandbox";

const SEEDED = { seed: 4, numRuns: 200 };

function fileOf(content, versions) {
  const place = { root: ".", operation: undefined };
  const target = {
    place,
    path: "a.py",
    shown: "a.py",
    named: true,
    allowsMarkers: false,
    stages: undefined,
  };
  const never = () => false;
  const background = { target, markerSize: 7, versions, isExample: never, isCommitted: never };
  return readTextFile(decode(content), background, content);
}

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

test("a recovered base is the part of the base that both sides replaced", () => {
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
      for (const { base, text } of file.conflicts.filter((one) => one.base !== undefined)) {
        recovered++;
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
      joined(..."otbBanpu?"),
      (around, ours, theirs, { columns, rows }, keys) => {
        const text = `${around}\n${block(`${ours}\n`, `${theirs}\n`)}`.repeat(2);
        let session = startSession([fileOf(Buffer.from(text))], true);
        for (const key of keys.slice(0, 5)) {
          const action = bindingsOf(session)
            .find((binding) => binding.keys.includes(key))
            ?.act();
          if (action) session = action.session ?? withWork(session, action.work);
        }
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
