import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, repository, sandbox, scratch } from "./support/sandbox";
import {
  expectCommitsGuarded,
  expectParserMerges,
  HASHBANG,
  installed,
  snapshot,
  succeed,
  writeScripts,
} from "./support/setup";

const RELEASE = "9be853c";
const IN_PROJECT = ["-c", "safe.directory=*", "-C", PROJECT];

const parsersOf = (box) =>
  fs.readdirSync(box.path(".git/mergeward/dist")).filter((name) => name.endsWith(".node"));

/** Builds the release from this project's history, with today's packages. Returns its command. */
function buildRelease() {
  const box = sandbox();
  const sources = ["hooks", "scripts", "src", "package.json", "tsconfig.json"];
  const archive = join(scratch(), "release.tar");
  box.git(...IN_PROJECT, "archive", "-o", archive, RELEASE, ...sources);
  box.run("tar", ["-xf", archive]);
  fs.symlinkSync(join(PROJECT, "node_modules"), box.path("node_modules"));
  box.write({
    // The type declarations take most of the build, and `install` does not copy them.
    "scripts/types.mjs": "export const writeTypes = () => {};\n",
    // The release's screen needs packages that this project does not have. It is not shown here.
    "src/resolver/terminal/ink-view.tsx": "export function mount() {}\n",
  });
  const built = box.run("node", ["scripts/build.mjs"]);
  expect(built.status, built.output).toBe(0);
  return box.path("dist/cli.js");
}

/** All that is not history. */
function setupOf(box) {
  const entries = Object.entries(snapshot(box.root));
  return Object.fromEntries(
    entries.filter(([path]) => /^\.git(?:attributes|\/(?:hooks|info|mergeward|config))/.test(path)),
  );
}

test(`an install made by ${RELEASE} upgrades, works, and uninstalls to the bytes from before`, ({
  skip,
}) => {
  const hasRelease = sandbox().tryGit(...IN_PROJECT, "cat-file", "-e", RELEASE).status === 0;
  skip(!hasRelease, "This copy lacks the project's history: run git fetch --unshallow.");
  const release = buildRelease();
  const box = repository().write({ ".gitattributes": "*.md merge=union\n", "bin/tool": HASHBANG });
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
  expectParserMerges(box);
  expectCommitsGuarded(box);
  expect(box.read("../ran")).toContain("own hook");
  expect(box.git("mergeward", "doctor")).toContain("Everything works");
  box.git("mergeward", "uninstall");
  expect(setupOf(box)).toEqual(before);
});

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
