import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  CLASH,
  cloneOf,
  diverged,
  filesIn,
  LOST_IMPORT,
  reportOf,
  RESOLVABLE,
} from "./support/branches";
import { steps } from "./support/installed";
import { scratch } from "./support/sandbox";

test("says by which rule a merge goes through, and changes nothing", () => {
  const box = diverged({ "a.js": RESOLVABLE });
  const before = filesIn(box);
  expect(box.mergeward(["preview", "topic"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("goes through.\n  a.js: mergeward merges it: keys\n"),
  });
  expect(filesIn(box)).toBe(before);
  expect(reportOf(box, "preview", "main^")).toMatchObject({
    exit: 0,
    conflictsInGit: false,
    merged: [],
  });
});

test("gives the reason for each kind of conflict", () => {
  const box = diverged({
    ".gitattributes": ["own.js -merge\n"],
    "a.js": CLASH,
    "b.js": RESOLVABLE,
    "gone.js": ["a();\n", null, "b();\n"],
    "notes.txt": CLASH,
    "own.js": RESOLVABLE,
  });
  const { exit, conflicts, merged } = reportOf(box, "preview", "topic");
  expect({ exit, merged }).toEqual({ exit: 1, merged: [{ path: "b.js", rules: ["keys"] }] });
  expect(Object.fromEntries(conflicts.map(({ path, reason }) => [path, reason]))).toEqual({
    "a.js": expect.stringContaining("both sides changed"),
    "gone.js": "gone.js deleted in HEAD and modified in topic.",
    "notes.txt": expect.stringContaining("kind of file"),
    "own.js": expect.stringContaining("-merge"),
  });
});

test("finds what a host would break, in a bare repository and across a rename", () => {
  const [base, ours, theirs] = LOST_IMPORT;
  const twice = "function twice() {}\n";
  const box = diverged({
    "a.js": [base, null, theirs],
    "moved.js": [undefined, ours],
    // The driver would keep one copy, but no host runs it.
    "b.js": [`b();\n${steps}`, `${twice}b();\n${steps}`, `b();\n${steps}${twice}`],
  });
  expect(reportOf(cloneOf(box, "--bare"), "preview", "topic", "--into", "main")).toMatchObject({
    exit: 1,
    conflictsInGit: false,
    conflicts: [],
    findings: [
      { path: "b.js", rule: "broken-merge" },
      { path: "moved.js", line: 9, rule: "broken-merge" },
    ],
  });
});

test("warns of a broken import, and lets the merge through", () => {
  const pad = "export const pad = 1;\n";
  const box = diverged({
    "pad.js": [pad, null],
    "text/pad.js": [undefined, pad],
    "show.js": [undefined, undefined, 'import { pad } from "./pad.js";\n'],
  });
  expect(reportOf(box, "preview", "topic")).toMatchObject({
    exit: 0,
    findings: [{ path: "show.js", rule: "broken-import", severity: "warning" }],
  });
});

test("names stay text in every format", () => {
  const name = "`@all` <b>,\n::error::%0A\x1b[2J.js";
  const box = diverged({ [name]: CLASH });
  box.git("branch", "`#1`", "topic");
  const report = (format) => box.mergeward(["preview", "`#1`", "--format", format]).stdout;
  const shown = "`@all` <b>,\\n::error::%0A\\x1b[2J.js";
  expect(report("text")).toContain(`\n  ${shown}: conflict`);
  expect(report("markdown")).toContain(`\n- \`\` ${shown} \`\`: conflict: \``);
  expect(report("markdown")).toContain("Merging `` `#1` `` into");
  expect(report("github").split("\n")).toEqual([
    expect.stringContaining(
      "::error file=`@all` <b>%2C%0A%3A%3Aerror%3A%3A%250A\\x1b[2J.js,title=conflict::",
    ),
    expect.stringMatching(/^::error title=mergeward::Merging/),
    "",
  ]);
  expect(JSON.parse(report("json")).conflicts[0].path).toBe(name);
});

test("a shallow clone must reach the merge base, and a partial one fetches what it lacks", () => {
  const box = diverged({ "a.js": RESOLVABLE });
  box.git("config", "uploadpack.allowFilter", "true");
  const preview = (...flags) =>
    cloneOf(box, "--bare", "--no-single-branch", ...flags).mergeward(["preview", "topic"]);
  expect(preview("--depth=1")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("git fetch --unshallow"),
  });
  expect(preview("--depth=2").status).toBe(0);
  expect(preview("--filter=blob:none").status).toBe(0);
  expect(preview("--filter=tree:0").status).toBe(0);
});

test("says what is wrong with a name, the history, the settings or Git", () => {
  const box = diverged({ "a.js": RESOLVABLE });
  const refusal = (args, options = {}) => {
    const { status, stderr } = box.mergeward(["preview", ...args], options);
    expect(status).toBe(2);
    return stderr;
  };
  expect(refusal(["nope"])).toContain('"nope" is not a commit');
  expect(refusal([box.git("commit-tree", "-m", "alone", "topic^{tree}")])).toContain(
    "no history in common",
  );
  const bin = scratch();
  const git = box.run("sh", ["-c", "command -v git"]).stdout.trim();
  const oldGit = `#!/bin/sh\ncase "$*" in *merge-tree*) exit 129 ;; esac\nexec '${git}' "$@"\n`;
  writeFileSync(join(bin, "git"), oldGit, { mode: 0o755 });
  expect(refusal(["topic"], { env: { PATH: `${bin}:${box.env.PATH}` } })).toContain("Git 2.39");
  box.commit({ ".mergeward.json": "{" });
  expect(refusal(["topic"])).toContain(".mergeward.json (as in");
});
