import fc from "fast-check";
import { expect, test } from "vitest";
import { commonEnd, sharedLength } from "../src/text/lines";
import { numberLines } from "../src/text/numbered-lines";
import { holds } from "./support/arbitraries";

const pieces = fc.array(fc.constantFrom("a", "b\n", "}\n", "\n", "\r\n", `${"x".repeat(70)}\n`), {
  maxLength: 60,
  size: "max",
});

/** Each version is an edit of the one before it. */
const versions = fc
  .tuple(pieces, fc.array(fc.tuple(fc.nat(60), fc.nat(3), pieces), { minLength: 1, maxLength: 4 }))
  .map(([first, edits]) => {
    const all = [first];
    for (const [at, removed, added] of edits)
      all.push(all.at(-1).toSpliced(at, removed, ...added.slice(0, 3)));
    return all.map((version) => version.join(""));
  });

test("the numbers stand for the lines, one for each", () =>
  holds(
    fc.property(versions, (all) => {
      const { texts, versions: numbered } = numberLines(all);
      expect(new Set(texts).size).toBe(texts.length);
      numbered.forEach(({ lines, counts }, nth) => {
        const expected = all[nth].match(/[^\n]*\n|[^\n]+/g) ?? [];
        expect(lines.map((line) => texts[line])).toEqual([...expected]);
        expect([...counts]).toEqual(
          texts.map((text) => expected.filter((line) => line === text).length),
        );
      });
    }),
  ));

test("what two texts share at their start and end is found to the character", () =>
  holds(
    fc.property(versions, ([one, other]) => {
      const most = Math.min(one.length, other.length);
      let [start, end] = [0, 0];
      while (start < most && one[start] === other[start]) start++;
      while (end < most && one.at(-1 - end) === other.at(-1 - end)) end++;
      expect(sharedLength(`..${one}`, 2, other, 0)).toBe(start);
      expect(commonEnd(one, other)).toBe(one.slice(one.length - end));
    }),
  ));
