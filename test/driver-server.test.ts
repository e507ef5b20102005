import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { expect, test, vi } from "vitest";
import { installed, steps } from "./support/installed";
import { pathWith, scratch, SHELL_TOOLS } from "./support/sandbox";
import { writeScripts } from "./support/setup";
import { keys } from "./support/systems";

const NAMES = ["a.js", "b.js", "c.js"];
const all = (text, names = NAMES) => Object.fromEntries(names.map((name) => [name, text]));
const RESOLVABLE = { base: all(keys()), ours: all(keys("b")), theirs: all(keys("c")) };
const MERGED = NAMES.map(() => keys("b", "c"));

/** An install whose Node.js notes its process id at each start, with a temporary folder of its own. */
function watched(versions = RESOLVABLE) {
  const box = installed().diverge(versions);
  const log = box.path(".git/starts");
  writeScripts(box, { ".git/node": `echo $$ >>'${log}'; exec '${process.execPath}' "$@"` });
  box.write({ ".git/mergeward/node-path": `${box.path(".git/node")}\n`, ".git/starts": "" });
  // The hooks would start Node.js too.
  box.git("config", "core.hooksPath", "/dev/null");
  box.env.TMPDIR = scratch();
  const starts = (): number[] => box.read(".git/starts").split("\n").filter(Boolean).map(Number);
  const expectNothingLeft = () =>
    vi.waitFor(
      () => {
        expect(fs.readdirSync(box.env.TMPDIR)).toEqual([]);
        expect(starts().filter(isRunning)).toEqual([]);
        expect(box.git("ls-files", "--others")).toBe("");
      },
      { timeout: 20_000, interval: 100 },
    );
  return { ...box, starts, expectNothingLeft };
}

function isRunning(id: number): boolean {
  try {
    // An init that reaps no orphans, as in some containers, leaves them as zombies.
    return (
      process.kill(id, 0) &&
      !(fs.existsSync("/proc/self") && / Z /.test(fs.readFileSync(`/proc/${id}/stat`, "utf8")))
    );
  } catch {
    return false;
  }
}

/** Rebases three commits, each with a conflict to resolve, and runs `between` after the first. */
function rebaseWith(between: string) {
  const box = watched({ ...RESOLVABLE, ours: all(keys("b"), ["a.js"]) });
  for (const name of NAMES.slice(1)) box.commit(all(keys("b"), [name]));
  writeScripts(box, { ".git/between": `[ -e .git/ran ] && exit 0\n: >.git/ran\n${between}` });
  return { box, done: box.tryGit("rebase", "--exec", ".git/between", "topic") };
}

test("one Node.js verifies every file of a merge, and ends with it", async () => {
  const box = watched({
    base: all(steps),
    ours: all(`const id = 1;\n${steps}`),
    theirs: { ...all(`${steps}last();\n`), "b.js": `${steps}const id = 2;\n` },
  });
  box.tryGit("merge", "topic");
  expect(box.git("status", "--porcelain")).toBe("M  a.js\nUU b.js\nM  c.js");
  expect(box.read("b.js")).toMatch(/^>{7} topic$/m);
  expect(box.starts()).toHaveLength(1);
  await box.expectNothingLeft();
});

/** Both sides edit `a.js` apart, so the driver runs and Git goes on to commit. */
function hookedMerge(ours = {}, theirs = {}) {
  const box = watched({
    base: { "a.js": steps, "lib.js": "export const one = 1;\n" },
    ours: { "a.js": `first();\n${steps}`, ...ours },
    theirs: { "a.js": `${steps}last();\n`, ...theirs },
  });
  box.git("config", "--unset", "core.hooksPath");
  return box;
}

test("the same Node.js checks the commit of a sound merge", async () => {
  const box = hookedMerge();
  expect(box.tryGit("merge", "--no-edit", "topic")).toMatchObject({ status: 0, stderr: "" });
  expect(box.starts()).toHaveLength(1);
  await box.expectNothingLeft();
});

test("what it finds in the commit is told once, by the hook", () => {
  const box = hookedMerge(
    { "use.js": 'import { one } from "./lib.js";\n' },
    { "lib.js": "export const two = 2;\n" },
  );
  const { status, stderr } = box.tryGit("merge", "--no-edit", "topic");
  expect(status).toBe(0);
  expect(stderr.match(/use.js:1: warning broken-import/g)).toHaveLength(1);
  expect(box.starts()).toHaveLength(2);
});

test.each([
  ["runs", ""],
  ["was killed", "kill -9 $(cat .git/starts)"],
])("a file that the user's own hook stages is checked too, where the server %s", (_, sabotage) => {
  const box = hookedMerge();
  const marked = ["<".repeat(7), "a", "=".repeat(7), "b", ">".repeat(7)].join("\\n");
  writeScripts(box, {
    ".git/hooks-before-mergeward/pre-merge-commit": `printf '${marked}\\n' >b.js; git add b.js; ${sabotage}`,
  });
  expect(box.tryGit("merge", "--no-edit", "topic")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("error conflict-marker"),
  });
});

test("its pipes are private, and it holds none of Git's", () => {
  const { box } = rebaseWith(`ls -l "$TMPDIR" >.git/pipes
    [ ! -d /proc/self ] || ls -l /proc/$(cat .git/starts)/fd >.git/open; readlink /proc/$$/fd/[12] >.git/gits || :`);
  expect(box.read(".git/pipes").match(/^[-dp][-rwx]{9}/gm)).toEqual(["prw-------", "prw-------"]);
  for (const pipe of box.read(".git/gits").split("\n").filter(Boolean))
    expect(box.read(".git/open")).not.toContain(pipe);
  expect(box.starts()).toHaveLength(1);
});

test.each([
  ["killed", "kill -9 $(cat .git/starts)"],
  ["stuck", "kill -STOP $(cat .git/starts)"],
  ["killed with its supervisor", "kill -9 $(ps -o ppid= -p $(cat .git/starts)) $(cat .git/starts)"],
  ["left without its supervisor", "kill -9 $(ps -o ppid= -p $(cat .git/starts)); sleep 1"],
  ["without its pipes", 'rm "$TMPDIR"/*'],
])("a server that is %s is replaced", async (_, sabotage) => {
  const { box, done } = rebaseWith(sabotage);
  expect(done.status, done.output).toBe(0);
  expect(NAMES.map(box.read)).toEqual(MERGED);
  expect(box.starts().length).toBeGreaterThan(1);
  await box.expectNothingLeft();
});

test("a runtime that changes between two steps is the one that answers", () => {
  const { done } = rebaseWith(
    `echo 'process.env.MERGEWARD_COMMAND = "new";' >>.git/mergeward/dist/driver.js`,
  );
  expect(done.stderr.match(/(?<=To see it: )\w+/g)).toEqual(["git", "new", "new"]);
});

test.each([
  ["Git config", "git config mergeward.auto off"],
  ["settings file", `echo '{ "auto": "off" }' >.mergeward.json`],
])("a change to the %s counts from the next step", (_, change) => {
  expect(rebaseWith(change).box.git("ls-files", "--unmerged")).toContain("b.js");
});

test("a server that dies at work leaves the file to the call's own Node.js", async () => {
  const box = watched();
  const dies =
    'if (process.argv[3]) { require("fs").readSync(0, Buffer.alloc(4096)); process.kill(process.pid, 9); }';
  box.write({ ".git/dies.cjs": `${dies} console.log("a line of a preloaded module");` });
  box.run("git", ["merge", "topic"], { env: { NODE_OPTIONS: "--require ./.git/dies.cjs" } });
  expect(NAMES.map(box.read)).toEqual(MERGED);
  await box.expectNothingLeft();
});

test.each([
  [
    "there is no mkfifo",
    () => ({ PATH: pathWith(...SHELL_TOOLS.filter((name) => name !== "mkfifo")) }),
  ],
  ["there is no temporary folder", (box) => ({ TMPDIR: box.path("gone") })],
])("each call starts its own Node.js if %s", (_, environment) => {
  const box = watched();
  box.run("git", ["merge", "topic"], { env: environment(box) });
  expect(NAMES.map(box.read)).toEqual(MERGED);
  expect(box.starts()).toHaveLength(NAMES.length);
});

test("the Node.js on PATH takes over if the noted one does not start", () => {
  const box = watched();
  writeScripts(box, { ".git/node": "exit 127" });
  box.git("merge", "topic");
  expect(NAMES.map(box.read)).toEqual(MERGED);
});

test("a Node.js that never answers leaves Git's merge", async () => {
  const box = watched({
    base: all(keys(), ["a.js"]),
    ours: all(keys("b"), ["a.js"]),
    theirs: all(keys("c"), ["a.js"]),
  });
  // A `sleep` that returns at once runs the wrapper's patience out in moments.
  writeScripts(box, { ".git/bin/sleep": ":" });
  box.write({ ".git/mergeward/dist/driver.js": "for (;;);" });
  const { stderr } = box.run("git", ["merge", "topic"], {
    env: { PATH: `${box.path(".git/bin")}:${box.env.PATH}` },
  });
  expect(stderr).toContain("took too long");
  expect(box.read("a.js")).toMatch(/^<{7} HEAD\n {2}b: 1,\n={7}\n {2}c: 1,\n>{7} \w+$/m);
  await box.expectNothingLeft();
});

test("two merges at once, in two worktrees, each get a server and their own files", async () => {
  const box = watched();
  box.git("worktree", "add", "-q", "--detach", "../linked", "topic");
  const linked = box.at("../linked");
  const merge = ({ root }, commit) =>
    new Promise((done) =>
      spawn("git", ["merge", commit], { cwd: root, env: box.env }).on("close", done),
    );
  const [main, topic] = ["main", "topic"].map((name) => box.git("rev-parse", name));
  expect(await Promise.all([merge(box, topic), merge(linked, main)])).toEqual([0, 0]);
  expect([NAMES.map(box.read), NAMES.map(linked.read)]).toEqual([MERGED, MERGED]);
  expect(box.starts()).toHaveLength(2);
  await box.expectNothingLeft();
});

test("a shell that may not open the pipes does without them", () => {
  const box = watched();
  const driver = box.git("config", "merge.mergeward.driver");
  // A stand-in for `true` fails as the trial of opening them would.
  box.git("config", "merge.mergeward.driver", `true() { return 1; }; ${driver}`);
  box.git("merge", "topic");
  expect(NAMES.map(box.read)).toEqual(MERGED);
  expect(box.starts()).toHaveLength(NAMES.length);
});
