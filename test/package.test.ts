import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { block, CLI, isolatedEnv, PROJECT, repository, sandbox } from "./support/sandbox";
import { keys, resolvable } from "./support/systems";
import { TOOLS } from "./tools/install.mjs";

// npm keeps the user's registry and cache, but must not learn that it runs inside `npm test`.
const NPM_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      /^(?:npm_config_(?:registry|cache|.*proxy|ca.*)|NODE_EXTRA_CA_CERTS|.*_PROXY)$/i.test(name),
    ),
  ),
  npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), ".npmrc"),
  npm_config_cache: process.env.npm_config_cache ?? join(homedir(), ".npm"),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};
const SLOW = 600_000;

let folder, copy, tarball;

function succeed(box, program, args, env = {}) {
  const done = box.run(program, args, { env: { ...NPM_ENV, ...env } });
  expect(done.status, done.output).toBe(0);
  return done.stdout;
}

// Packing builds, so it is done in a copy: other tests are using this checkout's dist/.
beforeAll(() => {
  folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "mergeward-package-")));
  copy = sandbox(join(folder, "copy"), isolatedEnv(folder));
  const isSource = (path) =>
    !/^\/(?:\.git|node_modules|dist|test)$/.test(path.slice(PROJECT.length));
  fs.cpSync(PROJECT, copy.root, { recursive: true, filter: isSource });
  copy.git("init", "-q");
  copy.commit();
  fs.symlinkSync(join(PROJECT, "node_modules"), copy.path("node_modules"));
  tarball = join(
    folder,
    succeed(copy, "npm", ["pack", "--silent", "--pack-destination", folder])
      .trim()
      .split("\n")
      .at(-1),
  );
});
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

function expectDriverAndHooks(box) {
  const importOf = (names) => ({ "a.js": `import { ${names} } from "x";\n` });
  box
    .write({ ".gitignore": "node_modules\n" })
    .diverge({ base: importOf("a"), ours: importOf("a, b"), theirs: importOf("a, c") });
  box.git("merge", "topic");
  expect(box.read("a.js")).toContain("a, b, c");
  expect(box.write({ "a.js": block() }).tryGit("commit", "-am", "x").stderr).toContain("a.js:1");
}

test("the tarball holds only what runs, and passes publint and Are the Types Wrong", () => {
  const names = succeed(copy, "tar", ["-tf", tarball]).trim().split("\n");
  expect(
    names.filter(
      (name) =>
        !/^package\/(?:dist\/|hooks\/|(?:package|schema)\.json$|README\.md$|LICENSE$)/.test(name),
    ),
  ).toEqual([]);
  succeed(copy, join(TOOLS, "publint"), ["run", tarball, "--strict"]);
  succeed(copy, join(TOOLS, "attw"), [tarball]);
});

/** The README's commands that hold this text, with the copy as the clone of mergeward. */
function recipeWith(text) {
  const blocks = copy.read("README.md").match(/(?<=^```sh\n)[^]*?(?=^```)/gm);
  return blocks.find((one) => one.includes(text)).replaceAll("path/to/mergeward", copy.root);
}

/** The scan's advice mends the hashbang, with no mergeward on PATH. */
function expectAdviceWorks(box, scan) {
  const run = (script) =>
    box.run("sh", ["-c", script], { env: { ...NPM_ENV, npm_config_yes: "true" } });
  box.write({ "cli.js": "// licence\n#!/usr/bin/env node\n" });
  const done = run(scan);
  expect([done.status, done.stdout], done.output).toEqual([
    1,
    expect.stringContaining("cli.js:2:1"),
  ]);
  expect(run(/Run: (.*)/.exec(done.stdout)[1]).status).toBe(0);
  expect(box.read("cli.js")).toMatch(/^#!/);
}

test(
  "the README's one-off scan works as written, and so does its advice",
  () => expectAdviceWorks(sandbox(), recipeWith("npx ")),
  SLOW,
);

test(
  "the README's driver entry works as written, and leaves Git's merge if the command is gone",
  () => {
    const box = repository().diverge(resolvable("a.ts"));
    const prefix = join(folder, "by-hand");
    const env = { npm_config_prefix: prefix, PATH: join(prefix, "bin") + delimiter + box.env.PATH };
    succeed(box, "sh", ["-ec", recipeWith("merge.mergeward.driver")], env);
    expect(box.tryGit("merge", "topic").status).toBe(1);
    expect(box.read("a.ts")).toMatch(/^<{7}[^]*c: 1/m);
    box.git("merge", "--abort");
    expect(box.run("git", ["merge", "topic"], { env }).stderr).toContain(
      "To see it: mergeward review a.ts",
    );
    expect(box.read("a.ts")).toBe(keys("b", "c"));
  },
  SLOW,
);

test("advice works when the command is started as a file", () =>
  expectAdviceWorks(sandbox(), `node "${CLI}" scan`));

test.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+file://${copy.root}`],
])(
  "npx runs a scan from %s, and its advice works",
  (_, source) => expectAdviceWorks(sandbox(), `npx --package "${source()}" mergeward`),
  SLOW,
);

test(
  "a dev dependency gives the library, and sets up driver and hooks that outlive it",
  () => {
    const box = repository().write({
      "package.json": '{ "type": "module", "scripts": { "prepare": "mergeward install" } }',
    });
    succeed(box, "npm", ["install", "--save-dev", tarball]);
    succeed(box, "npm", ["install"]);
    expectAdviceWorks(box, "npx mergeward scan");
    box.write({
      "use.ts":
        'import { mergeTexts } from "mergeward";\nconst text: string = mergeTexts({ base: "", ours: "a", theirs: "" }).content;\n',
      "use.js":
        'import { addBanner } from "mergeward";\nconsole.log(addBanner("go();", "// a"));\n',
    });
    succeed(box, join(PROJECT, "node_modules/.bin/tsc"), [
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "use.ts",
    ]);
    expect(succeed(box, "node", ["use.js"])).toBe("// a\ngo();\n");
    fs.rmSync(box.path("node_modules"), { recursive: true });
    expectDriverAndHooks(box);
  },
  SLOW,
);

test(
  "a global install gives git mergeward",
  () => {
    const box = repository();
    const prefix = join(folder, "global");
    succeed(box, "npm", ["install", "--global", "--prefix", prefix, tarball]);
    succeed(box, "git", ["mergeward", "install"], {
      PATH: join(prefix, "bin") + delimiter + box.env.PATH,
    });
    expectDriverAndHooks(box);
  },
  SLOW,
);
