import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { installed as emptyInstall } from "./installed";
import { block, PROJECT, scratch } from "./sandbox";

export const HASHBANG = "#!/usr/bin/env node\n";

export function hasProgram(name) {
  return spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;
}

/** Runs a command of mergeward that must succeed, and returns all that it printed. */
export function succeed(box, ...args) {
  const { status, output } = box.mergeward(args);
  expect(status, output).toBe(0);
  return output;
}

export function installed() {
  const box = emptyInstall();
  box.commit({ "readme.txt": "hello\n" });
  return box;
}

/** Writes executable sh scripts, given their bodies by name. */
export function writeScripts(box, scripts) {
  for (const [name, body] of Object.entries(scripts)) {
    box.write({ [name]: body.startsWith("#!") ? body : `#!/bin/sh\n${body}\n` });
    fs.chmodSync(box.path(name), 0o755);
  }
}

/** Every path below a folder, with its mode and its content or target. */
export function snapshot(folder) {
  const describe = (path) => {
    const entry = fs.lstatSync(path);
    if (entry.isSymbolicLink()) return `-> ${fs.readlinkSync(path)}`;
    const content = entry.isFile() ? fs.readFileSync(path) : "";
    return `${entry.mode.toString(8)} ${createHash("sha1").update(content).digest("hex")}`;
  };
  const names = fs.readdirSync(folder, { recursive: true });
  return Object.fromEntries(names.map((name) => [name, describe(join(folder, name))]));
}

/** Sides that Git conflicts on, and the driver merges. */
export function divergeAtHeader(box, name = "cli.js") {
  return box.diverge({
    base: { [name]: "run();\n" },
    ours: { [name]: "// MIT\nrun();\n" },
    theirs: { [name]: `${HASHBANG}run();\n` },
  });
}

export function expectDriverMerges(box, name = "cli.js") {
  const { status, output } = box.tryGit("merge", "--no-edit", "topic");
  expect(status, output).toBe(0);
  expect(box.read(name)).toBe(`${HASHBANG}// MIT\nrun();\n`);
}

/** Makes and merges sides that only a merge by syntax can combine. */
export function expectParserMerges(box) {
  const file = (a, b) => ({ "parsed.js": `const a = ${a};\nconst b = ${b};\n` });
  box.diverge({ base: file(1, 1), ours: file(2, 1), theirs: file(1, 2) });
  const { status, output } = box.tryGit("merge", "--no-edit", "topic");
  expect(status, output).toBe(0);
  expect(box.read("parsed.js")).toBe(file(2, 2)["parsed.js"]);
}

/** Commits through the hooks. */
export function tryCommit(box, files) {
  box.write(files).git("add", "--", ...Object.keys(files));
  return box.tryGit("commit", "-m", "change");
}

/** Markers are refused, and their mended form is committed. */
export function expectCommitsGuarded(box) {
  const refused = tryCommit(box, { "guarded.js": block() });
  expect(refused.output).toContain("guarded.js:1");
  expect(refused.status).not.toBe(0);
  const { status, output } = tryCommit(box, { "guarded.js": `x("${box.git("write-tree")}");\n` });
  expect(status, output).toBe(0);
}

/** Gives the repository a new, bare `origin`, and returns that. */
export function addRemote(box) {
  const remote = box.at(join(scratch(), "remote it's.git"));
  remote.git("init", "-q", "--bare", "-b", "main");
  box.git("remote", "add", "origin", remote.root);
  return remote;
}

/** A clean branch is pushed, and one with markers is refused although it is not checked out. */
export function expectPushesGuarded(box) {
  box.git("push", "-q", "-u", "origin", "main");
  box.git("checkout", "-q", "-b", "marked");
  box.write({ "pushed.js": block() }).git("add", "pushed.js");
  box.git("-c", "core.hooksPath=/dev/null", "commit", "-qm", "markers");
  box.git("checkout", "-q", "main");
  const { status, output } = box.tryGit("push", "origin", "marked");
  expect(output).toContain("pushed.js:1");
  expect(status).not.toBe(0);
}

/** A copy of parts of this project, which a test may change or delete. */
export function copyOfProject(parts, { dependencies }) {
  const folder = join(scratch(), "merge ward's");
  for (const part of parts) fs.cpSync(join(PROJECT, part), join(folder, part), { recursive: true });
  if (dependencies) fs.symlinkSync(join(PROJECT, "node_modules"), join(folder, "node_modules"));
  return folder;
}

/** What a build of the package needs. */
export const SOURCES = [
  "hooks",
  "scripts",
  "src",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
  "tsconfig.types.json",
];
