import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, repository } from "./support/sandbox";
import { installed, setupOf, succeed, writeScripts } from "./support/setup";

const INTERRUPT = join(import.meta.dirname, "support/interrupt.cjs");

const SIDES = {
  base: { "a.js": "x(0);\n" },
  ours: { "a.js": "x(1);\n" },
  theirs: { "a.js": "x(2);\n" },
};

function lived() {
  const box = repository().diverge(SIDES);
  writeScripts(box, { ".git/hooks/pre-commit": "echo own hook" });
  return box.write({ ".git/info/attributes": "*.md merge=union\n" });
}

function expectNothingLost(box) {
  expect(box.run(".git/hooks/pre-commit")).toMatchObject({ status: 0, stdout: "own hook\n" });
  expect(box.read(".git/info/attributes")).toContain("*.md merge=union\n");
  expect(box.tryGit("merge", "topic").status).toBe(1);
  expect(box.read("a.js")).toMatch(/^<{7} .*\nx\(1\);\n={7}\nx\(2\);\n>{7} /);
  box.git("merge", "--abort");
}

test.each([
  ["install", "kill"],
  ["install", "full"],
  ["uninstall", "kill"],
])(
  "%s loses nothing at any step (%s), and completes when run again",
  (command, kind) => {
    const model = lived();
    if (command === "uninstall") succeed(model, "install");
    const copy = (name) => {
      model.run("cp", ["-Rp", ".", `../${name}`]);
      const box = model.at(`../${name}`);
      box.git("update-index", "--refresh");
      return box;
    };
    const undisturbed = copy("undisturbed");
    succeed(undisturbed, command);
    for (let step = 1; ; step++) {
      const box = copy(step);
      const env = { FAULT: `${kind} ${step}` };
      const { status, stderr } = box.run("node", ["--require", INTERRUPT, CLI, command], { env });
      if (status === 0) return expect(step).toBeGreaterThan(8);
      if (kind === "full") expect(stderr).toMatch(/^mergeward: Cannot write .*: the disk is full/);
      expectNothingLost(box);
      succeed(box, command);
      expect(setupOf(box)).toEqual(setupOf(undisturbed));
      fs.rmSync(box.root, { recursive: true });
    }
  },
  300_000,
);

test("a write that is cut short puts no partial file in place", () => {
  const box = lived();
  const limited = ['trap "" XFSZ; ulimit -f 100; exec "$@"', "sh", "node", CLI, "install"];
  const { status, stderr } = box.run("sh", ["-c", ...limited]);
  expect(stderr).toMatch(/Cannot write .*parser.*\.node: it would pass the limit/);
  expect(status).toBe(2);
  expect(fs.readdirSync(box.path(".git/mergeward/dist"))).toEqual([]);
  expectNothingLost(box);
});

test("a held config.lock is named and left alone, and a held index.lock does not matter", () => {
  const box = lived().write({ ".git/config.lock": "" });
  const { status, stderr } = box.mergeward(["install"]);
  expect(stderr).toContain("config.lock");
  expect(status).toBe(2);
  expectNothingLost(box);
  box.write({ ".git/config.lock": null, ".git/index.lock": "" });
  succeed(box, "install");
  succeed(box, "doctor");
});

test("installs at the same time give what one gives", async () => {
  const [box, single] = [lived(), lived()];
  succeed(single, "install");
  const options = { cwd: box.root, env: box.env, stdio: "ignore" };
  const runs = [1, 2, 3, 4].map(() => once(spawn("node", [CLI, "install"], options), "exit"));
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual([0, 0, 0, 0]);
  expect(setupOf(box)).toEqual(setupOf(single));
});

test.each([
  ["deleted", (box) => fs.rmSync(box.path(".git/mergeward"), { recursive: true })],
  ["emptied", (box) => box.write({ ".git/mergeward/hooks/merge-driver": "" })],
])("with the driver %s, a merge gives Git's markers in their size", (_, damage) => {
  const box = installed().diverge(SIDES);
  box.commit({ ".gitattributes": "*.js conflict-marker-size=9\n" });
  damage(box);
  const { status, stderr } = box.tryGit("merge", "topic");
  expect(stderr).toMatch(/^mergeward: the runtime is gone.*mergeward install.*\n$/);
  expect(status).toBe(1);
  expect(box.read("a.js")).toMatch(/^<{9} ours\nx\(1\);\n={9}\nx\(2\);\n>{9} theirs\n$/);
});
