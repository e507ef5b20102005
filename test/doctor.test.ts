import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { CLI, pathWith, repository, sandbox } from "./support/sandbox";
import { HASHBANG, installed, snapshot, succeed, writeScripts } from "./support/setup";

function faultyPieces(box) {
  const { status, stdout } = box.run("node", [CLI, "doctor"]);
  expect(status, stdout).toBe(1);
  return { stdout, pieces: stdout.match(/(?<=^fault +)\S.*/gm) };
}

test("passes a sound install, changes nothing and runs no hook of the user's", () => {
  const box = repository();
  writeScripts(box, { ".git/hooks/pre-commit": "touch ran" });
  succeed(box, "install");
  const before = snapshot(box.root);
  expect(succeed(box, "doctor")).toContain("Everything works");
  expect(snapshot(box.root)).toEqual(before);
});

test("tells a repository without mergeward from no repository", () => {
  const { status, stdout } = repository().mergeward(["doctor"]);
  expect(stdout).toMatch(/not installed.*mergeward install/);
  expect(status).toBe(1);
  expect(sandbox().mergeward(["doctor"]).status).toBe(2);
});

const write = (files) => (box) => box.write(files);

test.each([
  [
    "a deleted parser",
    (box) => box.run("sh", ["-c", "rm .git/mergeward/dist/parser*.node"]),
    ["runtime", "merge driver"],
  ],
  ["an emptied check", write({ ".git/mergeward/hooks/pre-push": "" }), ["runtime", "hooks"]],
  [
    "an emptied bundle",
    write({ ".git/mergeward/dist/cli.js": "" }),
    ["runtime", "Git config", "merge driver", "hooks"],
  ],
  ["a damaged record", write({ ".git/mergeward/install.json": "{" }), ["runtime"]],
  ["a Node.js that is gone", write({ ".git/mergeward/node-path": "/gone/node\n" }), ["Node.js"]],
  ["a deleted shim", write({ ".git/hooks/pre-merge-commit": null }), ["hooks"]],
  [
    "a shim that cannot run",
    (box) => fs.chmodSync(box.path(".git/hooks/pre-commit"), 0o644),
    ["hooks"],
  ],
  ["deleted attributes", write({ ".git/info/attributes": null }), ["attributes"]],
  ["a new script", (box) => box.commit({ "bin/tool": HASHBANG }), ["attributes"]],
  [
    "an unset driver",
    (box) => box.git("config", "--unset", "merge.mergeward.driver"),
    ["Git config", "merge driver"],
  ],
])("finds %s, and its remedy works", (_, damage, expected) => {
  const box = installed();
  damage(box);
  const { stdout, pieces } = faultyPieces(box);
  expect(pieces).toEqual(expected);
  const [, advice] = /Run (.* install)\b/.exec(stdout);
  expect(box.run("sh", ["-c", advice])).toMatchObject({ status: 0 });
  succeed(box, "doctor");
});

test("runs the driver that Git would run", () => {
  const box = installed();
  box.git("config", "merge.mergeward.driver", "true");
  expect(faultyPieces(box).pieces).toEqual(["merge driver"]);
});

test("finds bad settings, and the off switch", () => {
  const box = installed().write({ ".mergeward.json": '{ "ignor": [] }' });
  const { stdout, pieces } = faultyPieces(box);
  expect(stdout).toMatch(/fault +settings\n.*\.mergeward\.json/);
  expect(pieces).toEqual(["settings"]);
  box.write({ ".mergeward.json": null }).git("config", "mergeward.auto", "sfae");
  expect(faultyPieces(box).pieces).toEqual(["settings"]);
  box.git("config", "--unset", "mergeward.auto");
  box.env.MERGEWARD = "0";
  expect(faultyPieces(box).pieces).toEqual(["settings"]);
});

test("finds bad settings under a global install", () => {
  const box = repository().write({ ".mergeward.json": '{ "ignor": [] }' });
  succeed(box, "install", "--global");
  expect(faultyPieces(box).pieces).toEqual(["settings"]);
});

test("needs no sh on PATH, as under PowerShell", () => {
  const env = { PATH: pathWith("git", "node") };
  expect(installed().mergeward(["doctor"], { env }).stdout).toContain("Everything works");
});

describe("another driver's attribute", () => {
  const FILES = { "package-lock.json": "{}", "a.js": "", "a.py": "", "bin/tool": HASHBANG };
  test.each([
    [
      "package-lock.json merge=gone",
      [],
      /merge=gone, on package-lock.json, .* not set up.* by lines/,
    ],
    ["*.py merge=gone", [], /merge=gone, on a.py, .* not set up/],
    ["*.js merge=half", ["merge.half.name", "x"], /merge=half, on a.js, .* a merge there fails/],
    ["*.js merge=Other", ["merge.Other.driver", "true"], /merge=Other takes a.js from mergeward/],
    ["bin/* merge=union", [], /merge=union takes bin\/tool from/],
    ["*.vue merge=union", [], /merge=union takes \*.vue from/],
    ["*.py merge=union", [], /^(?![^]*merge=union)/],
  ])("%s is told by install and doctor, if it matters", (line, setting, expected) => {
    const box = repository();
    box.commit({ ...FILES, ".gitattributes": `${line}\n` });
    if (setting.length > 0) box.git("config", ...setting);
    for (const command of ["install", "doctor"]) expect(succeed(box, command)).toMatch(expected);
  });

  test("is told for a global install too", () => {
    const box = repository();
    sandbox(box.env.HOME).write({ ".config/git/attributes": "* merge=gone\n" });
    expect(succeed(box.at(".."), "install", "--global")).toMatch(/merge=gone, on \*.js, /);
    box.commit({ "a.js": "", ".gitattributes": "a.js merge=union\n" });
    expect(succeed(box, "doctor")).toMatch(/merge=gone[^]*merge=union takes a.js/);
  });
});

test("a damaged runtime does not vouch for itself", () => {
  const box = installed().write({ ".git/mergeward/hooks/pre-commit": "" });
  const { status, stderr } = box.tryGit("mergeward", "install");
  expect(stderr).toContain("cannot mend itself");
  expect(status).toBe(2);
});

test("finds a hook that ends before it gets to the check", () => {
  const box = installed();
  const shim = box.read(".git/hooks/pre-commit");
  box.write({ ".git/hooks/pre-commit": shim.replace("\n", "\nexec npm test\n") });
  expect(faultyPieces(box).stdout).toContain("pre-commit ends before mergeward's lines");
});

test("advises no install for a typo in the settings that stops a driver entry of the user's", () => {
  const box = repository().write({ ".mergeward.json": '{ "auot": "all" }' });
  box.mergeward(["install"]);
  box.git("config", "merge.mergeward.driver", `node "${CLI}" merge %O %A %B %L %P`);
  expect(box.mergeward(["doctor"]).stdout).toMatch(/merge driver\n.*settings are mended\.\nok/);
});
