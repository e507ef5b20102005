import { chmodSync, existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { block, CLI, repository, sandbox } from "./support/sandbox";
import {
  ACCEPT_AND_LEAVE,
  conflicted,
  diverged,
  editor,
  GAP,
  inTerminal,
  KEYS,
  resolver,
  twice,
  TWICE,
  unmerged,
} from "./support/terminal";

const HALF_DONE = twice(2, 1, "clean").replace("b(1);\n", block("b(1);\n", "b(2);\n"));
const isColoured = (cell) => !cell.isFgDefault() || !cell.isBgDefault();

describe("a whole run", () => {
  test("through a merge of two files", async () => {
    const box = conflicted({ "a.js": TWICE, "b.txt": ["0\n", "1\n", "2\n"] });
    const run = await resolver(box);
    await run.press(
      KEYS.enter,
      "a.js:1",
      "file 1 of 2 · conflict 1 of 2",
      "Merging topic into main",
    );
    await run.sees(
      /Ours.*main.*\n.*Test: our change\n +1 ┃ a\(1\);/,
      /Theirs.*topic.*\n.*their change/,
    );
    expect(run.screen()).not.toContain("u undo");
    await run.press("t", "conflict 2 of 2", "b(1);");
    await run.press("B", "Result", /b\(2\);\n.*b\(1\);/, "Enter write and stage");
    expect(unmerged(box)).toEqual(["a.js", "b.txt"]);
    await run.press(KEYS.enter, "file 2 of 2", "a.js is staged");
    expect(await run.finish(`b${ACCEPT_AND_LEAVE}`)).toBe(0);
    await run.sees("a.js: 2 conflicts resolved, staged", "git merge --continue");
    expect(box.read("a.js")).toBe(twice(2, "2);\nb(1", "clean"));
    box.git("merge", "--continue");
    expect(box.git("show", "HEAD:b.txt")).toBe("1\n2");
  });

  test.each(["--merge", "--apply"])(
    "through a rebase %s, which names the user's commit",
    async (backend) => {
      const box = diverged({ "a.js": TWICE });
      box.tryGit("rebase", backend, "main", "topic");
      const run = await resolver(box);
      await run.sees("Rebasing topic onto main", /Ours · upstream · main.*\n.*our change/);
      await run.sees(/Theirs · your own commit · topic.*\n.*their change/);
      expect(await run.finish(`to${ACCEPT_AND_LEAVE}`)).toBe(0);
      await run.sees("git rebase --continue");
      box.git("rebase", "--continue");
      expect(box.git("show", "topic:a.js")).toBe(twice(2, 1, "clean").trim());
    },
  );

  test("through a cherry-pick", async () => {
    const box = diverged({ "a.js": TWICE });
    box.tryGit("cherry-pick", "topic");
    const run = await resolver(box);
    await run.sees(/the picked commit.*\n.*their change/);
    expect(await run.finish(`tt${ACCEPT_AND_LEAVE}`)).toBe(0);
    await run.sees("git cherry-pick --continue");
  });

  test("outside a repository, from a copy of dist that has no node_modules, with CI set", async () => {
    const box = sandbox().write({ "a.txt": block() });
    box.run("cp", ["-R", CLI.replace(/cli\.js$/, ""), "../dist"]);
    const env = { CI: "true", DEV: "true" };
    const run = inTerminal(box, process.execPath, ["../dist/cli.js", "resolve", "a.txt"], { env });
    await run.sees("Ours · HEAD", "Theirs · topic", "q quit");
    expect(run.cellsWhere(isColoured)).toContain("Ours");
    expect([await run.finish(`o${KEYS.enter}`), box.read("a.txt")]).toEqual([0, "x(1);\n"]);
  });

  test("as git mergeward from a subfolder, and as the mergetool", async () => {
    const box = conflicted({ "a.js": TWICE, "lib/b.js": TWICE });
    expect(box.mergeward(["install"]).status).toBe(0);
    const alias = inTerminal(box.at("lib"), "git", ["mergeward", "resolve", "b.js"]);
    await alias.sees("q quit");
    expect([await alias.finish(`oo${KEYS.enter}`), unmerged(box)]).toEqual([0, ["a.js"]]);

    for (const [keys, status, left] of [
      // The first decision must outlast the quit.
      ["tq", 1, ["a.js"]],
      [`o${KEYS.enter}`, 0, []],
    ]) {
      const tool = inTerminal(box, "git", ["mergetool", "--tool=mergeward"]);
      await tool.sees("q quit");
      expect([await tool.finish(keys), unmerged(box)]).toEqual([status, left]);
    }
    expect(box.git("show", ":0:a.js")).toBe(twice(2, 1, "clean").trim());
  });
});

describe("the screen", () => {
  const method = (body) =>
    `class Cart {\n  total(\n    tax,\n  ) {\n    if (tax) {\n      return ${body};\n    }\n  }\n}\n`;
  const CART = { "a.js": ["sum(items)", "sum(items, fee)", "add(items)"].map(method) };

  test("is side by side from 100 columns, and follows a resize", async () => {
    const run = await resolver(conflicted(CART), [], { columns: 100 });
    await run.sees(
      /Ours.*│.*Theirs/,
      /6 ┃ +return sum\(items, fee\);.*6 ┃ +return add/,
      "in Cart › total",
    );
    run.resize(99, 30);
    await run.sees(/Ours[^│]*\n.*Theirs/, /q quit\s*$/);
    expect(run.lines().slice(-2).join()).toContain("q quit");
    run.resize(20, 6);
    await run.sees("too");
    run.resize(160, 50);
    await run.sees(/Ours.*│.*Theirs/);
    expect(run.raw()).not.toContain("\x1b[3J");
  });

  test("marks the words that each side changed, colours syntax, and shows the base", async () => {
    const run = await resolver(
      conflicted({ "a.js": ["a, 0", "a, ours", "a, theirs"].map((args) => method(`f(${args})`)) }),
    );
    await run.sees(/Why: \w/);
    expect(run.cellsWhere((cell) => !cell.isBgDefault())).toBe("ours theirs");
    expect(run.cellsWhere(isColoured)).toContain("return");
    expect(run.screen()).not.toContain("f(a, 0)");
    await run.press("a", /Base.*\n.*return f\(a, 0\);/);
  });

  test("has no colour under NO_COLOR, but still marks the changes", async () => {
    const run = await resolver(conflicted(CART), [], { env: { NO_COLOR: "1" } });
    await run.sees("Why: theirs changed what is called; ours changed its arguments");
    expect(run.cellsWhere(isColoured)).toBe("");
    expect(run.cellsWhere((cell) => cell.isInverse())).toContain(", fee add");
  });

  test("keeps its columns with tabs and wide characters, and lets no control through", async () => {
    const box = diverged({
      "\x1b[31m.txt": [
        "0\n",
        "\t日本語\tx\n\x1b]0;title\x07\x9b\u202e\n",
        `${"語".repeat(40)}end\n`,
      ],
    });
    box.git("commit", "--amend", "-qm", "subject \x1b]0;title\x07");
    box.tryGit("merge", "topic");
    const run = await resolver(box, [], { columns: 100 });
    await run.sees(
      "subject \\x1b",
      "┃     日本語  x",
      "\\x1b]0;title\\x07\\x9b\\u202e",
      "\\x1b[31m.txt",
      "語end",
    );
    const dividers = [2, 3, 4, 5].map((y) =>
      run.terminal.buffer.active.getLine(y).getCell(49).getChars(),
    );
    expect(dividers).toEqual(["│", "│", "│", "│"]);
    await run.finish(`b${ACCEPT_AND_LEAVE}`);
    expect(run.raw()).not.toMatch(/\x1b\]|[\x07\x9b\u202e]/);
  });

  test("scrolls a long conflict", async () => {
    const lines = (name) => Array.from({ length: 100 }, (_, at) => `${name} ${at + 1}.\n`).join("");
    const run = await resolver(conflicted({ "a.txt": ["0\n", lines("our"), lines("their")] }));
    await run.sees("our 1.", /↓ \d+ more/);
    await run.press(KEYS.down, "↑ 1 ");
    await run.press(KEYS.pageDown, "their 10.");
    await run.press(KEYS.end, "our 100.", "their 100.");
  });

  test("has help, and ignores pasted text", async () => {
    const box = conflicted({ "a.js": TWICE });
    const before = box.read("a.js");
    const run = await resolver(box);
    await run.press("\x1b[200~too bad\r\x1b[201~?", "undo the last decision");
    await run.press("o?", "conflict 1 of 2", "Ours");
    expect(box.read("a.js")).toBe(before);
  });
});

describe("the keys", () => {
  test("move between conflicts and files, and undo", async () => {
    const box = conflicted({ "a.js": TWICE, "b.js": TWICE });
    const before = box.read("a.js");
    const run = await resolver(box);
    await run.press(`${KEYS.enter}n`, "file 1 of 2 · conflict 2");
    await run.press(KEYS.right, "file 2 of 2 · conflict 1");
    await run.press(KEYS.left, "file 1 of 2 · conflict 2");
    await run.press("t", "file 1 of 2 · conflict 1");
    await run.press(KEYS.down, "Decided: theirs");
    await run.press("po", "Result");
    await run.press("uu", "conflict 2 of 2 ○○");
    expect(box.read("a.js")).toBe(before);
    await run.press("\t", "file 2 of 2");
  });

  test.each(["merge", "diff3", "zdiff3"])(
    "s takes the suggestion that is shown, in %s style",
    async (style) => {
      const fn = (name) => `\nfunction ${name}() {\n  return "${name}";\n}\n`;
      const file = (value, ...names) => `use(${value});\n${GAP}${names.map(fn).join("")}`;
      const box = conflicted(
        { "a.js": [file(0, "a"), file(1, "a", "b"), file(2, "a", "c")] },
        { "merge.conflictStyle": style },
      );
      const run = await resolver(box, [], { columns: 120, rows: 40 });
      await run.press("s", "s does nothing here");
      expect(run.screen()).not.toMatch(/suggestion/i);
      await run.press("n", /Suggestion[^]*function b[^]*function c/, "s suggestion");
      expect(await run.finish(`st${ACCEPT_AND_LEAVE}`)).toBe(0);
      expect(box.read("a.js")).toBe(file(2, "a", "b", "c"));
    },
  );

  test("s is not offered for what the driver found to merge wrongly", async () => {
    const box = diverged({ "a.js": [GAP, `const id = 1;\n${GAP}`, `${GAP}const id = 2;\n`] });
    box.mergeward(["install"]);
    box.tryGit("merge", "topic");
    const run = await resolver(box);
    await run.press("s", "s does nothing here", /Why: .*broken file/);
    await run.press("os", "conflict 2 of 2", "s does nothing here");
    await run.press("t", /line 7: .*`id`/);
  });

  test("e edits the conflict in Git's editor, which has the terminal", async () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    const box = conflicted({ "a.js": TWICE.map(crlf) });
    const env = {
      GIT_EDITOR: editor(`cat "$1"; echo Type:; read -r line; printf %s "$line" >"$1"`),
    };
    const run = await resolver(box, [], { env });
    await run.press("e", /a\(1\);\n\|{7} base\na\(0\);\n={7}\na\(2\);\n.*\none\(\);/, "Type:");
    await run.press("a(3);\r", "conflict 2 of 2");
    expect(await run.finish(`o${ACCEPT_AND_LEAVE}`)).toBe(0);
    expect(box.read("a.js")).toBe(crlf(twice(3, 1, "clean")));
  });

  test("an editor that fails changes nothing, and its text is kept", async () => {
    const box = conflicted({ "a.js": TWICE });
    const before = box.read("a.js");
    const env = { GIT_EDITOR: editor(`echo mine >"$1"; exit 1`), TMPDIR: box.env.HOME };
    const run = await resolver(box, [], { env, columns: 300 });
    await run.press("e", "failed");
    expect([await run.finish("q"), box.read("a.js")]).toEqual([1, before]);
    expect(readFileSync(/edit is in (\S+)/.exec(run.screen())[1], "utf8")).toBe("mine\n");
  });
});

describe("the check before staging", () => {
  test("shows markers that an edit left, and never stages them", async () => {
    const box = conflicted({ "a.js": TWICE });
    const run = await resolver(box, [], {
      env: { GIT_EDITOR: editor(`sed '/^>>>/d' "$1" >"$1~"; mv "$1~" "$1"`) },
    });
    await run.press("oe", "markers at line 7");
    await run.press("n", "line 7: This conflict has no closing marker", "never staged");
    await run.press(`${KEYS.enter}u`, "conflict 2 of 2");
    expect(unmerged(box)).toEqual(["a.js"]);
    expect(await run.finish(`t${ACCEPT_AND_LEAVE}`)).toBe(0);
  });

  test("shows a lost brace, and the user can mend the file", async () => {
    const box = conflicted({ "a.js": [..."cab"].map((name) => `if (${name}) {\n  x();\n}\n`) });
    const run = await resolver(box, [], { env: { GIT_EDITOR: editor(`echo "}" >>"$1"`) } });
    await run.press("b", /line 4: Syntax error/, "stage anyway");
    await run.press("e", "no problem was found");
    expect([await run.finish(ACCEPT_AND_LEAVE), unmerged(box)]).toEqual([0, []]);
  });

  test("shows a displaced hashbang", async () => {
    const box = sandbox().write({ "a.js": `// MIT\n${block("#!/usr/bin/env node\n", "")}` });
    await (await resolver(box, ["a.js"])).press("o", "line 2: The hashbang is not at the start");
  });

  test("goes on to nested markers", async () => {
    const box = conflicted({ "a.txt": ["0\n", block("a\n", "b\n", 9), "2\n"] });
    const run = await resolver(box);
    await run.press("o", "line 1: Conflict markers are left");
    await run.press(KEYS.enter, "Markers that were committed");
    expect([await run.finish(`t${ACCEPT_AND_LEAVE}`), box.read("a.txt")]).toEqual([0, "b\n"]);
  });

  test("shows malformed markers with their line", async () => {
    const box = repository();
    box.commit({ "a.js": `a();\n${block().replace(/^=+\n/m, "")}` });
    const run = await resolver(box);
    await run.sees("line 2: This conflict has no separator");
    expect(await run.finish(`${KEYS.enter}q`)).toBe(1);
  });
});

describe("nothing is lost", () => {
  test.each(["q", KEYS.interrupt, "SIGTERM", "SIGHUP"])(
    "on %j, and the terminal is restored",
    async (way) => {
      const box = conflicted({ "a.js": TWICE });
      box.write({ "a.js": `${box.read("a.js")}byHand();\n` });
      const script = `sh -c 'echo $$ >../pid; exec node "$0" resolve' "$0"; echo "status $?"; stty -a`;
      const run = inTerminal(box, "sh", ["-c", script, CLI], { rows: 40 });
      await run.sees("q quit");
      await run.press("t", "conflict 2 of 2");
      if (way.startsWith("SIG")) process.kill(Number(box.read("../pid")), way);
      else run.child.write(way);
      await run.sees("1 decision saved, 1 conflict left", "status 1", / icanon/, / echo /);
      expect(run.terminal.buffer.active.type).toBe("normal");
      expect(run.raw().lastIndexOf("\x1b[?25h")).toBeGreaterThan(
        run.raw().lastIndexOf("\x1b[?25l"),
      );
      expect([box.read("a.js"), unmerged(box)]).toEqual([`${HALF_DONE}byHand();\n`, ["a.js"]]);
    },
  );

  test.each([
    ["is killed", (child) => child.kill("SIGKILL")],
    ["loses its terminal", (child) => child.destroy()],
  ])("when it %s, and the next run goes on", async (_, end) => {
    const box = conflicted({ "a.js": TWICE });
    const run = await resolver(box);
    await run.press("t", "conflict 2 of 2");
    end(run.child);
    await run.ended;
    expect(box.read("a.js")).toBe(HALF_DONE);
    await (await resolver(box)).press("a", "conflict 1 of 1", "b(0);");
  });

  test.each(["", "oo"])("when the file changes on disk after %j", async (keys) => {
    const box = conflicted({ "a.js": TWICE });
    const run = await resolver(box);
    await run.press(keys, keys ? "Result" : "Ours");
    box.write({ "a.js": HALF_DONE });
    await run.press(`oo${KEYS.enter}`, "changed on disk");
    expect([box.read("a.js"), unmerged(box)]).toEqual([HALF_DONE, ["a.js"]]);
    await run.press("r", "conflict 1 of 1");
    expect([await run.finish(`o${ACCEPT_AND_LEAVE}`), box.read("a.js")]).toEqual([
      0,
      twice(2, 1, "clean"),
    ]);
  });

  test("when a write or the staging fails, and the key can be pressed again", async () => {
    const box = conflicted({ "a.js": TWICE }).write({ ".git/index.lock": "" });
    chmodSync(box.path("a.js"), 0o444);
    const run = await resolver(box);
    await run.press("t", "read-only", "conflict 1 of 2");
    chmodSync(box.path("a.js"), 0o644);
    await run.press(`to${KEYS.enter}`, "not staged", "index.lock");
    box.write({ ".git/index.lock": null });
    expect([await run.finish(ACCEPT_AND_LEAVE), unmerged(box)]).toEqual([0, []]);
  });
});

describe("choosing a file", () => {
  test("for a binary and a deleted one, keeping a copy of edits", async () => {
    const box = conflicted({
      "a.png": ["\0\x01", "\0\x02", "\0\x03"],
      "b.js": ["a\n", "b\n", null],
    });
    const run = await resolver(box.write({ "b.js": "edited\n" }));
    await run.press(`${KEYS.enter}t`, "is binary", "Enter takes theirs");
    await run.press(KEYS.enter, "deleted by them and modified by us", "t theirs (delete)");
    await run.press("t", "Enter deletes it");
    expect([await run.finish(ACCEPT_AND_LEAVE), unmerged(box)]).toEqual([0, []]);
    expect([box.read("a.png"), existsSync(box.path("b.js")), box.read("b.js.orig")]).toEqual([
      "\0\x03",
      false,
      "edited\n",
    ]);
  });

  test("or merging again, where a failed driver left only our side", async () => {
    const box = conflicted({ "a.js": TWICE }).write({ "a.js": TWICE[1] });
    const run = await resolver(box);
    await run.press(KEYS.enter, "holds only our side");
    await run.press("m", "conflict 1 of 2");
    expect([await run.finish(`ot${ACCEPT_AND_LEAVE}`), box.read("a.js")]).toEqual([
      0,
      twice(1, 2, "clean"),
    ]);
  });
});
