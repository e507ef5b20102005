import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { PROJECT, repository, sandbox, scratch } from "./support/sandbox";
import {
  expectCommitsGuarded,
  expectParserMerges,
  GITS,
  HASHBANG,
  installed,
  setupOf,
  snapshot,
  succeed,
  tryCommit,
  withGit,
  writeScripts,
} from "./support/setup";

const IN_PROJECT = ["-c", "safe.directory=*", "-C", PROJECT];

const parsersOf = (box) =>
  fs.readdirSync(box.path(".git/mergeward/dist")).filter((name) => name.endsWith(".node"));

/** Builds a release, once, from this project's history, with today's packages. Returns its command. */
function buildRelease(commit) {
  const box = sandbox(join(inject("sharedFolder"), `release-${commit}`));
  if (fs.existsSync(box.path("dist/cli.js"))) return box.path("dist/cli.js");
  const sources = ["hooks", "scripts", "src", "package.json", "tsconfig.json"];
  const archive = join(scratch(), "release.tar");
  box.git(...IN_PROJECT, "archive", "-o", archive, commit, ...sources);
  box.run("tar", ["-xf", archive]);
  fs.symlinkSync(join(PROJECT, "node_modules"), box.path("node_modules"));
  box.write({
    // The type declarations take most of the build, and `install` does not copy them.
    "scripts/types.mjs": "export const writeTypes = () => {};\n",
    // The first release's screen needs packages that this project does not have. It is not shown here.
    "src/resolver/terminal/ink-view.tsx": "export function mount() {}\n",
  });
  const built = box.run("node", ["scripts/build.mjs"]);
  expect(built.status, built.output).toBe(0);
  return box.path("dist/cli.js");
}

describe.each(["9be853c", "18c79e7"])("an install made by %s", (commit) => {
  describe.each(GITS)("with a Git %s", (_, git) => {
    test.for([
      ["upgrades, works, and uninstalls to the bytes from before", expectUpgrade],
      ["is mended where a client has wrapped its hook", expectMendsWrappedHook],
      // The first release had no global install.
      ...(commit === "9be853c" ? [] : [["upgrades and uninstalls globally", expectGlobalUpgrade]]),
    ])("%s", ([, check], { skip }) => {
      const hasRelease = sandbox().tryGit(...IN_PROJECT, "cat-file", "-e", commit).status === 0;
      skip(!hasRelease, "This copy lacks the project's history: run git fetch --unshallow.");
      check(withGit(repository(), git), buildRelease(commit));
    });
  });
});

function expectUpgrade(box, release) {
  box.write({ ".gitattributes": "*.md merge=union\n", "bin/tool": HASHBANG });
  writeScripts(box, { ".git/hooks/pre-commit": "echo own hook >>../ran" });
  box.commit();
  const before = setupOf(box);
  const installRelease = () =>
    expect(box.run("node", [release, "install", "--shared"]).status).toBe(0);

  installRelease();
  succeed(box, "uninstall");
  expect(setupOf(box)).toEqual(before);

  installRelease();
  expect(box.mergeward(["doctor"]).status).toBe(1);
  succeed(box, "install");
  expect(parsersOf(box)).toEqual([expect.stringContaining(process.platform)]);
  expect(box.git("check-attr", "merge", "a.css", "a.md")).toBe(
    "a.css: merge: mergeward\na.md: merge: union",
  );
  expectParserMerges(box);
  expectCommitsGuarded(box);
  expect(box.read("../ran")).toContain("own hook");
  expect(box.git("mergeward", "doctor")).toContain("Everything works");
  // It would leave the hooks in the config, with no runtime to call.
  expect(box.run("node", [release, "uninstall"]).stderr).toContain("newer than this one");
  box.git("mergeward", "uninstall");
  expect(setupOf(box)).toEqual(before);
}

/** The release leaves two shims and a wrapper that call each other without end. */
function expectMendsWrappedHook(box, release) {
  writeScripts(box, { ".git/hooks/pre-commit": "echo own" });
  box.run("node", [release, "install"]);
  fs.renameSync(box.path(".git/hooks/pre-commit"), box.path(".git/hooks/pre-commit-user"));
  writeScripts(box, { ".git/hooks/pre-commit": 'echo client; "${0%/*}/pre-commit-user"' });
  box.run("node", [release, "install"]);
  expect(box.mergeward(["doctor"]).stdout).toContain("pre-commit-user");
  succeed(box, "install");
  expect(tryCommit(box, { "a.js": "" })).toMatchObject({ status: 0, stderr: "client\nown\n" });
  expectCommitsGuarded(box);
}

function expectGlobalUpgrade(box, release) {
  for (const upgrade of [false, true]) {
    expect(box.run("node", [release, "install", "--global"]).status).toBe(0);
    if (upgrade) {
      succeed(box, "install", "--global");
      expectParserMerges(box);
      succeed(box, "doctor");
    }
    succeed(box, "uninstall", "--global");
    expect(snapshot(box.env.HOME)).toEqual({});
  }
}

test("install keeps the parser and the Node.js of another machine, but no parser of another version", () => {
  const box = installed();
  const [own] = parsersOf(box);
  const other = own.replace(process.platform, "other");
  const record = JSON.parse(box.read(".git/mergeward/install.json"));
  // The release gave its copy no platform.
  for (const name of [other, "parser.node", "parser-0.0.1.other-x64.node"]) {
    box.write({ [`.git/mergeward/dist/${name}`]: name });
    record.files[`dist/${name}`] = createHash("sha256").update(name).digest("hex");
  }
  box.write({
    ".git/mergeward/install.json": JSON.stringify(record),
    ".git/mergeward/node-path": "/other/machine/node\n",
  });
  succeed(box, "install");
  const kept = [own, other, "parser-0.163.0.node"].sort();
  expect(parsersOf(box)).toEqual(kept);
  expect(box.read(".git/mergeward/node-path")).toBe(`${process.execPath}\n/other/machine/node\n`);

  const env = { NODE_OPTIONS: "--no-addons" };
  expect(box.run("git", ["mergeward", "install"], { env }).stdout).toContain("nothing was changed");
  expectParserMerges(box);
});

test("install fetches nothing in a sparse partial clone, and keeps the team's line for a script", () => {
  const server = repository();
  server.git("config", "uploadpack.allowFilter", "true");
  server.commit({ "out/tool": HASHBANG, "out/.gitattributes": "*.js -merge\n" });
  succeed(server, "install", "--shared");
  server.commit();
  server.git("clone", "-q", "--sparse", "--filter=blob:none", `file://${server.root}`, "../clone");
  const box = server.at("../clone");
  fs.rmSync(server.root, { recursive: true });
  succeed(box, "install", "--shared");
  expect(box.git("status", "--porcelain")).toBe("");
});
