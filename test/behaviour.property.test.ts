import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { holds } from "./support/arbitraries";
import { edits, effectsOf, programAfter } from "./support/programs";

function tryEffects(text) {
  try {
    return effectsOf(text);
  } catch {
    return undefined;
  }
}

const base = programAfter([]);
const before = effectsOf(base);

test("a merge by syntax runs as both sides do, and shows the effects of both", () => {
  holds(
    fc.property(edits, edits, (ourEdits, theirEdits) => {
      const texts = {
        base,
        ours: programAfter(ourEdits, "our"),
        theirs: programAfter(theirEdits, "their"),
      };
      const { clean, content, rules } = mergeTexts(texts, { path: "a.js", lines: "diff3" });
      fc.pre(clean && rules.length > 0);
      // A step below a `return` leaves no mark, so it cannot be told from one that was deleted.
      fc.pre(
        ![texts.ours, texts.theirs].some((text) => /return .*\n(?: +\}\n)? +[^ }]/.test(text)),
      );
      const sides = [tryEffects(texts.ours), tryEffects(texts.theirs)];
      fc.pre(!sides.includes(undefined));

      const after = effectsOf(content);
      const marks = new Set(sides.flatMap((effects) => [...effects.keys()]));
      const stays = (mark) => !before.has(mark) || sides.every((effects) => effects.has(mark));
      // A step that one side deleted, and the other moved and rewrote, counts as a new one.
      const lineOf = (mark) => content.split("\n").find((line) => line.includes(`"${mark}"`));
      const isRewritten = (mark) => after.has(mark) && !base.includes(lineOf(mark).trim());
      const due = [...marks].filter((mark) => stays(mark) || isRewritten(mark));
      expect([...after.keys()].sort(), content).toEqual(due.sort());

      // Each step sees the constant and the argument that it saw on a side, though maybe with a new value.
      const origins = (effects, mark) =>
        [...(effects.get(mark) ?? [])].map((value) => value?.split("+")[0]);
      for (const mark of after.keys()) {
        const known = sides.flatMap((effects) => origins(effects, mark));
        expect(known, content).toEqual(expect.arrayContaining(origins(after, mark)));
      }
    }),
    300,
  );
});
