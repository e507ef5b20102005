import * as fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { repository, sandbox } from "./support/sandbox";
import { divergeAtHeader, expectDriverMerges, HASHBANG, succeed } from "./support/setup";

/** Git's own answer for each path. */
function mergeAttributes(box, paths) {
  const input = paths.map((path) => `${path}\0`).join("");
  const fields = box
    .run("git", ["check-attr", "-z", "--stdin", "merge"], { input })
    .stdout.split("\0");
  return Object.fromEntries(paths.map((path, index) => [path, fields[index * 3 + 2]]));
}

function expectAttributes(box, expected) {
  expect(mergeAttributes(box, Object.keys(expected))).toEqual(expected);
}

test("the driver gets each kind of file in any letter case, but no lockfile of another tool", () => {
  const box = repository();
  succeed(box, "install");
  const ours = [
    "a.js",
    "b/A.JS",
    "a.Mjs",
    "a.cjs",
    "a.jsx",
    "a.d.ts",
    "a.mts",
    "a.CTS",
    "a.tsx",
    "package.json",
    "package-lock.json",
    "b/npm-shrinkwrap.json",
    "pnpm-lock.yaml",
    "yarn.lock",
    "bun.lock",
    "renovate.json5",
    "b/.babelrc",
    ".eslintrc",
    ".github/ci.yml",
    "A.vue",
    "a.svelte",
    "a.astro",
    "CHANGELOG.md",
    "b/History.md",
    ".gitignore",
    "b/.env.local.example",
    "a.md",
    "a.MDX",
    "a.scss",
    "a.ts.snap",
    "de.po",
  ];
  const others = ["packages.lock.json", "ci.lock.yml", "Cargo.lock", "a.txt", ".env", ".hgignore"];
  expectAttributes(box, {
    ...Object.fromEntries(ours.map((path) => [path, "mergeward"])),
    ...Object.fromEntries(others.map((path) => [path, "unspecified"])),
  });
});

test("tracked JS scripts get it by their exact names", () => {
  const scripts = [
    "tool",
    "bin/my tool",
    'bin/"it\'s"',
    "bin/a*",
    "bin/[b]",
    "bin/c\\d",
    "#e",
    "!f",
    "g\nh",
    "é",
  ];
  const box = repository();
  box.commit({
    ...Object.fromEntries(scripts.map((path) => [path, `${HASHBANG}run();\n`])),
    displaced: `// MIT\n${HASHBANG}`,
    "bin/ab": "#!/bin/sh\n",
  });
  box.write({ untracked: HASHBANG });
  succeed(box, "install");
  expectAttributes(box, {
    ...Object.fromEntries([...scripts, "displaced"].map((path) => [path, "mergeward"])),
    ...Object.fromEntries(
      ["bin/ab", "bin/b", "lib/tool", "untracked"].map((path) => [path, "unspecified"]),
    ),
  });
});

test("no merge attribute of the user's is overridden, wherever it is", () => {
  const box = repository();
  box.at(box.env.HOME).write({ ".config/git/attributes": "*.personal.js merge=mine\n" });
  box.commit({
    ".gitattributes": [
      "[attr]generated -diff merge=regenerate",
      "*.md merge=union",
      "*.csv merge=union",
      "yarn.lock merge=binary",
      "big/*.yaml filter=lfs diff=lfs merge=lfs -text",
      "list.js merge=union",
      "*.min.js binary",
      "readable.min.js -binary",
      "future/** -merge",
      "future/notes.txt merge=union",
      "package-lock.json merge=npm",
      '"with space.ts" merge',
      "tool merge=ours",
      "folder/ -merge",
    ].join("\r\n"),
    "a [b]/.gitattributes": "*.ts generated\n/top.js -merge\nlist.js !merge\n",
    "sparse/.gitattributes": "*.js -merge\n",
    "quiet/file": "",
    ".gitignore": "quiet/.gitattributes\n",
    tool: HASHBANG,
  });
  box.write({
    "new/.gitattributes": "*.js merge=union\n",
    "quiet/.gitattributes": "*.js merge=union\n",
    "sparse/.gitattributes": null,
    ".git/info/attributes": "local.js merge=local\n",
  });
  const theirs = [
    "x.personal.js",
    "a.md",
    "CHANGELOG.md",
    "yarn.lock",
    "big/a.yaml",
    "deep/list.js",
    "a.min.js",
    "future/a/b.ts",
    "future/notes.txt",

    "package-lock.json",
    "with space.ts",
    "tool",
    "a [b]/c/d.ts",
    "a [b]/top.js",
    "a [b]/list.js",
    "sparse/a.js",
    "new/a.js",
    "quiet/a.js",
    "local.js",
    "readable.min.js",
  ];
  const before = mergeAttributes(box, theirs);
  succeed(box, "install");
  expect(mergeAttributes(box, theirs)).toEqual(before);
  expectAttributes(box, {
    "a.js": "mergeward",
    "a [b]/c/top.js": "mergeward",
    "folder/a.js": "mergeward",
  });
  // A rule that ours cannot touch stays the user's to change.
  expect(box.read(".git/info/attributes")).not.toContain("*.csv");
});

test("for any rules, install fills in only what the user left open", () => {
  const patterns = [
    "*",
    "*.js",
    "*.txt",
    "a.*",
    "/a.js",
    "d/*",
    "d/**",
    "**/e/*.ts",
    "?.[jt]s",
    "*.json",
  ];
  const words = [
    "merge",
    "-merge",
    "merge=union",
    "binary",
    "text",
    "merge=x binary",
    "binary merge=y",
  ];
  const line = fc.tuple(fc.constantFrom(...patterns), fc.constantFrom(...words));
  const file = fc
    .array(line, { maxLength: 3 })
    .map((lines) => lines.map((parts) => `${parts.join(" ")}\n`).join(""));
  const names = ["a.js", "bb.js", "a.txt", "b.ts", "package-lock.json"];
  const paths = ["", "d/", "d/d/", "d/e/", "e/"].flatMap((folder) =>
    names.map((name) => folder + name),
  );
  const box = repository();
  const property = fc.property(file, file, file, (root, middle, deep) => {
    box.write({ ".gitattributes": root, "d/.gitattributes": middle, "d/e/.gitattributes": deep });
    box.write({ ".git/info/attributes": "" });
    const expected = Object.entries(mergeAttributes(box, paths)).map(([path, value]) => [
      path,
      value === "unspecified" && /\.(?:[jt]s|json)$/.test(path) ? "mergeward" : value,
    ]);
    succeed(box, "install");
    expectAttributes(box, Object.fromEntries(expected));
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test("doctor notices a rule that came later, and install gives way to it", () => {
  const box = repository();
  succeed(box, "install");
  box.write({ "gen/.gitattributes": "*.ts -merge\n" });
  expect(box.mergeward(["doctor"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/fault +attributes/),
  });
  succeed(box, "install");
  expectAttributes(box, { "gen/a.ts": "unset", "a.ts": "mergeward" });
  succeed(box, "doctor");
});

test("install replaces a block that kept lockfiles from the driver", () => {
  const box = repository();
  succeed(box, "install", "--shared");
  for (const file of [".git/info/attributes", ".gitattributes"]) {
    const lines = box.read(file).trimEnd().split("\n");
    const older = ["*.[jJ][sS][oO][nN] merge=mergeward", "package-lock.json !merge"];
    box.write({ [file]: `${[lines[0], ...older, lines.at(-1)].join("\n")}\n` });
  }
  expectAttributes(box, { "package-lock.json": "unspecified" });
  succeed(box, "install");
  expectAttributes(box, { "package-lock.json": "mergeward", ".babelrc": "mergeward" });
});

test("--shared writes .gitattributes below the user's rules in rank, and harms no teammate", () => {
  const origin = divergeAtHeader(repository());
  origin.write({ ".gitattributes": "list.js merge=union\n" });
  succeed(origin, "install", "--shared");
  origin.commit();
  const box = sandbox();
  box.git("clone", "-q", origin.root, ".");
  box.git("branch", "topic", "origin/topic");
  expectAttributes(box, { "a.js": "mergeward", "list.js": "union" });
  expect(box.tryGit("merge", "topic").output).toContain("CONFLICT");
  box.git("merge", "--abort");
  succeed(box, "install");
  expectDriverMerges(box);
});

test("an info/attributes that is a symlink stays one", () => {
  const box = repository().write({ "../attributes": "*.md merge=union\n" });
  fs.symlinkSync("../../../attributes", box.path(".git/info/attributes"));
  succeed(box, "install");
  expectAttributes(box, { "a.js": "mergeward", "a.md": "union" });
  succeed(box, "uninstall");
  expect(fs.readlinkSync(box.path(".git/info/attributes"))).toBe("../../../attributes");
  expect(box.read("../attributes")).toBe("*.md merge=union\n");
});

test("install says that merge.default loses files, and its remedy gives them back", () => {
  const box = repository();
  box.git("config", "merge.default", "union");
  expect(box.mergeward(["install"]).stderr).toContain('"*.js merge=union"');
  box.commit({ ".gitattributes": "*.js merge=union\n" });
  succeed(box, "install");
  expectAttributes(box, { "a.js": "union", "a.ts": "mergeward" });
});
