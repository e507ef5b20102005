import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { block, repository, sandbox } from "./support/sandbox";
import {
  divergeAtHeader,
  expectCommitsGuarded,
  expectDriverMerges,
  expectParserMerges,
  snapshot,
  succeed,
  tryCommit,
} from "./support/setup";

test("covers every repository, takes no hooks, and leaves an empty home empty", () => {
  const box = repository();
  const [outside, home] = [box.at("../elsewhere"), box.env.HOME];
  expect(succeed(outside, "install", "--global", "--dry-run")).toContain("merge=mergeward");
  expect(snapshot(home)).toEqual({});
  expect(succeed(outside, "install", "--global")).toContain('run "git mergeward install" in it');
  expect(outside.git("mergeward", "install", "--global")).toContain("nothing was changed");

  expectParserMerges(box);
  expect(box.git("mergeward", "review", "--format", "json")).toContain("parsed.js");
  expect(box.tryGit("config", "core.hooksPath").status).toBe(1);
  expect(tryCommit(box, { "a.js": block() }).status).toBe(0);
  expect(box.git("mergeward", "doctor")).toMatch(/has no hooks[^]*Everything works/);
  expect(box.git("mergeward", "uninstall")).toContain("The global install still merges here");

  outside.git("mergeward", "uninstall", "--global");
  expect(snapshot(home)).toEqual({});
  expect(succeed(outside, "uninstall", "--global")).toContain("not installed globally");
});

test("the user's files come back byte for byte, and their attributes and a repository's win", () => {
  const box = repository();
  const home = sandbox(box.env.HOME, box.env).write({
    ".gitconfig": "[core]\n\tattributesFile = ~/my attributes\n[alias]\n\tco = checkout\n",
    "my attributes": "*.ts merge=union",
  });
  box.write({ ".gitattributes": "vendor/*.js -merge\n" });
  const before = snapshot(home.root);
  const env = { XDG_DATA_HOME: join(home.root, `it's 100%A "data" $HOME`) };
  expect(box.mergeward(["install", "--global"], { env }).status).toBe(0);
  expect(box.git("check-attr", "merge", "a.js", "a.ts", "vendor/a.js").match(/\S+$/gm)).toEqual([
    "mergeward",
    "union",
    "unset",
  ]);
  expectDriverMerges(divergeAtHeader(box));
  succeed(box, "uninstall", "--global");
  expect(snapshot(home.root)).toEqual(before);
});

test("a repository's own install adds the hooks, wins, and outlasts the global one", () => {
  const box = divergeAtHeader(repository());
  succeed(box, "install", "--global");
  box.git("mergeward", "install");
  fs.rmSync(join(box.env.HOME, ".local/share/mergeward/hooks"), { recursive: true });
  expectDriverMerges(box);
  const doctor = box.mergeward(["doctor", "--global"]);
  expect(doctor).toMatchObject({ status: 1, stdout: expect.stringContaining("install --global") });
  box.git("mergeward", "uninstall", "--global");
  expectCommitsGuarded(box);
});

test("a relative core.attributesFile is refused, and one that changes later is still cleaned", () => {
  const box = repository();
  box.git("config", "--global", "core.attributesFile", ".gitattributes");
  expect(box.mergeward(["install", "--global"]).stderr).toContain("give it a full path");
  expect(box.git("status", "--porcelain")).toBe("");
  box.git("config", "--global", "core.attributesFile", "~/first");
  succeed(box, "install", "--global");
  box.git("config", "--global", "core.attributesFile", "~/second");
  succeed(box, "uninstall", "--global");
  expect(fs.readdirSync(box.env.HOME)).toEqual([".gitconfig"]);
});

test("a folder of the user's in the runtime's place is left alone", () => {
  const box = repository();
  const home = sandbox(box.env.HOME, box.env).write({ ".local/share/mergeward/src/a.ts": "" });
  const before = snapshot(home.root);
  expect(box.mergeward(["install", "--global"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is in use"),
  });
  succeed(box, "uninstall", "--global");
  expect(snapshot(home.root)).toEqual(before);
});
