import {
  chmodSync,
  existsSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { describe, expect, test } from "vitest";
import { repository } from "./support/sandbox";
import {
  ACCEPT_AND_LEAVE,
  conflicted,
  diverged,
  editor,
  GAP,
  KEYS,
  resolver,
  twice,
  TWICE,
  unmerged,
} from "./support/terminal";

const WIDE = { columns: 200 };
const stages = (box) => box.git("ls-files", "--stage");
const numbered = (name, length = 20) =>
  Array.from({ length }, (_, at) => `${name}(${at});\n`).join("");

function commitAs(box, author, subject, files) {
  box.write(files).git("add", "-A");
  box.git("commit", "-q", "--author", `${author} <test@example.com>`, "-m", subject);
}

describe("the overview", () => {
  const FILES = {
    "a.js": TWICE,
    "gone.js": ["a\n", null, "b\n"],
    "lib/b.js": TWICE,
    "lib/new.txt": [undefined, "1\n", "2\n"],
  };

  test("lists each file, decides the marked ones with one key, and takes that back", async () => {
    const box = conflicted(FILES);
    const before = [stages(box), box.read("lib/b.js")];
    const run = await resolver(box);
    await run.sees(
      "0 of 4 files done",
      /› +a\.js +both changed +2 +open/,
      /gone\.js +deleted by us/,
      /new\.txt +both added +1/,
    );
    await run.press("jjk", /› +gone\.js/);
    await run.press("z", "z does nothing here");
    await run.press(`/lib/${KEYS.enter}a`, "2 files, 2 marked");
    expect(run.screen()).not.toContain("gone.js");
    await run.press("t", "2 of 4 files done", /✓ lib\/b\.js.*staged/);
    expect([box.read("lib/b.js"), unmerged(box)]).toEqual([
      twice(2, 2, "clean"),
      ["a.js", "gone.js"],
    ]);
    await run.press("u", "0 of 4 files done");
    expect([stages(box), box.read("lib/b.js")]).toEqual(before);
    await run.press("\x1b[H  o", "2 of 4 files done");
    expect([existsSync(box.path("gone.js")), unmerged(box)]).toEqual([
      false,
      ["lib/b.js", "lib/new.txt"],
    ]);
    expect(await run.finish("q")).toBe(1);
  });

  test("keeps single decisions, and does not stage a broken result", async () => {
    const box = conflicted({
      "a.js": TWICE,
      "b.js": [..."cab"].map((name) => `if (${name}) {\n  x();\n}\n`),
    });
    const run = await resolver(box);
    await run.press(`${KEYS.enter}of`, /a\.js.*1 open/);
    await run.press("tb", /b\.js.*needs a look/, "Syntax error");
    expect([box.read("a.js"), unmerged(box)]).toEqual([twice(1, 2, "clean"), ["b.js"]]);
  });

  test("lets a side's whole file replace a broken result, and keeps a copy of edits", async () => {
    const versions = [twice(0, 0), `${twice(1, 1)}let x;\n`, `let x;\n${twice(2, 2)}`];
    const box = conflicted({ "a.js": versions, "b.js": TWICE });
    box.write({ "a.js": box.read("a.js").replace("three", "mine") });
    const run = await resolver(box);
    await run.press(`t${KEYS.enter}`, "✗ line", "T their file");
    await run.press("T", "no problem", "with your edits is kept in");
    await run.press(KEYS.enter, "a.js is staged");
    expect(box.read("a.js")).toBe(versions[2]);
  });

  test("replaces all marked broken results with one key, which u takes back", async () => {
    const versions = [twice(0, 0), `${twice(1, 1)}let x;\n`, `let x;\n${twice(2, 2)}`];
    const box = conflicted({ "a.js": versions, "b.js": versions, "c.js": TWICE });
    box.write({ "a.js": box.read("a.js").replace("three", "mine") });
    const run = await resolver(box);
    await run.press("  t", /a\.js.*needs a look/, /b\.js.*needs a look/);
    const broken = box.read("a.js");
    await run.press("aO", "2 of 3 files done");
    expect([box.read("a.js"), box.read("b.js")]).toEqual([versions[1], versions[1]]);
    expect(unmerged(box)).toEqual(["c.js"]);
    const kept = box.run("sh", ["-c", "cat .git/mergeward-edits/*/a.js"]).stdout;
    expect(kept).toBe(broken);
    await run.press("u", "0 of 3 files done");
    expect([box.read("a.js"), unmerged(box)]).toEqual([broken, ["a.js", "b.js", "c.js"]]);
    await run.finish("q");
  });

  test("takes in a file that was staged with its markers, and is skipped for a named file", async () => {
    const box = conflicted({ "a.js": TWICE, "b.js": TWICE, "c.js": TWICE });
    box.git("add", "c.js");
    const before = stages(box);
    const run = await resolver(box);
    await run.sees(/c\.js +staged markers +2/);
    await run.press(`${KEYS.end}t`, "1 of 3 files done");
    expect(box.git("show", ":0:c.js")).toBe(twice(2, 2, "clean").trim());
    await run.press("u", "0 of 3 files done");
    expect(stages(box)).toBe(before);
    await run.finish("q");
    const named = await resolver(box, ["b.js"]);
    await named.sees("b.js:1", "conflict 1 of 2");
    expect([await named.finish(`T${KEYS.enter}`), unmerged(box)]).toEqual([0, ["a.js"]]);
  });
});

describe("undo after Enter", () => {
  test("goes back to the unmerged state, for text, a deletion, a symlink and a mode", async () => {
    const box = repository();
    const commit = (target, files) => {
      rmSync(box.path("link"), { force: true });
      symlinkSync(target, box.path("link"));
      box.write(files);
      if (files["run.sh"]) chmodSync(box.path("run.sh"), 0o755);
      box.commit();
    };
    commit("base", { "a.txt": "0\n", "run.sh": "0\n" });
    box.git("checkout", "-qb", "topic");
    commit("theirs", { "a.txt": "2\n", "run.sh": null });
    box.git("checkout", "-q", "main");
    commit("ours", { "a.txt": "1\n", "run.sh": "1\n" });
    box.tryGit("merge", "topic");
    const state = () => [
      stages(box),
      box.read("a.txt"),
      readlinkSync(box.path("link")),
      statSync(box.path("run.sh")).mode,
    ];
    const before = state();
    const run = await resolver(box);
    await run.press(KEYS.enter + `t${KEYS.enter}`.repeat(3), "Every file is done");
    expect([unmerged(box), existsSync(box.path("run.sh"))]).toEqual([[], false]);
    await run.press(`u${KEYS.enter}uu`, "a.txt is open again", "conflict 1 of 1");
    expect(state()).toEqual(before);
  });

  test.each([
    ["edited", (box) => box.write({ "a.js": "mine\n" }), "edited since"],
    [
      "staged with other content",
      (box) => {
        const onDisk = box.read("a.js");
        box.write({ "a.js": "mine\n" }).git("add", "a.js");
        box.write({ "a.js": onDisk });
      },
      "edited since",
    ],
    ["committed", (box) => box.git("commit", "-qm", "merge"), "A commit was made"],
  ])("leaves a file alone that was %s meanwhile", async (_, change, message) => {
    const box = conflicted({ "a.js": TWICE });
    const run = await resolver(box);
    await run.press(`O${KEYS.enter}`, "Every file is done");
    change(box);
    const before = [stages(box), box.read("a.js")];
    await run.press("u", message);
    expect([stages(box), box.read("a.js")]).toEqual(before);
  });
});

describe("the editor", () => {
  test("has the lines around a conflict, and an edit of those counts too", async () => {
    const box = conflicted({ "a.js": TWICE });
    const script = `sed -e '/^<<</,/^===/d' -e '/^>>>/d' -e 's/two/TWO/' "$1" >"$1~"; mv "$1~" "$1"`;
    const run = await resolver(box, [], { env: { GIT_EDITOR: editor(script) } });
    await run.press("e", "conflict 1 of 1");
    expect(await run.finish(`o${ACCEPT_AND_LEAVE}`)).toBe(0);
    expect(box.read("a.js")).toBe(twice(2, 1, "clean").replace("two", "TWO"));
  });

  test.each([
    ["undone", "u"],
    ["decided over", "pt"],
  ])("has its text kept when that is %s", async (_, keys) => {
    const box = conflicted({ "a.js": TWICE });
    const run = await resolver(box, [], {
      ...WIDE,
      env: { GIT_EDITOR: editor(`echo "mine();" >"$1"`) },
    });
    await run.press("e", "conflict 2 of 2");
    await run.press(keys, "is kept in");
    await run.finish("q");
    expect(box.read("a.js")).not.toContain("mine");
    expect(readFileSync(/is kept in (\S+)/.exec(run.screen())[1], "utf8")).toMatch(
      /^mine\(\);\none/,
    );
  });
});

test("lines are picked from both sides, in any order", async () => {
  const manifest = (...lines) =>
    `{\n  "scripts": {\n${lines.map((line) => `    ${line}`).join(",\n")}\n  }\n}\n`;
  const box = conflicted({
    "a.json": [
      manifest('"m": "0"'),
      manifest('"m": "1"', '"z": "1"'),
      manifest('"a": "2"', '"m": "2"'),
    ],
  });
  const run = await resolver(box);
  await run.press("l\t  kk ", /3 ┃ +"z": "1"\n.*Theirs.*\n.*1 ┃ +"a": "2",\n.*2 ┃ +"m": "2"\n/);
  await run.press(KEYS.enter, "the lines that you picked", "no problem");
  expect(await run.finish(ACCEPT_AND_LEAVE)).toBe(0);
  expect(box.read("a.json")).toBe(manifest('"a": "2"', '"m": "2"', '"z": "1"'));
});

test.each([
  ["a flat list once", "x();\nshared();\n", "shared();\ny();\n", "x();\nshared();\ny();\n"],
  ["two blocks twice", "a() {\n  shared();\n}\n", "b() {\n  shared();\n};\n"],
])("picking both sides has a line of %s", async (_, ours, theirs, result = ours + theirs) => {
  const box = conflicted({ "a.txt": ["0\n", ours, theirs] }, { "merge.conflictStyle": "diff3" });
  await (await resolver(box)).finish(`lot${KEYS.enter}${ACCEPT_AND_LEAVE}`);
  expect(box.read("a.txt")).toBe(result);
});

test("at 80×24, long sides get most of the screen, and j and k scroll", async () => {
  const run = await resolver(
    conflicted({ "a.txt": ["0\n", numbered("our", 40), numbered("their", 40)] }),
  );
  await run.sees("our(8)", "their(8)", "Why: both sides changed these lines");
  await run.press("jjk", "↑ 1 ");
});

test("each side is credited to the commits that changed the lines, and h shows their messages", async () => {
  const box = repository();
  const file = (first, last) => `${first}${GAP}${last}\n`;
  box.commit({ "a.js": file("keep();\na(0);\n", "end(0);") });
  box.git("checkout", "-qb", "topic");
  commitAs(box, "Deleter", "Drop the call", { "a.js": file("keep();\n", "end(0);") });
  commitAs(box, "Bystander", "Change the end", { "a.js": file("keep();\n", "end(2);") });
  box.git("checkout", "-q", "main");
  commitAs(box, "First", "Raise it\n\nIt was too low.", {
    "a.js": file("keep();\na(1);\n", "end(0);"),
  });
  commitAs(box, "Second", "Raise it again", { "a.js": file("keep();\na(3);\n", "end(0);") });
  commitAs(box, "Bystander", "Rename the file", {
    "a.js": null,
    "b.js": file("keep();\na(3);\n", "end(0);"),
  });
  box.tryGit("merge", "topic");
  const run = await resolver(box);
  await run.sees(/2 commits by Second, First · \w+ Raise it again/, /\w+ Deleter: Drop the call/);
  await run.press("h", "It was too low.", "Drop the call");
  expect(run.screen()).not.toContain("Bystander");
});

test("a deletion at the edge of a file is credited to its commit", async () => {
  const box = diverged({ "a.js": [`first(0);\n${GAP}`, GAP, `first(2);\n${GAP}`] });
  commitAs(box, "Bystander", "Add to the end", { "a.js": `${GAP}last();\n` });
  box.tryGit("merge", "topic");
  await (await resolver(box)).sees(/Ours.*\n +\w+ Test: our change/);
});

test("the files that the driver merged are listed, and open their review", async () => {
  const imports = (...names) => names.map((name) => `import ${name} from "${name}";\n`).join("");
  const box = diverged({
    "a.js": TWICE,
    "b.js": [imports("a"), imports("a", "b"), imports("a", "c")],
  });
  box.mergeward(["install"]);
  box.tryGit("merge", "topic");
  const run = await resolver(box);
  await run.press("f", "0 of 1 file done", /b\.js +merged by driver +to review/);
  await run.press(`j${KEYS.enter}`, "What the driver merged", '+import c from "c";');
  await run.press("x", "file 2 of 2 · conflict 1 of 1", "Suggestion");
  expect(unmerged(box)).toEqual(["a.js", "b.js"]);
  await run.press("fas", "Suggestions");
  await run.press(KEYS.enter, "b.js: combined");
  expect([unmerged(box), box.read("b.js")]).toEqual([["a.js"], imports("a", "b", "c")]);
});

describe("a file that one side deleted", () => {
  const TEXT = numbered("call", 40);
  const edited = (text) => text.replace("call(30)", "call(30, more)");
  /** Too unlike the old file for Git to follow it. */
  const rewritten = TEXT.replace(/call\((1?\d|2[0-6])\)/g, "somethingQuiteDifferent($1)");

  function movedAndRewritten(there) {
    const box = repository();
    box.commit({ "old/a.js": TEXT, "kept.txt": "0\n" });
    box.git("checkout", "-qb", "topic");
    box.commit({ "old/a.js": edited(TEXT) });
    box.git("checkout", "-q", "main");
    box.commit({ "old/a.js": null, "new/b.js": TEXT });
    box.commit({ "new/b.js": there });
    box.tryGit("merge", "topic");
    return box;
  }

  test("shows the other side's change and where it went, and carries the edit there", async () => {
    const box = movedAndRewritten(rewritten);
    const before = stages(box);
    const run = await resolver(box);
    await run.sees("Ours renamed it to new/b.js", /- call\(30\);\n.*31 \+ call\(30, more\);/);
    expect(run.screen()).not.toContain("call(5)");
    await run.press(`m${KEYS.enter}`, "Every file is done");
    expect([box.read("new/b.js"), box.git("status", "--porcelain")]).toEqual([
      edited(rewritten),
      "M  new/b.js",
    ]);
    await run.press("u", "open again");
    expect([stages(box), box.read("new/b.js"), box.read("old/a.js")]).toEqual([
      before,
      rewritten,
      edited(TEXT),
    ]);
    box.write({ "new/b.js": `${rewritten}mine();\n` });
    await run.press("m", "Stage them first");
    expect([stages(box), box.read("new/b.js")]).toEqual([before, `${rewritten}mine();\n`]);
  });

  test("becomes a conflict there, if the edit does not fit", async () => {
    const box = movedAndRewritten(rewritten.replace("call(30)", "call(30, other)"));
    const run = await resolver(box);
    await run.press(`m${KEYS.enter}`, "new/b.js:31", "call(30, other)", "call(30, more)");
    expect(unmerged(box)).toEqual(["new/b.js"]);
    expect([await run.finish(`t${ACCEPT_AND_LEAVE}`), box.read("new/b.js")]).toEqual([
      0,
      edited(rewritten),
    ]);
  });

  test("has its successor in the overview, however long the path, and many are carried at once", async () => {
    const folder = "packages/toolkit/src/query/tests/and/more";
    const box = conflicted({
      [`${folder}/a.js`]: [TEXT, null, edited(TEXT)],
      [`${folder}/a.ts`]: [undefined, numbered("somethingQuiteDifferent")],
      [`${folder}/b.js`]: [numbered("b"), null, numbered("b").replace("(3)", "(3, more)")],
      [`${folder}/c/b.js`]: [undefined, numbered("anotherThingAltogether")],
    });
    const run = await resolver(box);
    await run.sees(/a\.js → \*\.ts +deleted by us +moved\?/, "b.js → …/c/b.js");
    await run.press("am", "2 edits did not fit");
    expect(run.raw()).toContain("Moving edit 2 of 2. Esc stops.");
    expect(unmerged(box)).toEqual([`${folder}/a.ts`, `${folder}/c/b.js`]);
  });

  test("is followed through the rename of its folder, as is a file that was added there", async () => {
    const box = conflicted({
      "old/a.js": [TEXT, null, edited(TEXT)],
      "new/a.ts": [undefined, numbered("somethingQuiteDifferent")],
      "old/sibling.js": [numbered("sibling"), null],
      "new/sibling.js": [undefined, numbered("sibling")],
      "old/z.js": [undefined, undefined, "added();\n"],
    });
    const run = await resolver(box, [], WIDE);
    await run.sees(/old\/a\.js → new\/a\.ts +deleted by us +moved/);
    await run.press(KEYS.enter, "Theirs has it as old/z.js", "+ added();");
    await run.press("\t", "Ours renamed its folder, and has it as new/a.ts");
  });
});

describe("the end", () => {
  test("offers to continue, and goes on into the next step of a rebase", async () => {
    const box = diverged({ "a.txt": ["0\n", "1\n", "2\n"], "b.txt": ["0\n", "1\n"] });
    box.git("checkout", "-q", "topic");
    box.commit({ "b.txt": "2\n" }, "their second change");
    box.tryGit("rebase", "main");
    const run = await resolver(box);
    await run.press(`t${KEYS.enter}`, "c runs git rebase --continue");
    await run.press("c", "b.txt:1", "their second change");
    expect(await run.finish(`b${KEYS.enter}c`)).toBe(0);
    expect([box.git("branch", "--show-current"), box.git("show", "HEAD:b.txt")]).toEqual([
      "topic",
      "1\n2",
    ]);
  });

  test("says so when Git cannot continue", async () => {
    const box = conflicted({ "a.txt": ["0\n", "1\n", "2\n"] });
    const run = await resolver(box, [], { env: { GIT_EDITOR: "false" } });
    expect(await run.finish(`t${KEYS.enter}c`)).toBe(2);
    await run.sees("git merge --continue failed");
    expect([unmerged(box), box.read("a.txt")]).toEqual([[], "2\n"]);
  });

  test("of a stash pop names its entry, which is still to be dropped", async () => {
    const box = repository();
    box.commit({ "a.txt": "0\n" });
    box.write({ "a.txt": "2\n" }).git("stash", "push", "-m", "half an idea");
    box.write({ "a.txt": "3\n" }).git("stash");
    box.commit({ "a.txt": "1\n" }, "our change");
    box.tryGit("stash", "pop", "stash@{1}");
    const run = await resolver(box);
    await run.sees(
      "Applying stash@{1} to main",
      /your stashed changes.*\n.*half an idea/,
      "our change",
    );
    await run.press(`t${KEYS.enter}`, "git stash drop stash@{1}");
    expect(await run.finish("q")).toBe(0);
    await run.sees("Git has kept the stash entry. To drop it: git stash drop stash@{1}");
  });
});
