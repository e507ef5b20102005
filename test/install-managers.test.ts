/** The recipes for package.json, with real package managers that know no registry. */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pathWith, PROJECT, repository, sandbox, scratch, SHELL_TOOLS } from "./support/sandbox";
import { expectCommitsGuarded, expectParserMerges } from "./support/setup";
import { managerEnvironment, MANAGERS } from "./tools/managers.mjs";

const RECIPES = fs.readFileSync(join(PROJECT, "docs/recipes.md"), "utf8");
const recipeFor = (script) =>
  JSON.parse(new RegExp(`^{ "scripts": { "${script}".*`, "m").exec(RECIPES)[0]);

let folder, tarball;

/** Packs parts of a package, with its dependencies replaced. Returns how to depend on it. */
function pack(source, parts, dependencies = {}) {
  const manifest = JSON.parse(fs.readFileSync(join(source, "package.json"), "utf8"));
  const stage = fs.mkdtempSync(join(folder, "pack-"));
  for (const part of parts)
    fs.cpSync(join(source, part), join(stage, "package", part), { recursive: true });
  const alone = {
    scripts: {},
    devDependencies: {},
    optionalDependencies: {},
    peerDependencies: {},
  };
  fs.mkdirSync(join(stage, "package"), { recursive: true });
  fs.writeFileSync(
    join(stage, "package/package.json"),
    JSON.stringify({ ...manifest, ...alone, dependencies }),
  );
  execFileSync("sh", ["-c", 'tar -cf - package | gzip -1 >"$0.tgz"', stage], { cwd: stage });
  return `file:${stage}.tgz`;
}

// Only the parser is loaded from outside dist/, so the package needs no other dependency to run.
beforeAll(() => {
  folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "mergeward-packs-")));
  const modules = join(PROJECT, "node_modules");
  const bindings = fs.readdirSync(join(modules, "@oxc-parser")).map((name) => {
    const source = join(modules, "@oxc-parser", name);
    return [`@oxc-parser/${name}`, pack(source, fs.readdirSync(source))];
  });
  const parser = pack(join(modules, "oxc-parser"), [], Object.fromEntries(bindings));
  tarball = pack(PROJECT, ["dist", "hooks"], { "oxc-parser": parser });
});
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

function project(id, script, files = {}) {
  const manifest = { name: "app", ...recipeFor(script), devDependencies: { mergeward: tarball } };
  const box = repository().write({
    "package.json": JSON.stringify(manifest),
    ".gitignore": "node_modules\n.yarn\n.pnp.*\n",
    ...files,
  });
  const env = managerEnvironment(id, scratch());
  const manager = (args, more = {}) => {
    const [program, ...words] = MANAGERS[id].command();
    const done = box.run(program, [...words, ...args], { env: { ...env, ...more } });
    expect(done.status, done.output).toBe(0);
    return done.output;
  };
  return { box, manager };
}

test.each([
  ["yarn4", "postinstall", { "yarn.lock": "" }],
  ["bun", "prepare", { "bunfig.toml": "[run]\nbun = true\n" }],
])("%s sets up the driver, with its parser, and the hooks", (id, script, files) => {
  const { box, manager } = project(id, script, files);
  manager(["install"]);
  expect(fs.existsSync(box.path("node_modules"))).toBe(id === "bun");
  expectParserMerges(box);
  expectCommitsGuarded(box);
  expect(manager(["run", "mergeward", "install"])).toContain("nothing was changed");
  expect(manager(["run", "mergeward", "scan"])).toContain("No problems");
});

test("Bun runs the runtime where there is no Node.js", () => {
  const box = repository();
  const bare = sandbox(box.root, { ...box.env, PATH: pathWith(...SHELL_TOOLS) });
  const [bun] = MANAGERS.bun.command();
  expect(bare.run(bun, [join(PROJECT, "dist/cli.js"), "install"])).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(dirname(box.read(".git/mergeward/node-path"))).toBe(dirname(fs.realpathSync(bun)));
  expectParserMerges(bare);
  expect(bare.git("mergeward", "doctor")).toContain("Everything works");
});

test("the recipe does not fail an install without dev dependencies", () => {
  const { box, manager } = project("npm", "prepare");
  manager(["install", "--package-lock-only", "--ignore-scripts"]);
  manager(["ci", "--omit=dev"]);
  expect(fs.existsSync(box.path(".git/mergeward"))).toBe(false);
});

test("a package script does nothing in a checkout that another user owns, and succeeds", () => {
  const box = repository();
  const expectSkipped = (env) => {
    const done = box.mergeward(["install"], { env: { npm_lifecycle_event: "prepare", ...env } });
    expect(done).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^mergeward was not set up.*\n$/),
    });
    expect(fs.existsSync(box.path(".git/mergeward"))).toBe(false);
  };
  expectSkipped({ GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" });
  // An image may trust every folder. Only root can give one away.
  if (process.getuid() !== 0) return;
  box.git("config", "--global", "safe.directory", "*");
  box.run("chown", ["-R", "12345", "."]);
  expectSkipped({});
});
