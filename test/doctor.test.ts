import * as fs from "node:fs";
import { expect, test } from "vitest";
import { repository, sandbox } from "./support/sandbox";
import { HASHBANG, installed, snapshot, succeed, writeScripts } from "./support/setup";

function faultyPieces(box) {
  const { status, stdout } = box.mergeward(["doctor"]);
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
  expect(stdout).toContain("mergeward install");
  succeed(box, "install");
  succeed(box, "doctor");
});

test("runs the driver that Git would run", () => {
  const box = installed();
  box.git("config", "merge.mergeward.driver", "true");
  expect(faultyPieces(box).pieces).toEqual(["merge driver"]);
});

test("finds bad settings, and the off switch", () => {
  const box = installed().write({ ".mergeward.json": '{ "ignor": [] }' });
  expect(faultyPieces(box).stdout).toMatch(/fault +settings\n.*\.mergeward\.json/);
  box.write({ ".mergeward.json": null }).env.MERGEWARD = "0";
  expect(faultyPieces(box).pieces).toEqual(["settings"]);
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
