import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { installed, steps } from "./support/installed";
import { block, pathWith, SHELL_TOOLS } from "./support/sandbox";
import { twinOutcomes } from "./support/twins";

/** The driver would combine the keys, so any doing of its own shows. */
const keys = (key) => ({ "a.js": `use({\n  a: 1,\n${key && `  ${key}: 1,\n`}});\n` });
const KEYS = { base: keys(""), ours: keys("b"), theirs: keys("c") };
const call = (text) => ({ "a.js": `f(${text});\n` });
const CLASH = { base: call(1), ours: call(2), theirs: call(3) };
const SPACES = { base: call("`\n  a\n`"), ours: call("`\n    a\n`"), theirs: call("`\n  b\n`") };

/** `ps` does not show where a message ends. other-systems.test.ts has what happens then. */
const whereArgumentsAreExact = (script) => (existsSync(`/proc/${process.pid}`) ? [script] : []);

function expectAsGit(box, script, env = {}) {
  const { git, ours } = twinOutcomes(box, script, env);
  expect(ours.files, ours.stderr).toEqual(git.files);
  expect(ours.status).toBe(git.status);
  return ours;
}

describe("an option means what it does to Git in", () => {
  test.each([
    "git merge -X theirs topic",
    "git merge -X theirs -qXours topic",
    "git -C . -c a.b=log merge --strategy-opt theirs -m '' topic",
    ...whereArgumentsAreExact("git merge -m '' --strategy-opt theirs topic"),
    "git pull --no-rebase -X theirs . topic",
    "git pull --rebase -X theirs . topic",
    "git -c 'alias.take=merge -X ours' take topic",
    `git -c "branch.main.mergeOptions=--no-ff '-X' \\"theirs\\"" merge topic`,
    "git rebase -X ours topic",
    "git cherry-pick -s -X theirs topic",
    "git revert -X theirs topic",
    "git cherry-pick --strategy=subtree -X theirs topic",
    "git rebase -s subtree -X theirs topic",
    "git merge-recursive --theirs main~ -- HEAD topic",
    "git merge -X patience topic; git add -A; git checkout -m :/a.js",
    "git merge -X patience topic",
    "git merge --strategy-option=diff-algorithm=minimal topic",
    "MERGEWARD=0 git rebase -X theirs topic",
    "MERGEWARD=0 git merge topic",
  ])("%s", (script) => expectAsGit(installed().diverge(KEYS), script));

  test.each(["git merge -X ignore-space-change topic", "git rebase --ignore-whitespace topic"])(
    "%s",
    (script) => expect(expectAsGit(installed().diverge(SPACES), script).status).toBe(0),
  );

  test.each([
    ["rebase", "git rebase -X theirs topic"],
    ["cherry-pick", "git cherry-pick -X theirs main..topic"],
  ])("%s --continue", (command, start) => {
    // A deleted file stops the first step whatever the option is.
    const box = installed().diverge({
      base: { ...KEYS.base, stop: "1\n" },
      ours: { stop: null },
      theirs: { stop: "2\n" },
    });
    box.commit(KEYS.ours);
    box.git("checkout", "-q", "topic");
    box.commit(KEYS.theirs);
    box.git("checkout", "-q", "main");
    const keep = command === "rebase" ? "git rm -q stop" : "git add stop";
    expect(expectAsGit(box, `${start}; ${keep}; git ${command} --continue`).status).toBe(0);
  });

  test("a merge with no Node.js", () => {
    const box = installed().diverge(CLASH).write({ ".git/mergeward/node-path": null });
    const { status } = expectAsGit(box, "git merge -X theirs topic", {
      PATH: pathWith(...SHELL_TOOLS),
    });
    expect(status).toBe(0);
  });

  test("a binary file", () => {
    const versions = { base: call("\0a"), ours: call("\0b"), theirs: call("\0c") };
    expectAsGit(installed().diverge(versions), "git merge -X theirs topic");
  });
});

describe("the driver still combines, for there is no such option in", () => {
  test.each([
    ...whereArgumentsAreExact("git merge -m 'use -X theirs' topic"),
    "git merge -qm -Xtheirs topic",
    "git merge --mess -Xtheirs topic",
    "git merge -X theirs --no-strategy-option -X find-renames=50 topic",
    "git -c branch.topic.mergeOptions=-Xtheirs merge topic",
    "git -c diff.algorithm=patience merge topic",
    "git merge -s recursive topic",
  ])("%s", (script) => {
    const box = installed().diverge(KEYS);
    expect(box.run("sh", ["-c", script]).status).toBe(0);
    expect(box.read("a.js")).toMatch(/b: 1,\n {2}c: 1/);
  });
});

describe("the markers are Git's own in", () => {
  const diff3 = (box) => (box.git("config", "merge.conflictStyle", "diff3"), box);

  test.each([
    "git merge topic",
    "git rebase topic",
    "git rebase --apply topic",
    "git cherry-pick topic",
    "git cherry-pick main..topic",
    "git revert topic",
    "git checkout -q main~; echo 'f(4);' >a.js; git stash; git checkout -q main; git stash pop",
    "echo 'f(4);' >a.js; git checkout --merge topic",
    "git diff topic~ topic | git apply --3way",
    "git commit -q --amend -m 'a/b & \\1'; git rebase -X patience topic",
  ])("%s", (script) => {
    const { files } = expectAsGit(diff3(installed().diverge(CLASH)), script);
    expect(Object.values(files).join()).toContain("|||||||");
  });

  test("a file that one side renamed", () => {
    const version = (text) => `f(${text});\n${steps}`;
    const box = installed().diverge({
      base: { "a.js": version(1) },
      ours: { "a.js": null, "b.js": version(2) },
      theirs: { "a.js": version(3) },
    });
    expect(expectAsGit(diff3(box), "git merge topic").files["b.js"]).toContain("topic:a.js");
  });

  test("a file of CRLF lines, with no last line end and markers of its own size", () => {
    const version = (text) => ({ "a.js": `f(${text});\r\n${steps}end()` });
    const box = installed().diverge({
      base: { ...version(1), ".gitattributes": "*.js conflict-marker-size=9\n" },
      ours: version(2),
      theirs: version(3),
    });
    expectAsGit(box, "git merge -X histogram topic");
  });

  test("a file that holds markers of its own, which keep their labels", () => {
    const version = (text) => ({ "a.js": `f(${text});\n${steps}g(\`\n${block()}\`);\n` });
    const box = installed().diverge({ base: version(1), ours: version(2), theirs: version(3) });
    box.git("branch", "other", "topic");
    expectAsGit(box, "git merge -X histogram other");
  });

  test("two conflicts with only brackets between them, which merge-file would join", () => {
    const version = (text) => ({ "a.js": `[[[[f(${text}),\n]\n]\n]\n],\ng(${text});\n` });
    const box = installed().diverge({ base: version(1), ours: version(2), theirs: version(3) });
    expect(expectAsGit(box, "git merge topic").files["a.js"].match(/^<{7}/gm)).toHaveLength(2);
  });
});

describe("Git's conflict comes back with", () => {
  test.each([
    "checkout --merge a.js",
    "checkout --conflict=diff3 -- a.js",
    "restore --conflict zdiff3 a.js",
  ])("git %s", (command) => {
    const version = (key, value) => ({ "a.js": `${keys(key)["a.js"]}${steps}f(${value});\n` });
    const box = installed().diverge({
      base: version("", 1),
      ours: version("b", 2),
      theirs: version("c", 3),
    });
    const { files } = expectAsGit(box, `git merge topic; git ${command}`);
    expect(files["a.js"].match(/^<{7}/gm)).toHaveLength(2);
  });
});

test("--remerge-diff shows what it does without the install", () => {
  const box = installed().diverge(KEYS);
  box.git("merge", "topic");
  const script =
    "git show --remerge-diff; git -c merge.conflictStyle=diff3 log --remerge-diff --merges";
  const { git, ours } = twinOutcomes(box, script);
  expect(ours).toEqual(git);
  // The flag came with Git 2.36.
  if (git.status === 0) expect(ours.stdout).toMatch(/^-<{7}/m);
});

test.each([
  "git merge topic",
  "git merge -s recursive topic",
  "git -c diff.algorithm=myers merge topic",
])("%s merges each repetitive file by the diff algorithm that Git would use", (script) => {
  // Both diffs merge this cleanly, but put the new flush() in different places.
  const use = (...names) => `use({\n${names.map((name) => `  ${name}: 1,\n`).join("")}});\n`;
  const both = (...parts) => ({ "a.js": parts.join(""), "b.js": parts.join("") });
  const box = installed().diverge({
    base: both(use("a"), use("b"), use("c"), "flush();\n"),
    ours: both(use("a", "d"), use("c"), use("b"), "flush();\n"),
    theirs: both(use("a"), use("b"), "flush();\n", use("c"), "flush();\n"),
  });
  expectAsGit(box, script);
});

test("a resolution that rerere has for Git's conflict beats the driver's, unless rerere is off", () => {
  const box = installed().diverge(KEYS);
  box.git("config", "rerere.enabled", "true");
  box.run("git", ["merge", "topic"], { env: { MERGEWARD: "0" } });
  box.commit(keys("mine"));
  box.git("reset", "-q", "--hard", "HEAD~");
  box.git("worktree", "add", "-q", "--detach", "../linked");
  for (const place of [box, box.at("../linked")]) {
    expect(place.tryGit("merge", "topic").stderr).toContain("left to rerere");
    expect(place.read("a.js")).toBe(keys("mine")["a.js"]);
    place.git("merge", "--abort");
  }
  box.git("-c", "rerere.enabled=false", "merge", "topic");
  expect(box.read("a.js")).toMatch(/b: 1,\n {2}c: 1/);
});

test("rerere forgets the resolution of a conflict that only the driver saw", () => {
  const file = (head, tail) => ({ "a.js": `${head}${steps}${tail}` });
  const line = 'import a from "a";\n';
  const box = installed().diverge({
    base: file(line, ""),
    ours: file(line, "a();\n"),
    theirs: file("", ""),
  });
  box.git("config", "rerere.enabled", "true");
  box.tryGit("merge", "topic");
  box.commit(file("", "mine();\n"));
  box.git("reset", "-q", "--hard", "HEAD~");
  box.tryGit("merge", "topic");
  expect(box.read("a.js")).toContain("mine()");
  box.git("rerere", "forget", "a.js");
  box.git("merge", "--abort");
  box.tryGit("merge", "topic");
  expect(box.read("a.js")).not.toContain("mine()");
});

test("rerere replays a resolution", () => {
  const box = installed().diverge(CLASH);
  box.git("config", "rerere.enabled", "true");
  const resolve =
    "git merge topic; echo 'f(5);' >a.js; git commit -qam merged; git reset -q --hard HEAD~";
  expect(expectAsGit(box, `${resolve}; git merge topic`).files).toEqual(call(5));
});
