import * as fs from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { block, CLI, repository, scratch } from "./support/sandbox";
import {
  addRemote,
  expectCommitsGuarded,
  expectPushesGuarded,
  HASHBANG,
  hasProgram,
  IS_NEW_GIT,
  snapshot,
  succeed,
  tryCommit,
  writeScripts,
} from "./support/setup";
import { TOOLS } from "./tools/install.mjs";

/** What doctor answers where no hook file calls the check. A Git with hooks in its config needs none. */
const UNJOINED = IS_NEW_GIT ? 0 : 1;

/** A repository with a remote, and with the tools and `mergeward` on PATH. */
function project(files) {
  const box = repository();
  const bin = scratch();
  fs.symlinkSync(CLI, join(bin, "mergeward"));
  box.env.PATH = [bin, TOOLS, box.env.PATH].join(delimiter);
  box.commit(files);
  addRemote(box);
  return box;
}

function tool(box, program, ...args) {
  const { status, output } = box.run(program, args);
  expect(status, output).toBe(0);
}

/** Does what install's output says: each line goes to the top of its file, below a hashbang. */
function addPrintedLines(box, output) {
  const entries = [...output.matchAll(/^(\S.*):\n {4}(.*)$/gm)];
  expect(entries).toHaveLength(5);
  for (const [, file, line] of entries) {
    const path = resolve(box.root, file);
    const rest = fs.existsSync(path) ? fs.readFileSync(path, "utf8").replace(/^#!.*\n/, "") : "";
    fs.writeFileSync(path, `#!/bin/sh\n${line}\n${rest}`, { mode: 0o755 });
  }
}

function expectGuarded(box) {
  expectCommitsGuarded(box);
  expectPushesGuarded(box);
  succeed(box, "doctor");
}

describe("husky", () => {
  function withHusky() {
    const box = project({
      ".husky/pre-commit": "echo theirs\n",
      ".husky/pre-push": "cat > ../refs\n",
    });
    tool(box, "husky");
    return box;
  }

  test("install prints lines that work, and that leave the refs to the rest of the hook", () => {
    const box = withHusky();
    const before = snapshot(box.path(".husky"));
    const output = succeed(box, "install");
    expect(snapshot(box.path(".husky"))).toEqual(before);
    expect(box.git("config", "core.hooksPath")).toBe(".husky/_");
    expect(box.mergeward(["doctor"])).toMatchObject({
      status: UNJOINED,
      stdout: expect.stringContaining(".husky/pre-push:"),
    });
    addPrintedLines(box, output);
    expectGuarded(box);
    // After a refusal from the config, Git still runs the hook's file.
    expect(box.read("../refs")).toMatch(/^(refs\/heads\/\w+) \w+ \1 0+\n$/);
    succeed(box, "uninstall");
    expect(tryCommit(box, { "a.js": block() })).toMatchObject({ status: 0, stderr: "theirs\n" });
  });

  test("install --shared adds the lines, and uninstall takes them out", () => {
    const box = withHusky();
    const before = snapshot(box.path(".husky"));
    succeed(box, "install", "--shared");
    tool(box, "husky");
    expectGuarded(box);
    succeed(box, "uninstall");
    expect(snapshot(box.path(".husky"))).toEqual(before);
  });

  test("doctor notices husky taking over later", () => {
    const box = project({ "a.js": "" });
    succeed(box, "install");
    tool(box, "husky");
    expect(box.mergeward(["doctor"])).toMatchObject({
      status: UNJOINED,
      stdout: expect.stringContaining("husky runs the hooks"),
    });
  });
});

describe("lefthook", () => {
  const job = (hook) => `${hook}:\n  commands:\n    theirs:\n      run: echo ${hook} >> ../ran\n`;
  const CONFIG = { "lefthook.yml": job("pre-commit") + job("pre-push") };

  test("is joined through its untracked files, which uninstall removes", () => {
    const box = project(CONFIG);
    tool(box, "lefthook", "install");
    const before = snapshot(box.root);
    succeed(box, "install");
    succeed(box, "uninstall");
    expect(snapshot(box.root)).toEqual(before);
    succeed(box, "install");
    expect(succeed(box, "install")).toContain("nothing was changed");
    expect(box.git("status", "--porcelain")).toBe("");
    expectGuarded(box);
    expect(box.read("../ran")).toMatch(/pre-commit\n[^]*pre-push\n/);
  });

  test("is joined in every worktree", () => {
    const box = project(CONFIG);
    tool(box, "lefthook", "install");
    box.git("worktree", "add", "-q", "../linked");
    succeed(box, "install");
    const linked = box.at("../linked");
    expectCommitsGuarded(linked);
    succeed(box, "uninstall");
    expect(linked.git("status", "--porcelain", "--ignored")).toBe("");
  });

  test("a script that it left behind does not keep the check out", () => {
    const box = project(CONFIG);
    tool(box, "lefthook", "install");
    box.commit({ "lefthook.yml": null });
    succeed(box, "install");
    expect(fs.existsSync(box.path("lefthook-local.yml"))).toBe(false);
    expectCommitsGuarded(box);
  });

  test("may be set up after mergeward, and again", () => {
    const box = project(CONFIG);
    succeed(box, "install");
    tool(box, "lefthook", "install");
    tool(box, "lefthook", "install", "--force");
    expectGuarded(box);
    succeed(box, "uninstall");
    expect(box.run("grep", ["-rl", "mergeward", ".git/hooks"]).stdout).toBe("");
  });

  test.each([
    [
      "lefthook.yml",
      "# pre-push:\nsource_dir_local: 'my scripts' # note\nx: &hook { commands: { a: { run: 'true' } } }\n'pre-commit': *hook\n",
    ],
    [
      "lefthook.json",
      '{"source_dir_local":"my scripts","pre-commit":{"commands":{"a":{"run":"true"}}}}',
    ],
    [
      "lefthook.toml",
      'source_dir_local = "my scripts"\n# [pre-push]\n[pre-commit.commands.a]\nrun = "true"\n',
    ],
  ])("reads %s as lefthook does", (name, config) => {
    const box = project({ [name]: config });
    succeed(box, "install");
    expect(box.read("lefthook-local.yml").match(/^[\w-]+:/gm)).toEqual(["pre-commit:"]);
    expect(fs.existsSync(box.path("my scripts/pre-commit/mergeward.sh"))).toBe(true);
  });

  test("a local config that has those hooks is left alone, and the lines are printed", () => {
    const box = project(CONFIG).write({ "lefthook-local.yml": "pre-commit:\n  parallel: true\n" });
    tool(box, "lefthook", "install");
    const lines = succeed(box, "install")
      .match(/(?<=^ {4}).*\n/gm)
      .join("");
    expect(box.read("lefthook-local.yml")).toBe("pre-commit:\n  parallel: true\n");
    box.write({ "lefthook-local.yml": lines.replace("\n", "\n  parallel: true\n") });
    expectGuarded(box);
    expect(succeed(box, "uninstall")).toContain("lefthook-local.yml names mergeward.sh");
    expect(tryCommit(box, { "a.js": block() }).status).toBe(0);
  });
});

describe.each(["pre-commit", "prek"])("%s", (program) => {
  const hook = { id: "theirs", name: "their check", entry: "true", language: "system" };
  const CONFIG = {
    ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: "local", hooks: [hook] }] }),
  };
  const setUp = (box) => tool(box, program, "install", "-t", "pre-commit", "-t", "pre-push");

  test.skipIf(program === "pre-commit" && !hasProgram(program)).each(["before", "after"])(
    "set up %s mergeward, with a hook of the user's as well",
    (order) => {
      const box = project(CONFIG);
      writeScripts(box, { ".git/hooks/pre-commit": "echo own hook" });
      if (order === "before") setUp(box);
      succeed(box, "install");
      setUp(box);
      expectGuarded(box);
      expect(tryCommit(box, { "a.js": "a();\n" }).output).toMatch(/own hook[^]*their check/);
      succeed(box, "uninstall");
      expect(tryCommit(box, { "a.js": block() })).toMatchObject({
        status: 0,
        output: expect.stringMatching(/own hook[^]*their check/),
      });
    },
  );
});

describe("a folder of hooks that is not the Git directory's", () => {
  test.each([
    ["global", (box, folder) => box.git("config", "--global", "core.hooksPath", folder)],
    [
      "behind a symlink",
      (box, folder) => {
        fs.rmSync(box.path(".git/hooks"), { recursive: true });
        fs.symlinkSync(folder, box.path(".git/hooks"));
      },
    ],
  ])("%s: nothing is written there, and the printed lines work", (_, point) => {
    const box = project({ "a.js": "" });
    const folder = scratch();
    point(box, folder);
    const output = succeed(box, "install", "--shared");
    expect(fs.readdirSync(folder)).toEqual([]);
    addPrintedLines(box, output);
    expectGuarded(box);
  });

  test("hook files that are switched off stay so", () => {
    const box = repository();
    box.git("config", "core.hooksPath", "/dev/null");
    expect(succeed(box, "install")).toContain("No hook runs, because core.hooksPath is /dev/null");
    expect(box.mergeward(["doctor"]).status).toBe(UNJOINED);
  });
});

test("lint-staged runs scan --fix on what is staged", () => {
  const box = project({ ".lintstagedrc.json": '{ "*": "mergeward scan --fix --" }' });
  writeScripts(box, { ".git/hooks/pre-commit": "lint-staged" });
  expectCommitsGuarded(box);
  expect(tryCommit(box, { "my cli.js": `// MIT\n${HASHBANG}` }).status).toBe(0);
  expect(box.git("show", "HEAD:my cli.js")).toBe(`${HASHBANG}// MIT`);
  expect(tryCommit(box, { "quoted.js": `f(\`\n${block()}\`);\n` }).status).toBe(1);
});
