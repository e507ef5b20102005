import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { installed as emptyInstall } from "./installed";
import { block, PROJECT, sandbox, scratch } from "./sandbox";

export const HASHBANG = "#!/usr/bin/env node\n";

export function hasProgram(name) {
  return spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;
}

const hasConfigHooks = (folder) => {
  const { stdout } = spawnSync(join(folder, "git"), ["version"], { encoding: "utf8" });
  return /\d[\d.]+/.exec(stdout)?.[0].localeCompare("2.54", "en", { numeric: true }) >= 0;
};
const GIT_FOLDERS = [
  ...process.env.PATH.split(delimiter),
  process.env.MERGEWARD_TEST_NEW_GIT,
].filter(
  (folder) => folder && ["git", "git.exe"].some((name) => fs.existsSync(join(folder, name))),
);

/** The folders of a Git that runs hooks from its config, and of one that does not, where there are such. */
export const NEW_GIT = GIT_FOLDERS.find(hasConfigHooks);
export const OLD_GIT = GIT_FOLDERS.find((folder) => !hasConfigHooks(folder));
export const IS_NEW_GIT = GIT_FOLDERS[0] === NEW_GIT;
/** For `describe.each`. */
export const GITS = Object.entries({ "before 2.54": OLD_GIT, "from 2.54": NEW_GIT }).filter(
  ([, folder]) => folder,
);

/** The same folder, with the Git of `folder` first on PATH. */
export function withGit(box, folder) {
  return sandbox(box.root, { ...box.env, PATH: `${folder}${delimiter}${box.env.PATH}` });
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

/** What install and uninstall touch. */
export function setupOf(box) {
  const entries = Object.entries(snapshot(box.root));
  return Object.fromEntries(
    entries.filter(([path]) => /^\.git(?:attributes|\/(?:hooks|info|mergeward|config))/.test(path)),
  );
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

let mendings = 0;

/** Markers are refused, and their mended form is committed. */
export function expectCommitsGuarded(box) {
  const refused = tryCommit(box, { "guarded.js": block() });
  expect(refused.output.match(/guarded\.js:1/g), refused.output).toHaveLength(1);
  expect(refused.status).not.toBe(0);
  const { status, output } = tryCommit(box, { "guarded.js": `x(${mendings++});\n` });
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
  expect(output.match(/pushed\.js:1/g), output).toHaveLength(1);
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
