import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mapSides } from "../src/conflict/sides";
import { openLockfile } from "../src/merge/kinds/lockfile/lockfile";
import { draftForManager, lossInRegenerated } from "../src/merge/kinds/lockfile/regenerated";
import { holds } from "./support/arbitraries";
import { need, WRITERS } from "./support/lock-writers";

const [OLD, NEW] = ["1.2.5", "1.2.8"];

/**
 * One side moves `axe` from OLD to NEW, or back, for all that need it. The other upgrades or adds
 * packages that need it, and keeps the version that it had.
 */
const story = fc.record({
  mover: fc.constantFrom("ours", "theirs"),
  isRollback: fc.boolean(),
  isDeclared: fc.boolean(),
  changes: fc.uniqueArray(
    fc.record({
      name: fc.constantFrom("hoe", "rake", "saw"),
      range: fc.constantFrom("^1.0.0", "^1.2.0", "~1.2.3", "pin"),
      isIndirect: fc.boolean(),
    }),
    { selector: ({ name }) => name, minLength: 1 },
  ),
});

function projectsOf({ mover, isRollback, isDeclared, changes }) {
  const [left, wanted] = isRollback ? [NEW, OLD] : [OLD, NEW];
  const before = (version) => [
    ...(isDeclared ? [need("axe", "^1.0.0", version)] : []),
    ...["hoe", "rake"].map((name) => need(name, "1.0.0", "1.0.0", need("axe", "^1.0.0", version))),
  ];
  const changed = changes.map(({ name, range, isIndirect }) => {
    const axe = need("axe", range === "pin" ? left : range, left);
    return need(
      name,
      "1.0.1",
      "1.0.1",
      isIndirect ? need(`${name}-head`, "1.0.0", "1.0.0", axe) : axe,
    );
  });
  const kept = before(left).filter(({ name }) => changes.every((one) => one.name !== name));
  const [moved, other] = [before(wanted), [...kept, ...changed]];
  const [ours, theirs] = mover === "ours" ? [moved, other] : [other, moved];
  const isPinned = changes.some(({ range }) => range === "pin");
  return { projects: { base: before(left), ours, theirs }, left, isPinned };
}

describe.each(Object.keys(WRITERS))("%s", (manager) => {
  const { path, write, versions, older } = WRITERS[manager];
  const locks = (text, version) => new RegExp(`(?:version"?:? "?|axe[@/])${version}\\b`).test(text);
  const check = (told, text, refusal) => {
    const { left, isPinned } = projectsOf(told);
    if (refusal) expect(refusal).toMatch(/\baxe\b/);
    else if (!isPinned) expect(locks(text, left), text).toBe(false);
  };

  test("a version that a side left comes back from the driver only where a range needs it", () => {
    const formats = fc.tuple(fc.constantFrom(...versions), fc.constantFrom(...older, ...versions));
    const property = fc.property(story, formats, (told, [version, ofBase]) => {
      const texts = mapSides(projectsOf(told).projects, (needs, side) =>
        write(needs, side === "base" ? Math.min(version, ofBase) : version),
      );
      const { hunks, remark } = openLockfile({
        path,
        texts,
        lineEnd: "\n",
        auto: "safe",
      }).combine();
      check(told, hunks?.[0].text, remark);
      // Only pnpm lacks the ranges that settle it.
      if (manager !== "pnpm") expect(remark).toBeUndefined();
    });
    holds(property, 150);
  });

  test("nor does it come back from a manager that keeps its draft, in whichever formats", () => {
    const format = fc.constantFrom(...older, ...versions, ...(versions[1] ? [99] : []));
    const property = fc.property(story, format, format, (told, ours, theirs) => {
      fc.pre(Math.max(ours, theirs) >= versions[0]);
      const formats = { base: Math.min(ours, theirs), ours, theirs };
      const texts = mapSides(projectsOf(told).projects, (needs, side) =>
        write(needs, formats[side]),
      );
      const draft = draftForManager(manager, texts);
      check(told, draft.text, lossInRegenerated(manager, draft.text, texts, draft));
    });
    holds(property, 150);
  });
});
