import { chmodSync, existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { repository } from "./support/sandbox";
import {
  ACCEPT_AND_LEAVE,
  conflicted,
  editor,
  GAP,
  KEYS,
  resolver,
  twice,
  TWICE,
} from "./support/terminal";

const WIDE = { columns: 200 };
const keptText = (output) => readFileSync(/is kept in (\S+)/.exec(output)[1], "utf8");
const modes = (box) =>
  box
    .git("ls-files", "--stage")
    .replace(/ \w+ 0\t/g, " ")
    .split("\n");

describe("a line that the user wrote between the markers", () => {
  function edited() {
    const box = conflicted({ "a.js": TWICE, "b.js": TWICE });
    return box.write({ "a.js": box.read("a.js").replace("a(1);", "a(1, mine);") });
  }

  test("is copied before a flag drops its side, and only then", () => {
    expect(keptText(edited().mergeward(["resolve", "--theirs"]).stderr)).toContain("mine");
    const box = edited();
    expect(box.mergeward(["resolve", "--ours"]).stderr).toBe("");
    expect(existsSync(box.path(".git/mergeward-edits"))).toBe(false);
  });

  test.each([
    ["the overview", "t"],
    ["the file", `${KEYS.enter}t`],
  ])("is copied before a key in %s drops its side", async (_, keys) => {
    const run = await resolver(edited(), [], WIDE);
    await run.finish(`${keys}q`);
    expect(keptText(run.screen())).toContain("mine");
  });
});

describe("a mode", () => {
  /** Each step maps a name to a text. A leading `*` makes it executable, and `@` a symlink. */
  function history(base, theirs, ...ours) {
    const box = repository();
    const commit = (files) => {
      for (const [name, text] of Object.entries(files)) {
        rmSync(box.path(name), { force: true });
        if (text?.startsWith("@")) symlinkSync(text.slice(1), box.path(name));
        else if (text) box.write({ [name]: text.replace(/^\*/, "") });
        if (text?.startsWith("*")) chmodSync(box.path(name), 0o755);
      }
      box.commit();
    };
    commit(base);
    box.git("checkout", "-qb", "topic");
    commit(theirs);
    box.git("checkout", "-q", "main");
    ours.forEach(commit);
    return box;
  }

  test.each(["a flag", "Enter"])("outlasts %s where the disk cannot hold it", async (way) => {
    const box = history(
      { always: "*0\n", changed: "0\n", deleted: "*0\n", link: "@0" },
      { always: "*2\n", changed: "*2\n", deleted: "*2\n", link: "@2" },
      { always: "*1\n", changed: "1\n", deleted: null, link: "@1" },
    );
    for (const key of ["core.fileMode", "core.symlinks"]) box.git("config", key, "false");
    box.write({ link: null }).git("checkout", "link");
    box.tryGit("merge", "topic");
    if (way === "a flag") box.mergeward(["resolve", "--theirs"]);
    else await (await resolver(box)).finish(`${KEYS.enter}${`t${KEYS.enter}`.repeat(4)}q`);
    expect(modes(box)).toEqual([
      "100755 always",
      "100755 changed",
      "100755 deleted",
      "120000 link",
    ]);
  });

  test("that the sides disagree on is shown, and goes with the side that is taken", async () => {
    const box = history({}, { a: "*2\n", b: "*same\n" }, { a: "1\n", b: "same\n" });
    box.tryGit("merge", "topic");
    const run = await resolver(box);
    await run.press(`${KEYS.enter}t`, "Only theirs is executable");
    await run.press("u\t", "added by both, and only theirs is executable");
    await run.finish("q");
    expect(box.mergeward(["resolve", "--theirs"]).status).toBe(0);
    expect([modes(box), box.git("diff")]).toEqual([["100755 a", "100755 b"], ""]);
  });

  test("is carried to a moved file with the edit", async () => {
    const text = Array.from({ length: 40 }, (_, at) => `line ${at}\n`).join("");
    const box = history(
      { old: text },
      { old: `*${text}more\n` },
      { old: null, moved: text },
      { moved: text.replace(/line [12]?\d\n/g, "something quite different\n") },
    );
    box.tryGit("merge", "topic");
    await (await resolver(box)).finish(`m${ACCEPT_AND_LEAVE}`);
    expect([modes(box), box.git("diff")]).toEqual([["100755 moved"], ""]);
  });
});

test("after the merge is aborted elsewhere, no key deletes a file or brings a conflict back", async () => {
  const box = conflicted({ "a.txt": ["0\n", "1\n", "2\n"], "b.txt": ["0\n", "1\n", null] });
  const run = await resolver(box);
  await run.press("o", "1 of 2 files done");
  box.git("merge", "--abort");
  await run.press("t", "Git no longer has this conflict in b.txt");
  await run.press("u", "aborted or reset");
  expect(box.git("status", "--porcelain")).toBe("");
});

test("a deletion takes its empty folders along, but not the current one, and undo brings them back", async () => {
  const box = conflicted({ "old/in/deep/a.txt": ["0\n", "1\n", null] });
  const run = await resolver(box.at("old"));
  await run.press(`t${KEYS.enter}`, "Every file is done");
  expect(["old", "old/in"].map((name) => existsSync(box.path(name)))).toEqual([true, false]);
  await run.press("u", "open again");
  expect(box.read("old/in/deep/a.txt")).toBe("1\n");
});

test("edits that were not staged are named before Enter stages them", async () => {
  const box = conflicted({ "a.js": TWICE });
  box.git("add", ".");
  box.write({ "a.js": `${box.read("a.js")}debug();\n` });
  await (await resolver(box)).press("T", "edits that were not staged");
});

describe("a stash entry is not named for dropping", () => {
  function stashed(...entries) {
    const box = repository();
    box.commit({ a: "0\n", b: "0\n", c: "0\n" });
    for (const files of entries) box.write(files).git("stash");
    box.git("checkout", "-qb", "topic");
    box.commit({ a: "2\n" });
    box.git("checkout", "-q", "main");
    box.commit({ a: "1\n", b: "1\n" });
    return box;
  }
  const advice = (box) => box.mergeward(["resolve", "--theirs"]).stdout;

  test("if another fits as well", async () => {
    const box = stashed({ a: "2\n" }, { a: "2\n", c: "never applied\n" });
    box.tryGit("stash", "pop", "stash@{1}");
    const run = await resolver(box, [], WIDE);
    await run.sees("Applying a stash entry", "your stashed changes");
    await run.press(`t${KEYS.enter}`, "Several are alike");
    expect(run.screen()).not.toContain("stash@{0}");
  });

  test("if another fits better", () => {
    const box = stashed({ a: "2\n", b: "2\n" }, { a: "2\n", b: "3\n" });
    box.tryGit("stash", "pop", "stash@{1}");
    expect(advice(box)).toContain("git stash drop stash@{1}");
  });

  test("if the conflict comes from a squash", () => {
    const box = stashed({ a: "2\n", c: "never applied\n" });
    box.tryGit("merge", "--squash", "topic");
    expect(advice(box)).not.toContain("stash");
  });
});

describe("the lines around a conflict in the editor", () => {
  const TAKE_THEIRS = `-e '/^<<</,/^===/d' -e '/^>>>/d'`;

  async function edited(versions, script, keys = "") {
    const box = conflicted({ "a.js": versions });
    const GIT_EDITOR = editor(`${script} >"$1~"; mv "$1~" "$1"`);
    await (await resolver(box, [], { env: { GIT_EDITOR } })).finish(`e${keys}${ACCEPT_AND_LEAVE}`);
    return box.read("a.js");
  }

  test("are not doubled by an editor that formats them", async () => {
    expect(await edited(TWICE, `sed ${TAKE_THEIRS} -e 's/;$//' "$1"`, "t")).toBe(
      twice(2, 2, "clean").replace(`;\n${GAP}`, `\n${GAP.replaceAll(";", "")}`),
    );
  });

  test("get no final newline from an editor that always writes one", async () => {
    const versions = [0, 1, 2].map((side) => `a(${side});\nb();\nend();`);
    expect(await edited(versions, `sed ${TAKE_THEIRS} "$1" | awk 1`)).toBe(versions[2]);
  });
});
