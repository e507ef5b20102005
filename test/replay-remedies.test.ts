import { expect, test } from "vitest";
import { CLASH, diverged, reportOf } from "./support/branches";
import { repository } from "./support/sandbox";

const versions = (make) => ["1.0.0", "1.0.1", "1.1.0"].map(make);
const manifest = versions((version) => `{\n  "version": "${version}"\n}\n`);
const copy = versions((version) => `export const VERSION = "${version}";\n`);
const calls = (first) => ["", "b();\n", "c();\n"].map((call) => `${first}();\n${call}`);

test("it counts what --finish would be left with, and its suggestions do as they say", () => {
  const box = repository();
  const merges = [
    [{ "package.json": manifest }],
    [{ "package.json": manifest, "version.js": copy, "yarn.lock": CLASH }],
    [{ "version.js": copy }],
    [{ "dist/a.js": CLASH, "dist/b.css": CLASH, "yarn.lock": CLASH }],
    [{ "[id]/api.ts": CLASH.map((text) => `// @generated\n${text}`) }],
    [{ "all.js": calls("one") }, { "all.js": "one();\nb();\nc();\n" }],
    [{ "all.js": calls("two") }, { "all.js": "two();\nb();\nc();\n" }],
    [{ "one.js": calls("one") }, { "one.js": "one();\nb();\nc();\n" }],
    [{ "one.js": calls("two") }, { "one.js": "two();\nb();\n" }],
  ];
  for (const [files, committed] of merges) {
    diverged(files, box).tryGit("merge", "topic");
    box.commit(committed);
    box.git("branch", "-D", "topic");
  }
  const { wholeMerges, suggestions } = reportOf(box, "replay");
  expect(wholeMerges).toMatchObject({ conflicted: 9, wentThrough: 0, leftToFinish: 2 });
  const { stdout } = box.mergeward(["replay"]);
  expect(stdout).toContain("Up to 2 (22.2%) more hold only chores for: mergeward resolve --finish");
  expect(/ {2}What would have helped[^]*?\n\n/.exec(stdout)[0]).toMatchInlineSnapshot(`
    "  What would have helped most in .mergeward.json
         2 more through       "overrides":[{"files":"/all.js","auto":"all"}]
         1 more through       "versions":"higher"
         1 more for --finish  "generated":[{"files":"/\\\\[id\\\\]/api.ts","run":"YOUR COMMAND"}]
         1 more for --finish  "generated":[{"files":"/dist/","run":"YOUR COMMAND"}]

    "
  `);

  const all = suggestions.map(({ settings }) => settings);
  const generated = all.flatMap((settings) => settings.generated ?? []);
  box.write({ ".mergeward.json": JSON.stringify(Object.assign({}, ...all, { generated })) });
  expect(reportOf(box, "replay")).toMatchObject({
    wholeMerges: { wentThrough: 3, leftToFinish: 3 },
    suggestions: [],
  });
});
