import * as fs from "node:fs";
import { expect, test } from "vitest";
import { installed } from "./support/installed";

const RECURSIVE = "merge.mergeward.recursive";

/** Two earlier merges of main and topic, each of which kept its own side. */
function crissCross(version: (side: number) => string) {
  const [base, ours, theirs] = [0, 1, 2].map((side) => ({ "a.js": version(side) }));
  const box = installed().diverge({ base, ours, theirs });
  const [main, topic] = [box.git("rev-parse", "main"), box.git("rev-parse", "topic")];
  for (const [branch, other] of [
    ["topic", main],
    ["main", topic],
  ]) {
    box.git("checkout", "-q", branch);
    box.git("merge", "-s", "ours", other);
  }
  return box;
}

const guards = (side) =>
  `export const guards = {\n  log: true,\n${side ? `  guard${side}: true,\n` : ""}};\n`;

test.each([
  ["as installed", () => {}],
  [`without ${RECURSIVE}`, (box) => box.git("config", "--unset", RECURSIVE)],
])("a criss-cross keeps the key that each earlier merge kept, %s", (_, change) => {
  const box = crissCross(guards);
  change(box);
  box.tryGit("merge", "topic");
  expect(box.read("a.js")).toMatch(/guard1[^]*guard2/);
});

test.each([
  ["main", "topic", 1],
  ["topic", "main", 2],
])("favor=ours on %s takes that side of a criss-cross", (branch, other, value) => {
  const box = crissCross((side) => `export const limit = ${side};\n`);
  box.git("checkout", "-q", branch);
  box.git("-c", "mergeward.favor=ours", "merge", other);
  expect(box.read("a.js")).toBe(`export const limit = ${value};\n`);
});

test("doctor reports an install without the entry, and install adds it", () => {
  const box = installed();
  box.git("config", "--unset", RECURSIVE);
  expect(box.mergeward(["doctor"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`${RECURSIVE} is not set`),
  });
  box.mergeward(["install"]);
  expect(box.git("config", RECURSIVE)).toBe("text");
});

test("uninstall removes the entry before the command, and every worktree's record", () => {
  const box = installed();
  box.commit();
  box.git("worktree", "add", "-q", "../linked");
  const records = [".git/mergeward-review/1", ".git/worktrees/linked/mergeward-review/1"];
  box.write(Object.fromEntries(records.map((name) => [name, ""])));
  expect(box.mergeward(["uninstall", "--dry-run"]).stdout).toMatch(/\.recursive[^]*\.driver/);
  box.git("config", "--unset", "merge.mergeward.driver");
  box.mergeward(["uninstall"]);
  expect(box.read(".git/config")).not.toContain("mergeward");
  expect(records.filter((name) => fs.existsSync(box.path(name)))).toEqual([]);
});
