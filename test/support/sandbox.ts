import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const PROJECT = resolve(import.meta.dirname, "../..");
export const CLI = join(PROJECT, "dist/cli.js");

/** A conflict block, built here so that no test file holds marker lines. */
export function block(ours = "x(1);\n", theirs = "x(2);\n", size = 7) {
  return `${"<".repeat(size)} HEAD\n${ours}${"=".repeat(size)}\n${theirs}${">".repeat(size)} topic\n`;
}

/** A folder that is deleted when the test ends. */
export function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "mergeward-test-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An environment that shuts out the user's Git config and whatever runs the tests. */
export function isolatedEnv(home) {
  const { SystemRoot, ComSpec, PATHEXT, TEMP } = process.env;
  return {
    // Windows starts few programs without these.
    ...(SystemRoot && { SystemRoot, ComSpec, PATHEXT, TEMP, USERPROFILE: home }),
    // The order is kept, so that the tests run with whichever Git comes first on PATH.
    PATH: `${process.env.PATH}${delimiter}${dirname(process.execPath)}`,
    HOME: home,
    LANG: "C.UTF-8",
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_AUTHOR_NAME: "Test",
    GIT_AUTHOR_EMAIL: "test@example.com",
    GIT_COMMITTER_NAME: "Test",
    GIT_COMMITTER_EMAIL: "test@example.com",
    GIT_EDITOR: "true",
    // Or each commit and merge would start one more Git, to see whether it is time to repack.
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: "maintenance.auto",
    GIT_CONFIG_VALUE_0: "false",
  };
}

/** A PATH that holds these programs and no others. */
export function pathWith(...programs) {
  const bin = scratch();
  for (const name of programs) {
    const found =
      name === "node" ? process.execPath : execFileSync("sh", ["-c", `command -v ${name}`]);
    fs.symlinkSync(found.toString().trim(), join(bin, name));
  }
  return bin;
}

/** What the sh files call, Node.js aside. */
export const SHELL_TOOLS =
  "sh git awk cat cp cut env grep mkdir mkfifo mktemp mv ps rm sed sleep tr xargs".split(" ");

/** A folder to run commands in. Options are those of `spawnSync`; `env` adds to the environment. */
export function sandbox(root = join(scratch(), "work"), env = isolatedEnv(scratch())) {
  fs.mkdirSync(root, { recursive: true });
  const commitAll = (files = {}, message) => {
    box.write(files).git("add", "-A");
    box.git("-c", "core.hooksPath=/dev/null", "commit", "-q", "--allow-empty", "-m", message);
  };
  const box = {
    root,
    env,
    path: (name) => join(root, name),
    /** The same environment, in another folder. */
    at: (folder) => sandbox(resolve(root, folder), env),
    run(program, args = [], options = {}) {
      const done = spawnSync(program, args, {
        cwd: root,
        encoding: "utf8",
        maxBuffer: Infinity,
        ...options,
        env: { ...env, ...options.env },
      });
      return { ...done, output: `${done.stdout}${done.stderr}` };
    },
    /** Its advice reads as if the command were on PATH. */
    mergeward: (args = [], options = {}) =>
      box.run(process.execPath, [CLI, ...args], {
        ...options,
        env: { MERGEWARD_COMMAND: "mergeward", ...options.env },
      }),
    tryGit: (...args) => box.run("git", args),
    /** Throws if Git fails. */
    git(...args) {
      const done = box.tryGit(...args);
      if (done.status !== 0) throw new Error(`git ${args.join(" ")}: ${done.output}`);
      return done.stdout.trim();
    },
    read: (name) => fs.readFileSync(box.path(name), "utf8"),
    bytes: (name) => fs.readFileSync(box.path(name)),
    /** Takes contents by name; `null` deletes the file. */
    write(files) {
      for (const [name, content] of Object.entries(files)) {
        fs.mkdirSync(dirname(box.path(name)), { recursive: true });
        if (content === null) fs.rmSync(box.path(name));
        else fs.writeFileSync(box.path(name), content);
      }
      return box;
    },
    /** Commits everything, past the hooks, and returns the commit's id. */
    commit(files = {}, message = "change") {
      commitAll(files, message);
      return box.git("rev-parse", "HEAD");
    },
    /** Commits `base`, then `theirs` on the branch topic, then `ours` on main. */
    diverge({ base, ours, theirs }) {
      commitAll(base, "base");
      box.git("checkout", "-q", "-b", "topic");
      commitAll(theirs, "their change");
      box.git("checkout", "-q", "main");
      commitAll(ours, "our change");
      return box;
    },
    /** The findings of a scan, as "path:line rule". */
    scan(args = [], options = {}) {
      const done = box.mergeward(["scan", "--format", "json", ...args], options);
      if (done.status > 1) throw new Error(done.output);
      return JSON.parse(done.stdout).findings.map(
        ({ path, line, rule }) => `${path}:${line} ${rule}`,
      );
    },
  };
  return box;
}

/** A new repository on the branch main. The flags go to `git init`. */
export function repository(...flags) {
  const box = sandbox();
  box.git("init", "-q", "-b", "main", ...flags);
  return box;
}
