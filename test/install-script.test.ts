import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { block, pathWith, PROJECT, repository, sandbox } from "./support/sandbox";
import {
  copyOfProject,
  expectCommitsGuarded,
  hasProgram,
  SOURCES,
  writeScripts,
} from "./support/setup";

const SHELL = hasProgram("dash") ? "dash" : "sh";

/** A copy with nothing built, so that no test rebuilds the dist/ that the others are running. */
function clone({ dependencies = true } = {}) {
  return join(copyOfProject([...SOURCES, "install.sh"], { dependencies }), "install.sh");
}

/** Puts sh scripts on PATH, in front of the programs of those names. */
function withPrograms(scripts) {
  const bin = sandbox();
  writeScripts(bin, scripts);
  return { env: { PATH: `${bin.root}${delimiter}${bin.env.PATH}` } };
}

test("builds once, installs and scans; findings are no failure", () => {
  const script = clone();
  const box = repository();
  box.commit({ "old.js": block(), "sub dir/a.js": "" });
  const first = box.at("..").run(SHELL, [script, "work/sub dir"]);
  expect(first.output).toMatch(/Building[^]*old\.js:1/);
  expect(first.status).toBe(0);
  expectCommitsGuarded(box);

  fs.symlinkSync(script, box.path("../link"));
  const second = box.run(SHELL, ["../link", "--shared"]);
  expect(second.output).not.toContain("Building");
  expect(box.read(".gitattributes")).toContain("merge=mergeward");

  const server = repository("--bare");
  fs.appendFileSync(join(script, "../src/failure.ts"), "\n");
  expect(server.run(SHELL, [script])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Building[^]*pre-receive/),
  });
});

test("fetches missing dependencies without their scripts, and stops if that fails", () => {
  const box = repository();
  const options = withPrograms({ npm: 'echo "npm $*"; exit 1' });
  const { status, output } = box.run(SHELL, [clone({ dependencies: false })], options);
  expect(output).toMatch(/npm ci --ignore-scripts[^]*npm ci failed/);
  expect(status).toBe(2);
  expect(fs.existsSync(box.path(".git/mergeward"))).toBe(false);
});

test.each([
  [
    "a Node.js that the parser does not support",
    [],
    () => withPrograms({ node: "echo v22.11.0" }),
    "22.12 or later",
  ],
  ["an old Node.js", [], () => withPrograms({ node: "echo v20.18.3" }), "Install Node.js 20.19"],
  ["an old Git", [], () => withPrograms({ git: "echo git version 2.9.5" }), "Install Git 2.34"],
  ["no Node.js", [], () => ({ env: { PATH: pathWith(SHELL, "git") } }), "node is not on PATH"],
  ["no Git", [], () => ({ env: { PATH: pathWith(SHELL, "node") } }), "git is not on PATH"],
  ["no repository", [], () => ({}), "git init"],
  ["a missing folder", ["--", "-gone"], () => ({}), "there is no folder ./-gone"],
  ["an unknown flag", ["--shard"], () => ({}), "unknown flag --shard"],
  ["two repositories", ["a", "b"], () => ({}), "name one repository"],
])("explains %s", (_, args, options, message) => {
  const { status, stderr } = sandbox().run(
    SHELL,
    [join(PROJECT, "install.sh"), ...args],
    options(),
  );
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});
