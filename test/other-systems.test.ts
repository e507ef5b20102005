import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { installed, withoutInstall } from "./support/installed";
import { CLI, pathWith, sandbox, scratch } from "./support/sandbox";
import { GITS, withGit, writeScripts } from "./support/setup";
import { CAN_IMITATE, clashing, keys, like, resolvable, reviewed } from "./support/systems";
import { inTerminal } from "./support/terminal";
import { outcomeOf } from "./support/twins";

function expectAsGit(system, box, script) {
  const git = outcomeOf(withoutInstall(box), script);
  const ours = outcomeOf(like(system, box), script);
  expect([ours.status, ours.files], ours.stderr).toEqual([git.status, git.files]);
}

/** Stops at a deleted file whatever the options are, and has `a.js` to merge in a second step. */
function twoSteps(box) {
  const { base, ours, theirs } = resolvable();
  box.diverge({ base: { ...base, stop: "1\n" }, ours: { stop: null }, theirs: { stop: "2\n" } });
  box.commit(ours);
  box.git("checkout", "-q", "topic");
  box.commit(theirs);
  box.git("checkout", "-q", "main");
  return box;
}

describe.skipIf(!CAN_IMITATE)("where ps joins the arguments with spaces, as on macOS,", () => {
  function movedTo(name) {
    const box = installed().diverge(resolvable());
    fs.renameSync(box.root, box.path(`../${name}`));
    fs.symlinkSync(name, box.path("../a link to it"));
    return sandbox(box.path(`../${name}`), box.env);
  }

  test.each([
    ["my project", ["-C", "../my project"]],
    ["my log of things", ["-C", "../my log of things"]],
    ["old -X theirs", ["--git-dir", "../old -X theirs/.git", "--work-tree=../old -X theirs"]],
    ["work", ["-c", "alias.take=merge -X theirs", "-c", "user.name=A show runner"]],
    ["work", ["-C", "../a link to it"]],
  ])("a merge in %j with %j is combined", (name, flags) => {
    const box = movedTo(name);
    like("macos", box).git(...flags, "merge", "topic");
    expect([box.read("a.js"), reviewed(box)]).toEqual([keys("b", "c"), ["a.js"]]);
  });

  test.each([
    "git -c user.name='CI Bot' merge -X theirs topic",
    "git -c core.editor='code --wait' -c user.name=\"It's a rebase bot!\" merge -Xours -m 'two words' topic",
    "git -c user.name='CI Bot' rebase -X theirs topic",
    "git -c user.name='CI Bot' cherry-pick -X theirs topic",
    "mkdir '../an app'; cp \"$(command -v git)\" '../an app'; '../an app/git' merge -X theirs topic",
  ])("%s is Git's", (script) => expectAsGit("macos", installed().diverge(resolvable()), script));

  test("an option after a message is not trusted, and the conflict says so", () => {
    const box = like("macos", installed().diverge(resolvable()));
    const { status, stderr } = box.tryGit("merge", "-m", "use -X theirs", "topic");
    expect([status, stderr]).toEqual([1, expect.stringContaining("Put -X first")]);
  });
});

describe.skipIf(!CAN_IMITATE).each(GITS)(
  "with an unseen caller, as on Windows, and Git %s",
  (_, git) => {
    const start = () => withGit(installed(), git);

    test.each([
      "git rebase -X theirs topic",
      "git pull --rebase -X ours . topic",
      "git pull --no-rebase -X theirs . topic",
      "git -c branch.main.mergeOptions=-Xtheirs merge topic",
      "git cherry-pick -X theirs main..topic",
    ])("%s is Git's", (script) => expectAsGit("windows", start().diverge(resolvable()), script));

    test.each([
      "git rebase -X theirs topic; git rm -q stop; git rebase --continue",
      "git cherry-pick -X theirs main..topic; git add stop; git cherry-pick --continue",
    ])("%s is Git's", (script) => expectAsGit("windows", twoSteps(start()), script));

    test.each(["git merge topic", "git rebase topic", "git cherry-pick main..topic"])(
      "the markers of %s are Git's",
      (script) => expectAsGit("windows", start().diverge(clashing()), script),
    );

    test.each(["git rebase -X theirs topic", "git cherry-pick -X theirs main..topic"])(
      "a stash that is popped while %s is stopped does not get its option",
      (script) => {
        const box = start();
        box.commit({ "b.js": "f(1);\n" });
        box.write({ "b.js": "f(3);\n" }).git("stash");
        box.commit({ "b.js": "f(2);\n" });
        like("windows", twoSteps(box)).run("sh", ["-c", `${script}; git add -A; git stash pop`]);
        expect(box.read("b.js")).toMatch(/^<{7} .*\nf\(2\);\n={7}\nf\(3\);\n/);
      },
    );

    test("nor does the autostash of a pull", () => {
      const { base, ours, theirs } = resolvable();
      const box = start().diverge({
        base: { ...base, "b.js": "f(1);\n" },
        ours,
        theirs: { ...theirs, "b.js": "f(2);\n" },
      });
      box.write({ "b.js": "f(3);\n" });
      like("windows", box).tryGit(
        "pull",
        "--no-rebase",
        "--autostash",
        "-X",
        "theirs",
        ".",
        "topic",
      );
      expect(box.read("a.js")).toBe(keys("c"));
      expect(box.read("b.js")).toMatch(/^<{7} .*\nf\(2\);\n={7}\nf\(3\);\n/);
    });

    test("checkout --merge brings Git's conflict back", () => {
      const script = "MERGEWARD=0 git merge topic; git add a.js; git checkout --merge a.js";
      expectAsGit("windows", start().diverge(resolvable()), script);
    });
  },
);

describe.skipIf(!CAN_IMITATE).each(["macos", "windows"])("review, like %s, shows", (system) => {
  test("both halves of a merge with an autostash", () => {
    const { base, ours, theirs } = resolvable();
    const box = installed().diverge({
      base: { ...base, "b.js": keys() },
      ours,
      theirs: { ...theirs, "b.js": keys("c") },
    });
    like(system, box.write({ "b.js": keys("d") })).git("merge", "--autostash", "topic");
    expect(reviewed(box)).toEqual(["a.js", "b.js"]);
  });

  test("only the last of two merges", () => {
    const box = like(system, installed());
    for (const name of ["a.js", "z.js"]) {
      box.diverge(resolvable(name)).git("merge", "topic");
      box.git("branch", "-D", "topic");
    }
    expect(reviewed(box)).toEqual(["z.js"]);
  });

  test("only the last of two stashes, though HEAD has not moved", () => {
    const box = installed();
    box.commit({ "a.js": keys(), "z.js": keys() });
    for (const name of ["z.js", "a.js"]) box.write({ [name]: keys("c") }).git("stash");
    box.commit({ "a.js": keys("b"), "z.js": keys("b") });
    like(system, box).run("sh", ["-c", "git stash pop && git stash pop"]);
    expect(reviewed(box)).toEqual(["z.js"]);
  });
});

test("review shows its pages with no sh on PATH, as under PowerShell", async () => {
  const box = installed().diverge(resolvable());
  box.git("merge", "topic");
  const env = { PATH: pathWith("git", "node"), GIT_PAGER: "less -R" };
  await inTerminal(box, process.execPath, [CLI, "review"], { env }).sees("c: 1");
});

test("on Windows, a file that is open elsewhere for a moment is still replaced", () => {
  const box = sandbox().write({
    "cli.js": "// licence\n#!/usr/bin/env node\n",
    "../in-use.cjs": `const fs = require("fs"), { renameSync } = fs;
      let refusals = 3;
      Object.defineProperty(process, "platform", { value: "win32" });
      fs.renameSync = (...paths) => {
        if (refusals-- > 0) throw Object.assign(new Error("in use"), { code: "EPERM" });
        renameSync(...paths);
      };`,
  });
  const done = box.run(process.execPath, ["-r", "../in-use.cjs", CLI, "scan", "--fix", "cli.js"]);
  expect(box.read("cli.js"), done.output).toMatch(/^#!/);
});

test.skipIf(!CAN_IMITATE || process.getuid?.() !== 0)(
  "two containers that share a temporary folder, and have the same process ids, each get their own pipes",
  async () => {
    const shared = scratch();
    const boxes = [0, 1].map(() => installed().diverge(resolvable()));
    // Each merge stops after its first file, until the other has got as far.
    const meet = `ls "$TMPDIR" | grep requests >.git/pipes; : >"$TMPDIR/$1"
      until [ -e "$TMPDIR/0" ] && [ -e "$TMPDIR/1" ]; do sleep 0.1; done`;
    const merge = (box, index) => {
      writeScripts(box, { ".git/meet": meet });
      const git = `git rebase --exec '.git/meet ${index}' topic; exit`;
      const args = ["--pid", "--fork", "--mount-proc", "sh", "-c", git];
      const env = { ...box.env, TMPDIR: shared };
      return new Promise((done) =>
        spawn("unshare", args, { cwd: box.root, env }).on("close", done),
      );
    };
    expect(await Promise.all(boxes.map(merge))).toEqual([0, 0]);
    const pipes = boxes.flatMap((box) => box.read(".git/pipes").trim().split("\n"));
    expect(new Set(pipes).size).toBe(2);
    expect(boxes.map((box) => box.read("a.js"))).toEqual([keys("b", "c"), keys("b", "c")]);
  },
);
