import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { mergeTexts } from "../dist/index.js";
import { openRecord } from "../src/review/entries";
import { deflateRawSync } from "node:zlib";
import { addEntry, readRecord, readVersions } from "../src/review/record";
import { installed, steps, withoutInstall } from "./support/installed";
import { CLI, scratch } from "./support/sandbox";

const object = (...keys) =>
  `use({\n${["a", ...keys].map((key) => `  ${key}: 1,\n`).join("")}});\n${steps}`;
const MERGED = object("b", "c");
const RECORD = ".git/mergeward-review";

/** Each file has a conflict that the driver resolves. */
function diverged(names = ["a.js"], box = installed()) {
  const all = (text) => Object.fromEntries(names.map((name) => [name, text]));
  return box.diverge({ base: all(object()), ours: all(object("b")), theirs: all(object("c")) });
}

const listed = (box, ...args) =>
  JSON.parse(box.mergeward(["review", "--format", "json", ...args]).stdout).files;
const latest = async (box) => (await openRecord(box.root)).latest.map(({ path }) => path);
const undo = (box, ...args) => box.mergeward(["review", "--undo", ...args]);

describe("review shows", () => {
  test("Git's conflict, the result and the rule, by the command that the driver names", () => {
    const box = diverged(["src/a b.js", "other.js"]).at("src");
    const command = /a b\.js: .*: (git mergeward review .*)/.exec(
      box.tryGit("merge", "topic").stderr,
    )[1];
    expect(box.run("sh", ["-c", command]).stdout.split("\n").slice(1)).toEqual([
      "--- Git's conflict",
      "+++ mergeward's result",
      "@@ line 3 @@ combined changes to different keys (keys)",
      " use({",
      "   a: 1,",
      `-${"<".repeat(7)} HEAD`,
      "-  b: 1,",
      `-${"=".repeat(7)}`,
      "-  c: 1,",
      `-${">".repeat(7)} topic`,
      "+  b: 1,",
      "+  c: 1,",
      " });",
      " step(0);",
      " step(1);",
      "",
    ]);
    expect(listed(box, "../*r.js")).toMatchObject([
      {
        path: "other.js",
        command: "merge",
        places: [{ line: 3, result: "  b: 1,\n  c: 1,\n", rules: ["keys"] }],
      },
    ]);
  });

  test("every step of a rebase, across --continue, and no earlier operation", async () => {
    const box = diverged(["a.js", "b.js"]);
    box.git("merge", "topic");
    box.git("reset", "-q", "--hard", "topic~");
    box.commit({ "a.js": object("b") });
    box.commit({ "b.js": object("b") });
    box.run("git", ["rebase", "-i", "topic"], {
      env: { GIT_SEQUENCE_EDITOR: "sed -i.old 1s/pick/edit/" },
    });
    expect(await latest(box)).toEqual(["a.js"]);
    box.git("rebase", "--continue");
    box.commit({ "later.txt": "" });
    expect(await latest(box)).toEqual(["a.js", "b.js"]);
    expect(listed(box, "--all")).toHaveLength(4);
  });

  test("a merge together with its autostash", async () => {
    const box = installed().diverge({
      base: { "a.js": object(), "b.js": object() },
      ours: { "a.js": object("b") },
      theirs: { "a.js": object("c"), "b.js": object("c") },
    });
    box.write({ "b.js": object("d") }).git("merge", "--autostash", "topic");
    expect(await latest(box)).toEqual(["a.js", "b.js"]);
  });

  test("nothing once the merge is aborted, or another has followed", async () => {
    const box = diverged();
    box.git("merge", "--no-commit", "topic");
    box.git("merge", "--abort");
    expect(await latest(box)).toEqual([]);
    box.git("cherry-pick", "topic");
    expect(await latest(box)).toEqual(["a.js"]);
    box.git("merge", "-s", "ours", "topic");
    expect(box.mergeward(["review"]).stdout).toMatch(
      /merged nothing.*--all" shows 2 earlier merges/,
    );
  });

  test("a conflict that verify made, with its reason", () => {
    const box = installed().diverge({
      base: { "a.js": steps },
      ours: { "a.js": `const id = 1;\n${steps}` },
      theirs: { "a.js": `${steps}const id = 2;\n` },
    });
    box.tryGit("merge", "topic");
    expect(box.mergeward(["review"]).stdout).toMatch(/Git's clean merge[^]*`id`[^]*^\+<{7} HEAD/m);
  });

  test("in the colours and the pager of git diff, but only on a terminal", async () => {
    const box = diverged();
    box.git("merge", "topic");
    box.git("config", "color.diff.new", "blue");
    box.git("config", "core.pager", "cat >paged");
    expect(box.mergeward(["review"]).stdout).toContain("\n+  c: 1,\n");
    const { spawn } = await import("@lydell/node-pty");
    const terminal = spawn(process.execPath, [CLI, "review"], { cwd: box.root, env: box.env });
    await new Promise((done) => terminal.onExit(done));
    expect(box.read("paged")).toContain("\x1b[34m+  c: 1,\x1b[m\n");
  });
});

describe("review --undo", () => {
  test("during a merge leaves the file and the index as Git would have, in a CRLF checkout", () => {
    const box = diverged();
    box.git("config", "core.autocrlf", "true");
    const plain = withoutInstall(box);
    plain.tryGit("merge", "topic");
    box.git("merge", "--no-commit", "topic");
    expect(undo(box, "a.js")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("unmerged"),
    });
    expect(box.read("a.js")).toBe(plain.read("a.js"));
    expect(box.git("ls-files", "--stage")).toBe(plain.git("ls-files", "--stage"));
    expect(box.tryGit("commit", "-m", "x").status).not.toBe(0);
  });

  test.each(["--ours", "--theirs", "--merge"])("keeps later edits through checkout %s", (flag) => {
    const box = installed().diverge({
      base: { "a.js": object() },
      ours: { "a.js": object("b") },
      theirs: { "a.js": `${object("c")}added(1);\n` },
    });
    box.git("merge", "--no-commit", "topic");
    for (const edit of [
      ["step(2)", "mine(2)"],
      ["added(1)", "added(2)"],
    ])
      box.write({ "a.js": box.read("a.js").replace(...edit) }).git("add", "a.js");
    expect(undo(box, "a.js").status).toBe(0);
    box.git("checkout", flag, "a.js");
    const text = box.read("a.js");
    expect(text).toMatch(/mine\(2\)[^]*added\(2\)/);
    expect([text.includes("b: 1"), text.includes("c: 1")]).toEqual([
      flag !== "--theirs",
      flag !== "--ours",
    ]);
  });

  test("after the commit says how to redo it, and keeps later edits", () => {
    const box = diverged();
    box.git("merge", "topic");
    box.write({ "a.js": `${MERGED}mine();\n` });
    expect(undo(box, "a.js").stdout).toMatch(/later edits[^]*git add a\.js && git commit --amend/);
    expect(box.read("a.js")).toMatch(/^<{7}[^]*mine\(\)/m);
    expect(box.git("status", "--porcelain")).toBe("M a.js");
  });

  test("after a stash pop makes the path unmerged", () => {
    const box = installed();
    box.commit({ "a.js": object() });
    box.write({ "a.js": object("c") }).git("stash");
    box.commit({ "a.js": object("b") });
    box.git("stash", "pop");
    expect(undo(box, "a.js").status).toBe(0);
    expect(box.git("status", "--porcelain")).toBe("UU a.js");
  });

  test.each([
    ["the merged lines were edited", (box) => box.write({ "a.js": object("b", "mine") })],
    [
      "an edit is only in the index",
      (box) => (
        box.write({ "a.js": `${MERGED}mine();\n` }).git("add", "a.js"),
        box.write({ "a.js": MERGED })
      ),
    ],
    ["the index is locked", (box) => box.write({ ".git/index.lock": "" })],
  ])("changes nothing if %s", (_, edit) => {
    const box = diverged();
    box.git("merge", "--no-commit", "topic");
    edit(box);
    const state = () => [box.read("a.js"), box.git("ls-files", "--stage")];
    const before = state();
    expect(undo(box, "a.js")).toMatchObject({ status: 2, stderr: expect.stringContaining("a.js") });
    expect(state()).toEqual(before);
  });

  test("of a UTF-16 file, which Git leaves without markers, never drops their side unseen", () => {
    const wide = (text) => ({ "a.js": Buffer.from(`\ufeff${text}`, "utf16le") });
    const sides = { base: wide(object()), ours: wide(object("b")), theirs: wide(object("c")) };
    const box = installed().diverge(sides);
    box.git("merge", "--no-commit", "topic");
    expect(undo(box, "a.js").stdout).toMatch(/only our side.*resolve a\.js/);
    box.mergeward(["resolve", "--auto"]);
    box.git("commit", "-m", "merge");
    expect(undo(box, "a.js")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no markers"),
    });
    expect(box.bytes("a.js")).toEqual(wide(MERGED)["a.js"]);
  });

  test("needs a path that the driver merged", () => {
    const box = installed();
    expect(undo(box)).toMatchObject({ status: 2, stderr: expect.stringContaining("needs a path") });
    expect(undo(box, "a.js")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("nothing in a.js"),
    });
  });
});

test("review --report writes a fixture that gives the result again", () => {
  const box = diverged();
  box.git("merge", "topic");
  expect(box.mergeward(["review", "--report", "a.js"]).stdout).toContain("mergeward-report-a-js/");
  const [base, ours, theirs, result, options] = [
    "base.js",
    "ours.js",
    "theirs.js",
    "result.js",
    "case.json",
  ].map((name) => box.read(`mergeward-report-a-js/${name}`));
  expect(result).toBe(MERGED);
  expect(
    Buffer.from(mergeTexts({ base, ours, theirs }, JSON.parse(options)).content).toString(),
  ).toBe(MERGED);
});

describe("the record", () => {
  test("is each worktree's own, and gets nothing from merge-tree, log or replay", async () => {
    const box = diverged();
    box.git("worktree", "add", "-q", "--detach", "../linked");
    const linked = box.at("../linked");
    linked.git("merge", "topic");
    box.tryGit("merge-tree", "--write-tree", "main", "topic");
    box.tryGit("log", "--all", "--remerge-diff");
    box.mergeward(["replay", linked.git("rev-parse", "HEAD")]);
    expect(await latest(linked)).toEqual(["a.js"]);
    expect(fs.existsSync(box.path(RECORD))).toBe(false);
  });

  test("fails no merge if it cannot be written", () => {
    const box = diverged().write({ [RECORD]: "a file" });
    expect(box.tryGit("merge", "topic")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("could not be noted"),
    });
    expect(box.read("a.js")).toBe(MERGED);
    expect(listed(box)).toEqual([]);
  });

  const add = (folder, text, limits) => {
    const content = Buffer.from(text);
    const versions = {
      base: content,
      ours: content,
      theirs: content,
      git: content,
      result: content,
    };
    addEntry(folder, { time: Date.now() }, versions, {
      entries: 9,
      bytes: 1e6,
      days: 30,
      ...limits,
    });
  };
  const numbers = (folder) => readRecord(folder).entries.map(({ number }) => number);

  test.each([
    ["number", { entries: 2 }],
    ["size", { bytes: 12_000 }],
  ])("drops its oldest entries past a %s", (_, limits) => {
    const folder = scratch();
    for (let count = 0; count < 4; count++) add(folder, "x".repeat(1000), limits);
    expect(numbers(folder)).toEqual([3, 4]);
  });

  test("drops old entries, packs large ones, and skips those of another format", () => {
    const folder = scratch();
    add(folder, "old");
    fs.utimesSync(join(folder, "mergeward-review/1"), 0, 0);
    add(folder, steps.repeat(10_000));
    fs.writeFileSync(join(folder, "mergeward-review/3"), '{"format":3}\n');
    const { entries, unreadable } = readRecord(folder);
    expect(numbers(folder)).toEqual([2]);
    expect(readVersions(entries[0]).result.toString()).toBe(steps.repeat(10_000));
    expect(unreadable).toHaveLength(1);
    expect(fs.statSync(entries[0].file).size).toBeLessThan(steps.length * 100);
  });

  test("opens a large entry of format 1, which is deflated", () => {
    const folder = scratch();
    add(folder, "new");
    const header = { format: 1, entry: { time: Date.now() }, sizes: [1, 2, 3, 4, 5] };
    const line = Buffer.from(`${JSON.stringify({ ...header, deflated: true })}\n`);
    const body = deflateRawSync("abbcccddddeeeee");
    fs.writeFileSync(join(folder, "mergeward-review/1"), Buffer.concat([line, body]));
    const { base, result } = readVersions(readRecord(folder).entries[0]);
    expect([base, result].map(String)).toEqual(["a", "eeeee"]);
  });
});
