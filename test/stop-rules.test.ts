import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { STOP_RULES } from "../src/merge/stop-rules";
import { mergeTraced, readCases } from "./support/merge-fixtures";
import { PROJECT } from "./support/sandbox";

const merge = ({ sides, options }, without) =>
  mergeTraced(sides, { ...options, lines: "diff3" }, without);

/** `lost-text` is there for the day that another rule fails, so it is tried with that rule off. */
const BACKS_UP = { "lost-text": ["deleted-and-edited"] };

const conflicts = readCases().filter(({ expected }) => !expected);

describe.each(Object.entries(STOP_RULES))("%s", (id, { example }) => {
  const failed = BACKS_UP[id] ?? [];

  test("stops its example", () => {
    const [base, ours, theirs] = example.map((text) => `${text.trimEnd()}\n`);
    const options = { path: example[3] ?? "a.tsx" };
    const { clean, objected } = merge({ sides: { base, ours, theirs }, options }, failed);
    expect(objected).toContain(id);
    expect(clean).toBe(false);
  });

  test("is needed: a fixture that must conflict merges without it", () => {
    const needsIt = (one) => merge(one, [...failed, id]).clean && !merge(one, failed).clean;
    const named = conflicts.filter(({ rule }) => rule === (failed[0] ?? id));
    expect(named.some(needsIt), `Add a fixture with "rule": "${id}", or delete the rule.`).toBe(
      true,
    );
  });
});

test("the manual's table lists the rules (`vitest -u` writes it)", async () => {
  const code = (text) => {
    const line = text.trimEnd().replaceAll("\n", " ⏎ ").replaceAll("|", "\\|");
    return line.includes("`") ? `\`\` ${line} \`\`` : line && `\`${line}\``;
  };
  const rows = [
    ["Rule", "Stops where", "Base", "Ours", "Theirs"],
    Array(5).fill("---"),
    ...Object.entries(STOP_RULES).map(([id, { says, example }]) => [
      code(id),
      says,
      ...example.slice(0, 3).map(code),
    ]),
  ];
  const table = rows.map((row) => `| ${row.join(" | ")} |\n`).join("");
  const page = join(PROJECT, "docs/syntax-merge.md");
  const text = readFileSync(page, "utf8").replace(
    /^\| Rule \| Stops where .*\n(?:\|.*\n)*/m,
    () => table,
  );
  expect(text).toContain(table);
  await expect(text).toMatchFileSnapshot(page);
});
