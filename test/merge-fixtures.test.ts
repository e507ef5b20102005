import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { PROJECT } from "./support/sandbox";

const FOLDER = join(PROJECT, "fixtures/merge");

/** A case is a folder of base, ours, theirs and, unless it must conflict, expected. */
function readCase(folder) {
  const extension = extname(readdirSync(folder).find((name) => name.startsWith("base")));
  const read = (name) =>
    existsSync(join(folder, name)) ? readFileSync(join(folder, name)) : undefined;
  const [base, ours, theirs, expected] = ["base", "ours", "theirs", "expected"].map((name) =>
    read(name + extension),
  );
  const { reason, ...options } = {
    path: `a${extension}`,
    ...JSON.parse(read("case.json") ?? "{}"),
  };
  return { sides: { base, ours, theirs }, expected, reason, options };
}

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
