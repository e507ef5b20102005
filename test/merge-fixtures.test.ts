import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { FOLDER, readCase } from "./support/merge-fixtures";

const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

describe.each(readdirSync(FOLDER))("%s", (kind) => {
  test.each(readdirSync(join(FOLDER, kind)))("%s", (name) => {
    const { sides, expected, reason, options } = readCase(join(FOLDER, kind, name));
    const { content, clean, hunks, remark } = mergeTexts(sides, options);
    if (expected) expect(textOf(content)).toBe(textOf(expected));
    else expect(textOf(content)).toMatch(/^<{7}[^]*^>{7}/m);
    expect(clean).toBe(expected !== undefined);
    if (reason) expect([...hunks.map((hunk) => hunk.reason), remark].join("\n")).toContain(reason);

    const swapped = { base: sides.base, ours: sides.theirs, theirs: sides.ours };
    expect(
      mergeTexts(swapped, { ...options, lines: "diff3" }).clean,
      "with the sides swapped",
    ).toBe(clean);
  });
});
