/** Hooks in the Git config, which Git runs from 2.54. */
import * as fs from "node:fs";
import { delimiter } from "node:path";
import { describe, expect, test } from "vitest";
import { block, CLI, repository } from "./support/sandbox";
import {
  addRemote,
  expectCommitsGuarded,
  expectPushesGuarded,
  HASHBANG,
  installed,
  NEW_GIT,
  OLD_GIT,
  snapshot,
  succeed,
  tryCommit,
  withGit,
  writeScripts,
} from "./support/setup";
import { TOOLS } from "./tools/install.mjs";

const STAGE_MARKERS = "cp ../marked late.js; git add late.js";

function withOwnFolder(hooks = {}) {
  const box = withGit(installed(), NEW_GIT).write({ "../marked": block() });
  box.git("config", "core.hooksPath", "../own");
  writeScripts(box.at("../own"), hooks);
  return box;
}

function withHusky() {
  const box = withGit(installed(), NEW_GIT);
  expect(box.run("husky", [], { env: { PATH: TOOLS + delimiter + box.env.PATH } }).status).toBe(0);
  return box;
}

function expectGuarded(box) {
  expectCommitsGuarded(box);
  addRemote(box);
  expectPushesGuarded(box);
}

function expectRefusedOnce({ status, output }, place) {
  expect(output.split(place), output).toHaveLength(2);
  expect(status).not.toBe(0);
}

describe.skipIf(!NEW_GIT)("from Git 2.54", () => {
  test("a later core.hooksPath switches nothing off, and its pre-push gets the refs", () => {
    const box = withOwnFolder({ "pre-push": "cat >../refs" });
    expectGuarded(box);
    expect(box.read("../refs")).toMatch(/^refs\/heads\/marked \w+ refs\/heads\/marked 0+\n$/);
    expect(succeed(box, "doctor")).toMatch(/before 2\.54[^]*Everything works/);
  });

  test("nor does husky, HUSKY=0, or a new worktree that lacks husky's files", () => {
    const box = withHusky();
    expectGuarded(box);
    box.git("worktree", "add", "-q", "../linked");
    expectCommitsGuarded(box.at("../linked"));
    box.env.HUSKY = "0";
    expectCommitsGuarded(box);
  });

  test("a merge, a rebase and a patch are checked", () => {
    const file = (number) => ({ "a.txt": `${number}\n` });
    const box = withOwnFolder().diverge({ base: file(0), ours: file(1), theirs: file(2) });
    for (const [command, ...flags] of [["merge"], ["rebase"], ["rebase", "--apply"]]) {
      box.tryGit(command, ...flags, "topic");
      box.git("add", "a.txt");
      expectRefusedOnce(box.tryGit(command, "--continue"), "a.txt:1");
      box.git(command, "--abort");
    }
  });

  test.each([
    [
      "the repository's own hook",
      (box) => writeScripts(box, { "../own/pre-commit": STAGE_MARKERS }),
    ],
    [
      "a later hook in the config",
      (box) => {
        box.git("config", "hook.late.command", STAGE_MARKERS);
        box.git("config", "hook.late.event", "pre-commit");
      },
    ],
    [
      "a line below the shim's",
      (box) => {
        box.git("config", "--unset", "core.hooksPath");
        fs.appendFileSync(box.path(".git/hooks/pre-commit"), `${STAGE_MARKERS}\n`);
      },
    ],
  ])("what %s stages is checked, before the editor opens", (_, addHook) => {
    const box = withOwnFolder();
    addHook(box);
    box.env.GIT_EDITOR = "touch ../edited";
    for (const args of [[], ["-a"], ["readme.txt"]]) {
      box.write({ "readme.txt": `${args}\n` }).git("add", "readme.txt");
      expectRefusedOnce(box.tryGit("commit", ...args), "late.js:1");
      box.git("reset", "-q");
    }
    expect(fs.existsSync(box.path("../edited"))).toBe(false);
  });

  test("what the repository's own hook mends is let through", () => {
    const box = withOwnFolder({ "pre-commit": "git mergeward scan --fix; git add -u" });
    expect(tryCommit(box, { "cli.js": `// MIT\n${HASHBANG}` }).status).toBe(0);
  });

  test("the ways to bypass work, also after a commit that another hook stopped", () => {
    const box = withOwnFolder({ "pre-commit": '[ -z "$FAIL" ]' });
    box.write({ "a.js": block() }).git("add", "a.js");
    const commit = ["commit", "--amend", "--no-edit"];
    expect(box.run("git", commit, { env: { FAIL: "1" } }).status).toBe(1);
    box.git(...commit, "--no-verify");
    box.write({ "a.js": block("2\n") }).git("-c", "core.hooksPath=/dev/null", ...commit, "-a");
    box.write({ "a.js": block("3\n") });
    expect(box.run("git", [...commit, "-a"], { env: { MERGEWARD: "0" } }).status).toBe(0);
    succeed(box, "uninstall");
    expect(fs.readdirSync(box.path(".git")).join()).not.toContain("mergeward");
  });

  test("pre-commit checks at once where no prepare-commit-msg will follow", () => {
    const box = withOwnFolder();
    box.write({ "a.js": block() }).git("add", "a.js");
    expectRefusedOnce(box.tryGit("hook", "run", "pre-commit"), "a.js:1");
    box.git("config", "hook.mergeward-prepare-commit-msg.enabled", "false");
    expectRefusedOnce(box.tryGit("commit", "-m", "markers"), "a.js:1");
    expect(box.mergeward(["doctor"])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("hook.mergeward-prepare-commit-msg.enabled is false"),
    });
  });

  test.each([
    ["the shims", () => withGit(installed(), NEW_GIT)],
    [
      "husky's hooks, joined",
      () => {
        const box = withHusky();
        succeed(box, "install", "--shared");
        return box;
      },
    ],
    [
      "the user's own calls",
      () => {
        const box = withOwnFolder({
          "pre-commit": "../mergeward hook pre-commit",
          "pre-push": '../mergeward hook pre-push "$@"',
        });
        fs.symlinkSync(CLI, box.path("../mergeward"));
        return box;
      },
    ],
  ])("beside %s, a finding is told once, and an older Git stays guarded", (_, setUp) => {
    for (const git of [NEW_GIT, OLD_GIT].filter(Boolean)) {
      const box = withGit(setUp(), git);
      expectGuarded(box);
      // What a merge inherits is a warning, so each hook goes on to the next.
      const { status, output } = box.tryGit("merge", "--no-ff", "--no-commit", "marked");
      expect(status, output).toBe(0);
      expect(box.tryGit("commit", "-m", "merge").stderr.match(/pushed\.js:1/g)).toHaveLength(1);
    }
  });

  test("a client that runs the hook's file by itself gets the check", () => {
    const box = withHusky();
    succeed(box, "install", "--shared");
    box.write({ "a.js": block() }).git("add", "a.js");
    expectRefusedOnce(box.run(".husky/_/pre-commit"), "a.js:1");
  });

  test("a server tells a finding once", () => {
    const box = withGit(repository(), NEW_GIT);
    box.commit({ "a.js": block() });
    const server = addRemote(box);
    succeed(server, "install");
    expectRefusedOnce(box.tryGit("push", "origin", "main"), "a.js:1");
    server.git("config", "core.hooksPath", "elsewhere");
    expectRefusedOnce(box.tryGit("push", "origin", "main"), "a.js:1");
  });

  test("with the runtime gone, a commit is refused once, and can be bypassed", () => {
    for (const box of [withOwnFolder(), withGit(installed(), NEW_GIT)]) {
      fs.rmSync(box.path(".git/mergeward"), { recursive: true });
      expectRefusedOnce(tryCommit(box, { "a.js": "" }), "pre-commit cannot check");
      box.git("commit", "--no-verify", "-m", "past the hook");
    }
  });

  test("install --global --hooks guards every repository, until --no-hooks or uninstall", () => {
    const box = withGit(repository(), NEW_GIT);
    expect(succeed(box, "install", "--global")).toContain("install --global --hooks");
    succeed(box, "install", "--global", "--hooks");
    expect(succeed(box, "install", "--global")).toContain("nothing was changed");
    expectGuarded(box);
    expect(succeed(box, "doctor")).toMatch(/ok +hooks/);

    succeed(box, "install");
    box.git("config", "core.hooksPath", "elsewhere");
    expectCommitsGuarded(box);
    expect(succeed(box, "uninstall")).toContain("global install");

    succeed(box, "install", "--global", "--no-hooks");
    expect(tryCommit(box, { "a.js": block() }).status).toBe(0);
    succeed(box, "install", "--global", "--hooks");
    succeed(box, "uninstall", "--global");
    expect(snapshot(box.env.HOME)).toEqual({});
  });
});

test("--hooks needs --global", () => {
  expect(repository().mergeward(["install", "--no-hooks"]).stderr).toContain("goes with --global");
});

test.skipIf(!OLD_GIT)("an older Git refuses --global --hooks", () => {
  const box = withGit(repository(), OLD_GIT);
  expect(box.mergeward(["install", "--global", "--hooks"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs Git 2.54"),
  });
  expect(snapshot(box.env.HOME)).toEqual({});
});
