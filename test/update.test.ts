import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import {
  addBranch,
  CLASH,
  cloneOf,
  diverged,
  filesIn,
  keys,
  LOST_IMPORT,
  reportOf,
  RESOLVABLE,
} from "./support/branches";
import { installed, steps } from "./support/installed";
import { repository } from "./support/sandbox";

/** The exit code, and the status of each branch. */
function update(box, ...args) {
  const from = args.includes("--from") ? [] : ["--from", "main"];
  const { exit, branches } = reportOf(box, "update", ...args, ...from);
  return [exit, ...branches.map(({ status }) => status)];
}

const script = (box, name, text) =>
  fs.writeFileSync(box.path(name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });

test("merges the base into what only mergeward can merge, and leaves the rest with a reason", () => {
  const work = diverged({
    "a.js": RESOLVABLE,
    "b.js": CLASH.slice(0, 2),
    "c.js": LOST_IMPORT.slice(0, 2),
  });
  addBranch(work, "clash", { "a.js": RESOLVABLE[2], "b.js": CLASH[2] });
  addBranch(work, "clean", { "d.js": "" });
  addBranch(work, "broken", { "c.js": LOST_IMPORT[2] });
  const box = cloneOf(work, "--bare");
  const others = ["clash", "clean", "broken", "main"];
  const [tip, tips, files] = [
    box.git("rev-parse", "topic"),
    box.git("rev-parse", ...others),
    filesIn(box),
  ];
  expect(update(box, "topic", "clean", "--dry-run")).toEqual([0, "would-update", "clean"]);
  expect(filesIn(box)).toBe(files);

  expect(update(box, ...others, "topic")).toEqual([
    1,
    "conflicts",
    "clean",
    "broken",
    "up-to-date",
    "updated",
  ]);
  expect(box.git("rev-parse", ...others)).toBe(tips);
  expect(box.git("rev-parse", "topic^1", "topic^2")).toBe(box.git("rev-parse", tip, "main"));
  expect(box.git("show", "topic:a.js")).toBe(keys("a", "b", "c").trim());
  expect(box.git("log", "-1", "--format=%B", "topic")).toMatch(
    /^Merge main into topic\n[^]*a\.js: keys/,
  );
  expect(box.tryGit("fsck", "--no-progress").output).toBe("");
  expect(update(box, "nope", "topic")).toEqual([2, "failed", "up-to-date"]);
});

describe("gives the tree of git merge with the driver installed", () => {
  function expectSameTree(box) {
    box.git("checkout", "-q", "--detach", "topic");
    box.git("merge", "-q", "--no-verify", "main");
    expect(update(box, "topic")).toEqual([0, "updated"]);
    expect(box.git("ls-tree", "-r", "topic")).toBe(box.git("ls-tree", "-r", "HEAD"));
  }

  test("with renames, modes, symlinks, deletions, encodings and odd names", () => {
    const twice = "export function twice() {}\n";
    const [base, ours, theirs] = RESOLVABLE.map((text) => text + steps);
    const bin = RESOLVABLE.map((text) => `#!/usr/bin/env node\n${text}`);
    const box = installed();
    box.commit({ "bin/tool": bin[0] });
    box.mergeward(["install"]);
    diverged(
      {
        "old.js": [base, null, theirs],
        "new/name.js": [undefined, ours],
        "before.ts": [
          `let one;\n${"one++;\n".repeat(20)}`,
          null,
          `let one;\n${"one++;\n".repeat(20)}${twice}`,
        ],
        "after.ts": [undefined, `${twice}let one;\n${"one++;\n".repeat(20)}`],
        "bin/tool": bin,
        "gone.js": ["gone();\n", undefined, null],
        "added.json": [undefined, '{ "a": 1 }\n', '{ "a": 1 }\r\n'],
        'é "q"\\\n\t[x] .js': RESOLVABLE,
        "crlf.js": RESOLVABLE.map((text) => text.replaceAll("\n", "\r\n")),
        "wide.js": RESOLVABLE.map((text) => Buffer.from(`\ufeff${text}`, "utf16le")),
        "docs/.gitattributes": ["*.txt merge=union\n*.js conflict-marker-size=20\n"],
        "docs/list.txt": CLASH,
        "docs/a.js": RESOLVABLE,
      },
      box,
    );
    fs.chmodSync(box.path("bin/tool"), 0o755);
    fs.symlinkSync("crlf.js", box.path("link.js"));
    box.commit();
    expectSameTree(box);
  });

  test("with two merge bases, and SHA-256", () => {
    const file = (first, ...names) => `${first}();\n${steps}${keys(...names)}`;
    const box = diverged(
      { "a.js": [file("x", "a"), file("y", "a"), file("x", "a", "b")] },
      installed("--object-format=sha256"),
    );
    const first = box.git("rev-parse", "main");
    box.git("merge", "-q", "topic");
    box.commit({ "a.js": file("z", "a", "b", "c") });
    box.git("checkout", "-q", "topic");
    box.git("merge", "-q", first);
    box.commit({ "a.js": file("y", "a", "b", "d") });
    expectSameTree(box);
  });
});

test("stops at a folder that was split up, beside a file that it can merge", () => {
  const box = diverged({
    "a.js": RESOLVABLE,
    "old/one.js": ["one();\n", null],
    "old/two.js": ["two();\n", null],
    "x/one.js": [undefined, "one();\n"],
    "y/two.js": [undefined, "two();\n"],
    "old/three.js": [undefined, undefined, "three();\n"],
  });
  expect(update(box, "topic")).toEqual([1, "conflicts"]);
});

test("stops at a broken import, unless the base switches that rule off", () => {
  const box = diverged({
    "a.js": RESOLVABLE,
    "pad.js": ["export const pad = 1;\n", null],
    "show.js": [undefined, undefined, 'import { pad } from "./pad.js";\n'],
  });
  expect(update(box, "topic")).toEqual([1, "broken"]);
  box.commit({ ".mergeward.json": '{ "rules": { "broken-import": "off" } }' });
  expect(update(box, "topic")).toEqual([0, "updated"]);
});

test("takes settings and attributes from the base alone, and runs nothing that a branch names", () => {
  const box = diverged({
    "a.js": ["x();\n", "x();\na();\n", "x();\nb();\n"],
    ".mergeward.json": [undefined, undefined, '{ "auto": "all" }\n'],
    ".gitattributes": [undefined, undefined, "* merge=spy filter=spy diff=spy\na.js merge=union\n"],
  });
  box.git("checkout", "-q", "--detach", "topic");
  box.git("config", "mergeward.auto", "all");
  expect(update(box, "topic")).toEqual([1, "conflicts"]);

  box.git("checkout", "-q", "main");
  box.commit({ ".mergeward.json": '{ "auto": "all" }\n' });
  box.git("checkout", "-q", "--detach", "topic");
  box.git("remote", "add", "origin", cloneOf(box, "--bare").root);
  const spy = `touch '${box.path("ran")}'`;
  for (const key of [
    "merge.spy.driver",
    "filter.spy.clean",
    "filter.spy.smudge",
    "diff.spy.textconv",
  ])
    box.git("config", key, spy);
  box.git("config", "core.hooksPath", ".");
  for (const hook of ["reference-transaction", "pre-push"]) script(box, hook, spy);
  expect(update(box, "topic", "--push", "origin")).toEqual([0, "updated"]);
  expect(update(box, "topic")).toEqual([0, "updated"]);
  expect(fs.existsSync(box.path("ran"))).toBe(false);
});

test("never moves a branch that a worktree has checked out or is rebasing", () => {
  const box = diverged({ "a.js": RESOLVABLE });
  box.git("symbolic-ref", "refs/heads/alias", "refs/heads/topic");
  box.git("worktree", "add", "-q", "../linked", "topic");
  expect(update(box, "topic", "alias")).toEqual([2, "checked-out", "failed"]);
  expect(box.at("../linked").tryGit("rebase", "main").status).toBe(1);
  expect(update(box, "topic")).toEqual([1, "checked-out"]);
});

test("a locked branch, or one with a path that Git refuses, does not hold up the others", () => {
  const box = diverged({ "a.js": RESOLVABLE.map((text) => text + steps) });
  const input = `040000 tree ${box.git("rev-parse", "topic^{tree}")}\t.git\n`;
  const tree = box.run("git", ["mktree"], { input }).stdout.trim();
  box.git("branch", "odd", box.git("commit-tree", "-m", "odd", "-p", "main^", tree));
  box.git("branch", "locked", "topic");
  box.write({ ".git/refs/heads/locked.lock": "" });
  expect(update(box, "locked", "odd", "topic").slice(1)).toEqual([
    "refused",
    expect.any(String),
    "updated",
  ]);
});

test("pushes, and reports a branch that moved, was deleted or is protected", () => {
  const work = diverged({ "a.js": RESOLVABLE });
  const left = ["ahead", "rewound", "deleted", "protected"];
  for (const name of left) work.git("branch", name, "topic");
  const server = cloneOf(work, "--bare");
  const runner = cloneOf(server);
  server.git(
    "branch",
    "-f",
    "ahead",
    server.git("commit-tree", "-m", "more", "-p", "topic", "topic^{tree}"),
  );
  server.git("branch", "-f", "rewound", "topic^");
  server.git("branch", "-D", "deleted");
  script(server, "hooks/pre-receive", "! grep -q protected");
  const othersOnServer = () => server.git("show-ref").replace(/.*topic/, "");
  const before = othersOnServer();
  expect(update(runner, ...left, "topic", "--from", "origin/main", "--push", "origin")).toEqual([
    1,
    "moved",
    "moved",
    "moved",
    "refused",
    "updated",
  ]);
  expect(othersOnServer()).toBe(before);
  server.git("merge-base", "--is-ancestor", "main", "topic");
  expect(runner.git("branch", "--list", "topic")).toBe("");
});

test("pushes from a mirror, which has no remote-tracking branches", () => {
  const server = cloneOf(diverged({ "a.js": RESOLVABLE }), "--bare");
  const mirror = cloneOf(server, "--mirror");
  mirror.git("config", "remote.origin.pushUrl", mirror.path("nowhere"));
  expect(update(mirror, "topic", "--push", "origin")).toEqual([2, "failed"]);
  mirror.git("config", "--unset", "remote.origin.pushUrl");
  expect(update(mirror, "topic", "--push", "origin")).toEqual([0, "updated"]);
  server.git("merge-base", "--is-ancestor", "main", "topic");
});

describe("review --commit", () => {
  test("shows what update merged, in another clone and with the base's settings", () => {
    const work = diverged({
      "a.js": ["x();\n", "x();\na();\n", "x();\nb();\n"],
      "b.js": RESOLVABLE,
      ".mergeward.json": [undefined, '{ "auto": "all" }\n'],
    });
    const { commit } = reportOf(work, "update", "topic", "--from", "main").branches[0];
    const box = cloneOf(work);
    expect(reportOf(box, "review", "--commit", "origin/topic").files).toMatchObject([
      { commit, path: "a.js", rules: ["insertions"] },
      { path: "b.js", rules: ["keys"], places: [{ line: 3, result: "  b: 1,\n  c: 1,\n" }] },
    ]);
    const { stdout } = box.mergeward(["review", "--commit", commit, "b.*"]);
    expect(stdout).toMatch(/^b\.js: commit \w+\n--- Git's conflict\n[^]*\n-<{7} ours\n/);
    expect(stdout).not.toContain("a.js");
    expect(box.mergeward(["review", "--commit", "main"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no merge of two commits"),
    });
  });

  test("shows what was committed, also where that is not mergeward's result", () => {
    const box = diverged({ "a.js": RESOLVABLE }, repository());
    box.tryGit("merge", "topic");
    box.commit({ "a.js": keys("a", "e"), "extra.js": "extra();\n" });
    expect(reportOf(box, "review", "--commit", "HEAD").files).toMatchObject([
      { path: "a.js", rules: [], places: [{ result: "  e: 1,\n" }] },
      { path: "extra.js", cleanInGit: true, places: [{ result: "extra();\n" }] },
    ]);
  });
});
