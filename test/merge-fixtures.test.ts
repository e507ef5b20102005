import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { FOLDER, mergeTraced, readCase, readCases } from "./support/merge-fixtures";

const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

test.each(readCases().map((one) => [one.name, one]))(
  "%s",
  (_, { sides, expected, reason, rule, options }) => {
    const { content, clean, hunks, remark, objected } = mergeTraced(sides, options);
    if (expected) expect(textOf(content)).toBe(textOf(expected));
    else expect(textOf(content)).toMatch(/^<{7}[^]*^>{7}/m);
    expect(clean).toBe(expected !== undefined);
    const says = `case.json needs a "rule" (${objected.join(", ")}) or a "reason"`;
    expect(clean || !!(rule ?? reason), says).toBe(true);
    if (reason) expect([...hunks.map((hunk) => hunk.reason), remark].join("\n")).toContain(reason);
    if (rule) expect(objected).toContain(rule);

    const swapped = { base: sides.base, ours: sides.theirs, theirs: sides.ours };
    expect(
      mergeTexts(swapped, { ...options, lines: "diff3" }).clean,
      "with the sides swapped",
    ).toBe(clean);
  },
);

const KNOWN_FAILURES = join(FOLDER, "../known-failures");

test.each(readdirSync(KNOWN_FAILURES))("still goes wrong: %s", (name) => {
  const { sides, expected, options } = readCase(join(KNOWN_FAILURES, name));
  const { content, clean } = mergeTexts(sides, options);
  const isRight = expected ? textOf(content) === textOf(expected) : !clean;
  expect(isRight, "This case is mended. Move its folder to fixtures/merge/.").toBe(false);
});
