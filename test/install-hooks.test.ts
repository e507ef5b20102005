import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { block, repository } from "./support/sandbox";
import {
  addRemote,
  expectCommitsGuarded,
  expectPushesGuarded,
  hasProgram,
  installed,
  snapshot,
  succeed,
  tryCommit,
  writeScripts,
} from "./support/setup";

const CLEAN = { "a.js": "a();\n" };

describe("a hook that was there", () => {
  test("keeps its arguments, its input and its exit code", () => {
    const box = repository();
    writeScripts(box, {
      ".git/hooks/pre-push": 'printf "%s|" "$@" > ../seen; cat >> ../seen; exit ${CODE-0}',
    });
    succeed(box, "install");
    const tip = box.commit(CLEAN);
    const remote = addRemote(box);
    box.git("push", "-q", "origin", "main");
    const refs = `refs/heads/main ${tip} refs/heads/main ${"0".repeat(40)}\n`;
    expect(box.read("../seen")).toBe(`origin|${remote.root}|${refs}`);
    const direct = box.run(".git/hooks/pre-push", ["a", "b"], { input: "", env: { CODE: "7" } });
    expect(direct.status).toBe(7);
    expect(box.read("../seen")).toBe("a|b|");
    expectPushesGuarded(box);
  });

  test("runs before the check, so that what it stages is checked", () => {
    const box = repository().write({ "../marked": block() });
    writeScripts(box, { ".git/hooks/pre-commit": "cp ../marked late.js; git add late.js" });
    succeed(box, "install");
    expect(tryCommit(box, CLEAN).output).toContain("late.js:1");
  });

  test("runs under MERGEWARD=0, and need not be sh", () => {
    const box = repository();
    writeScripts(box, {
      ".git/hooks/pre-commit": '#!/usr/bin/env node\nconsole.log("from node");\n',
    });
    succeed(box, "install");
    box.env.MERGEWARD = "0";
    expect(tryCommit(box, { "a.js": block() })).toMatchObject({ status: 0, stderr: "from node\n" });
  });

  test("keeps its name and its neighbours, later ones too", () => {
    const box = repository();
    writeScripts(box, {
      ".git/hooks/pre-commit": '. "$(dirname "$0")/shared.sh"',
      ".git/hooks/shared.sh":
        'for part in "$0".d/*; do [ ! -x "$part" ] || "$part"; done; basename "$0"',
    });
    succeed(box, "install");
    writeScripts(box, { ".git/hooks/pre-commit.d/lint": "echo linted" });
    expect(tryCommit(box, CLEAN).stderr).toBe("linted\npre-commit\n");
  });

  test("may be a symlink: into the work tree, to a neighbour, or from another hook", () => {
    const box = repository();
    const dispatcher = 'basename "$0"';
    writeScripts(box, { "scripts/hook": dispatcher, ".git/hooks/dispatch": dispatcher });
    fs.symlinkSync("../../scripts/hook", box.path(".git/hooks/pre-commit"));
    fs.symlinkSync("dispatch", box.path(".git/hooks/prepare-commit-msg"));
    fs.symlinkSync("pre-commit", box.path(".git/hooks/commit-msg"));
    const script = box.read("scripts/hook");
    succeed(box, "install");
    expect(tryCommit(box, CLEAN).stderr).toBe("pre-commit\nprepare-commit-msg\ncommit-msg\n");
    expect(box.read("scripts/hook")).toBe(script);
    expectCommitsGuarded(box);
  });

  test("stays off if it was not executable", () => {
    const box = repository().write({ ".git/hooks/pre-commit": "#!/bin/sh\nexit 1\n" });
    succeed(box, "install");
    expectCommitsGuarded(box);
  });

  test("is not lost when another tool writes over the shim", () => {
    const box = repository();
    writeScripts(box, { ".git/hooks/pre-commit": "echo first" });
    succeed(box, "install");
    writeScripts(box, { ".git/hooks/pre-commit": "echo second" });
    expect(box.mergeward(["doctor"]).status).toBe(1);
    succeed(box, "install");
    expect(tryCommit(box, CLEAN).stderr).toBe("second\n");
    expectCommitsGuarded(box);
    succeed(box, "uninstall");
    expect(box.read(".git/hooks/pre-commit")).toContain("echo second");
    expect(box.read(".git/hooks/pre-commit.replaced-1")).toContain("echo first");
  });
});

test("lines added to a shim run, get the refs, and outlast install and uninstall", () => {
  const box = repository();
  writeScripts(box, { ".git/hooks/pre-push": "echo earlier" });
  succeed(box, "install");
  fs.appendFileSync(box.path(".git/hooks/pre-push"), "cut -d' ' -f1\n");
  box.commit(CLEAN);
  addRemote(box);
  for (const command of ["install", "uninstall"]) {
    succeed(box, command);
    expect(box.git("push", "-q", "origin", `main:${command}`)).toBe("earlier\nrefs/heads/main");
  }
});

test("a shim whose runtime is gone refuses, and names the remedy and the bypass", () => {
  const box = installed();
  fs.rmSync(box.path(".git/mergeward"), { recursive: true });
  const { status, stderr } = tryCommit(box, CLEAN);
  expect(stderr).toMatch(/runtime is gone.*mergeward install[^]*MERGEWARD=0/);
  expect(status).toBe(1);
  box.git("commit", "--no-verify", "-m", "past the hook");
  expect(box.tryGit("mergeward", "doctor").stderr).toMatch(/runtime is gone.*mergeward install/);
});

test.skipIf(!hasProgram("shellcheck"))("the shims pass shellcheck", () => {
  const box = installed();
  const shims = ["pre-commit", "prepare-commit-msg", "pre-push"].map(
    (name) => `.git/hooks/${name}`,
  );
  expect(box.run("shellcheck", ["--severity=warning", ...shims]).output).toBe("");
});

describe.skipIf(!hasProgram("git-lfs"))("Git LFS", () => {
  function expectLargeFileUploaded(box) {
    const remote = addRemote(box);
    box.git("remote", "set-url", "origin", `file://${remote.root}`);
    box.git("lfs", "track", "*.bin");
    box.commit({ "large.bin": "large\n" });
    expectPushesGuarded(box);
    const id = box.git("lfs", "ls-files", "--long").split(" ")[0];
    expect(Object.keys(snapshot(remote.path("lfs/objects"))).join()).toContain(id);
  }

  test("installed before mergeward", () => {
    const box = repository();
    box.git("lfs", "install", "--local");
    succeed(box, "install");
    expectLargeFileUploaded(box);
  });

  test("installed after mergeward, when it cannot write its hook", () => {
    const box = installed();
    box.tryGit("lfs", "install", "--local");
    expectLargeFileUploaded(box);
  });

  test("forced over the shim, and then joined again", () => {
    const box = installed();
    box.git("lfs", "install", "--local", "--force");
    expect(box.mergeward(["doctor"]).stdout).toContain("hooks/pre-push");
    succeed(box, "install");
    expectLargeFileUploaded(box);
  });
});
