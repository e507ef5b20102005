import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { installed } from "./support/installed";
import { block, pathWith, repository, SHELL_TOOLS } from "./support/sandbox";

const CLASH = {
  base: { "a.js": "x(0);\n" },
  ours: { "a.js": "x(1);\n" },
  theirs: { "a.js": "x(2);\n" },
};

function expectRefusal(done, place) {
  expect(done.status).not.toBe(0);
  expect(done.stderr).toContain(place);
  expect(done.stderr).toContain("To bypass");
}

describe("pre-commit", () => {
  test("refuses the first commit, names the remedy, and changes nothing", () => {
    const box = installed().write({
      "a b.js": `go();\n${block()}`,
      "cli.js": "\n#!/usr/bin/env node\n",
    });
    box.git("add", "-A");
    const before = box.git("ls-files", "--stage");
    const done = box.tryGit("commit", "-m", "first");
    expectRefusal(done, "a b.js:2");
    expect(done.stderr).toContain("git mergeward resolve 'a b.js'");
    expect(done.stderr).toContain("git mergeward scan --fix cli.js");
    expect(box.git("ls-files", "--stage")).toBe(before);
    expect(box.git("diff")).toBe("");
    box.git("mergeward", "scan", "--fix", "cli.js");
    box.write({ "a b.js": "go();\n" });
    expect(box.tryGit("commit", "-qam", "first")).toMatchObject({ status: 0, output: "" });
  });

  test("judges what is committed, not the work tree", () => {
    const box = installed();
    box.commit({ "a.js": "a();\n", "b.js": "b();\n" });
    box.write({ "a.js": "a(1);\n" }).git("add", "a.js");
    box.write({ "a.js": block() });
    expectRefusal(box.tryGit("commit", "-am", "all"), "a.js:1");
    expectRefusal(box.tryGit("commit", "-m", "one", "a.js"), "a.js:1");
    box.git("commit", "-m", "staged");
    box.git("add", "a.js");
    box.write({ "a.js": "a(2);\n", "b.js": "b(1);\n" });
    expectRefusal(box.tryGit("commit", "--amend", "--no-edit"), "a.js:1");
    box.git("commit", "-m", "other", "b.js");
  });

  test.each([["merge"], ["cherry-pick"]])("guards %s --continue", (command) => {
    const box = installed().diverge(CLASH);
    box.tryGit(command, "topic");
    box.git("add", "-A");
    expectRefusal(box.tryGit(command, "--continue"), "a.js:1");
    box.write({ "a.js": "x(3);\n" }).git("add", "-A");
    box.git(command, "--continue");
  });

  test("lets a merge bring in a fixture that the other branch has", () => {
    const box = installed().diverge({
      ...CLASH,
      theirs: { ...CLASH.theirs, "b.md": `\`\`\`\n${block()}\`\`\`\n` },
    });
    box.tryGit("merge", "topic");
    expect(box.write({ "a.js": "x(3);\n" }).tryGit("commit", "-am", "merge")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning"),
    });
  });

  test("sees a mode change, and a bin with no hashbang", () => {
    const box = installed();
    box.commit({
      "a.sh": "# note\n#!/bin/sh\n",
      "package.json": '{ "bin": "lib/cli.js" }',
      "lib/cli.js": "a();\n",
    });
    box.write({ "lib/cli.js": "b();\n" });
    expect(box.tryGit("commit", "-am", "bin")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("hashbang-missing"),
    });
    box.git("update-index", "--chmod=+x", "a.sh");
    expectRefusal(box.tryGit("commit", "-m", "mode"), "a.sh:2");
  });

  test("can be bypassed", () => {
    const box = installed().write({ "a.js": block() });
    box.git("add", "-A");
    box.git("commit", "--no-verify", "-m", "one");
    expect(
      box
        .write({ "a.js": block("b();\n") })
        .run("git", ["commit", "-am", "two"], { env: { MERGEWARD: "0" } }).status,
    ).toBe(0);
  });

  test("starts no Node.js for a clean change, and refuses when its own check breaks", () => {
    const box = installed().write({
      "package.json": '{ "bin": "cli.js" }',
      "cli.js": "#!/usr/bin/env node\n",
    });
    box.commit();
    fs.writeFileSync(box.path(".git/mergeward/dist/cli.js"), "");
    box.write({ "src/a.js": "// ==========\na();\n" }).git("add", "-A");
    box.git("commit", "-m", "clean");
    expectRefusal(
      box.write({ "src/a.js": block() }).tryGit("commit", "-am", "marked"),
      "broke down",
    );
  });

  test("refuses when the settings are bad", () => {
    const box = installed().write({ "a.js": block(), ".mergeward.json": '{ "rule": {} }' });
    box.git("add", "-A");
    expectRefusal(box.tryGit("commit", "-m", "x"), 'Did you mean "rules"?');
  });

  test("finds Node.js where install saw it, and else checks with Git alone", () => {
    const box = installed().write({ "-a b.js": `go();\n${block()}`, "b.md": "Licence\n=======\n" });
    const commit = () =>
      box.run("git", ["commit", "-m", "x"], { env: { PATH: pathWith(...SHELL_TOOLS) } });
    box.git("add", "-A");
    expectRefusal(commit(), "conflict-marker");
    fs.writeFileSync(box.path(".git/mergeward/node-path"), "/nowhere/node\n");
    expectRefusal(commit(), "-a b.js:2");
    box.write({ "-a b.js": "go();\n" }).git("add", "-A");
    expect(commit()).toMatchObject({ status: 0, stderr: expect.stringContaining("reduced") });
  });
});

test("pre-merge-commit refuses a hashbang that the merge itself displaces, which can then be mended", () => {
  const box = installed().diverge({
    base: { "a.sh": "# one\nset -e\n\n\n# two\necho\n" },
    ours: { "a.sh": "# one\n\n\n# two\necho\n" },
    theirs: { "a.sh": "# one\nset -e\n\n\n# two\n#!/bin/sh\necho\n" },
  });
  fs.chmodSync(box.path("a.sh"), 0o755);
  box.commit();
  expectRefusal(box.tryGit("merge", "topic"), "a.sh:5");
  box.git("mergeward", "scan", "--fix");
  box.git("commit", "-a", "--no-edit");
  expect(box.git("log", "-1", "--format=%p").split(" ")).toHaveLength(2);
});

test("pre-applypatch refuses a patch with markers, which can then be mended", () => {
  const box = installed().diverge({ base: {}, ours: {}, theirs: { "b.js": block() } });
  const patch = box.git("format-patch", "-1", "topic", "-o", "..");
  expectRefusal(box.tryGit("am", patch), "b.js:1");
  box.write({ "b.js": "b();\n" }).git("add", "-A");
  box.git("am", "--continue");
  expect(box.git("show", "HEAD:b.js")).toBe("b();");
});

describe.each(["--merge", "--apply"])("rebase %s", (backend) => {
  const stopped = () => {
    const box = installed().diverge({ ...CLASH, ours: { ...CLASH.ours, "old.js": block() } });
    box.commit({ "later.js": block() });
    expect(box.tryGit("rebase", backend, "topic").status).toBe(1);
    box.git("add", "-A");
    return box;
  };

  test("refuses markers in the file that conflicted, and replays old ones", () => {
    const box = stopped();
    const done = box.tryGit("rebase", "--continue");
    expectRefusal(done, "a.js:1");
    expect(done.stderr).not.toContain("old.js");
    box.write({ "a.js": "x(3);\n" }).git("add", "-A");
    box.git("rebase", "--continue");
    expect(box.git("show", "main:later.js")).toBe(block().trim());
  });

  test("can be bypassed", () => {
    expect(stopped().run("git", ["rebase", "--continue"], { env: { MERGEWARD: "0" } }).status).toBe(
      0,
    );
    expect(stopped().tryGit("commit", "--no-verify", "-m", "as it is").status).toBe(0);
  });
});

test("mergeward hook runs a check by name", () => {
  const box = repository().write({ "a.js": block() });
  expect(box.mergeward(["hook", "pre-commit"])).toMatchObject({ status: 0, output: "" });
  box.git("add", "-A");
  for (const name of ["pre-commit", "pre-merge-commit", "pre-applypatch"])
    expectRefusal(box.mergeward(["hook", name]), "a.js:1");
  expect(
    box.mergeward(["hook", "prepare-commit-msg", ".git/COMMIT_EDITMSG", "message"]).status,
  ).toBe(0);
  expect(box.mergeward(["hook", "post-commit"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("pre-push"),
  });
});
