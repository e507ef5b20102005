import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { block, CLI, pathWith, repository, sandbox } from "./support/sandbox";

const DISPLACED = "// licence\n#!/usr/bin/env node\ngo();\n";

// One suite for both readers of a repository.
describe.each(["git", "isomorphic-git"])("through %s", (reader) => {
  const scan = (box, ...args) =>
    box.scan(args, reader === "git" ? {} : { env: { PATH: pathWith() } });

  test("takes tracked and untracked files, but not ignored ones", () => {
    const box = repository();
    box.commit({ "a.js": block(), "forced.log": block(), "clean.js": "go();\n" });
    box.write({
      ".gitignore": "dist/\n*.log\n",
      "src/b.md": block(),
      "dist/c.js": DISPLACED,
      "d.log": block(),
    });
    expect(scan(box)).toEqual([
      "a.js:1 conflict-marker",
      "forced.log:1 conflict-marker",
      "src/b.md:1 conflict-marker",
    ]);
    expect(scan(box, "dist", "d.log")).toEqual([
      "d.log:1 conflict-marker",
      "dist/c.js:2 hashbang-displaced",
    ]);
    expect(scan(box.at("src"))).toEqual(["b.md:1 conflict-marker"]);
  });

  test.each(["dist/*", "dist/**", "/dist"])("scans a named folder that %s ignores", (rule) => {
    const box = repository().write({ ".gitignore": `${rule}\n`, "dist/a.js": DISPLACED });
    expect(scan(box, "dist")).toEqual(["dist/a.js:2 hashbang-displaced"]);
  });

  test("skips binaries, symlinks, submodules and deleted files", () => {
    const inner = repository();
    inner.commit({ "a.js": block() });
    const box = repository();
    box.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", inner.root, "sub");
    fs.symlinkSync(inner.path("a.js"), box.path("link.js"));
    fs.symlinkSync(inner.root, box.path("folder"));
    box.write({ "image.png": `\0\0\x01\n${block()}`, "gone.js": block() }).git("add", "-A");
    fs.rmSync(box.path("gone.js"));
    expect(scan(box)).toEqual([]);
    expect(scan(box, "--staged")).toEqual(["gone.js:1 conflict-marker"]);
  });

  test("takes any file name", () => {
    const names = [
      "-rf.js",
      "$(touch x).js",
      ":(top)a.js",
      "[ab]*.js",
      "a b'\".js",
      "new\nline.js",
      "é漢.JS",
    ];
    const box = repository().write(Object.fromEntries(names.map((name) => [name, block()])));
    const expected = names.map((name) => `${name}:1 conflict-marker`).sort();
    expect(scan(box)).toEqual(expected);
    expect(scan(box, "--", ...names)).toEqual(expected);
    box.git("add", "-A");
    expect(scan(box, "--staged")).toEqual(expected);
  });

  test("--staged reads the index, and the whole of each changed file", () => {
    const box = repository();
    box.commit({ "old.js": block(), "touched.js": block() });
    box
      .write({
        "touched.js": `${block()}go();\n`,
        "staged.js": DISPLACED,
        "unstaged.js": "go();\n",
      })
      .git("add", "-A");
    box.write({ "staged.js": "go();\n", "unstaged.js": block() });
    expect(scan(box, "--staged")).toEqual([
      "staged.js:2 hashbang-displaced",
      "touched.js:1 conflict-marker",
    ]);
    expect(scan(box.at("sub"), "--staged", "../staged.js")).toEqual([
      "../staged.js:2 hashbang-displaced",
    ]);
  });

  test("works in a linked worktree", () => {
    const box = repository();
    box.commit({ "old.js": block() });
    box.git("worktree", "add", "-q", "../linked");
    const linked = box.at("../linked").write({ "new.js": block() });
    linked.git("add", "-A");
    expect(scan(linked, "--staged")).toEqual(["new.js:1 conflict-marker"]);
    expect(scan(linked)).toHaveLength(2);
  });

  test("a quoted conflict is an error only in the commit that brings it in", () => {
    const quoted = `const sample = \`\n${block()}\`;\n`;
    const status = () =>
      box.mergeward(["scan", "--staged"], reader === "git" ? {} : { env: { PATH: pathWith() } })
        .status;
    const box = repository().write({ "a.js": quoted });
    box.git("add", "-A");
    expect(status()).toBe(1);
    box.commit();
    box.write({ "a.js": `go();\n${quoted.replace("x(1)", "x(3)")}` }).git("add", "-A");
    expect(status()).toBe(0);
    box.git("mv", "a.js", "b.js");
    expect(status()).toBe(0);
    box.write({ "b.js": quoted + quoted.replace("sample", "other") }).git("add", "-A");
    expect(status()).toBe(1);
  });

  test("honours conflict-marker-size, and sees files that attributes hide from diffs", () => {
    const box = repository().write({
      ".gitattributes": "docs/*.txt conflict-marker-size=12\nhidden.js binary\n",
      "docs/short.txt": block(),
      "docs/long.txt": block("a\n", "b\n", 12),
      "hidden.js": block(),
    });
    const expected = ["docs/long.txt:1 conflict-marker", "hidden.js:1 conflict-marker"];
    expect(scan(box)).toEqual(expected);
    box.git("add", "-A");
    expect(scan(box, "--staged")).toEqual(expected);
  });

  test("finds a bin with no hashbang", () => {
    const manifest = JSON.stringify({
      bin: { a: "./bin/a.js", b: "bin/b.js", c: "dist/c.js", d: "bin/d.sh" },
    });
    const box = repository().write({
      ".gitignore": "dist\n",
      "pkg/package.json": manifest,
      "pkg/bin/a.js": "go();\n",
      "pkg/bin/b.js": "#!/usr/bin/env node\n",
      "pkg/bin/d.sh": "go\n",
      "pkg/dist/c.js": "go();\n",
    });
    expect(scan(box)).toEqual(["pkg/bin/a.js:1 hashbang-missing"]);
    expect(scan(box.at("pkg/bin"))).toEqual(["a.js:1 hashbang-missing"]);
    expect(scan(box, "pkg/dist")).toEqual(["pkg/dist/c.js:1 hashbang-missing"]);
    box.git("add", "-A");
    expect(scan(box, "--staged")).toEqual(["pkg/bin/a.js:1 hashbang-missing"]);
  });

  test.each([
    ["core.autocrlf", (box) => box.git("config", "core.autocrlf", "true")],
    ["an eol attribute", (box) => box.write({ ".gitattributes": "*.js eol=crlf\n" })],
  ])("a CR from %s is no finding, but a stored one is", (_, convert) => {
    const box = repository();
    box.commit({
      "lf.js": "#!/usr/bin/env node\ngo();\n",
      "crlf.js": "#!/usr/bin/env node\r\ngo();\r\n",
    });
    convert(box);
    box.write({ "lf.js": null }).git("checkout", "lf.js");
    expect(box.read("lf.js")).toContain("\r\n");
    expect(scan(box, "--fix", "lf.js")).toEqual([]);
    expect(box.read("lf.js")).toBe("#!/usr/bin/env node\r\ngo();\r\n");
    expect(scan(box)).toEqual(["crlf.js:1 hashbang-crlf"]);
  });

  test("reads a working-tree-encoding that has no BOM", () => {
    const box = repository().write({
      ".gitattributes": "*.js working-tree-encoding=UTF-16LE\n",
      "a.js": Buffer.from(`go();\n${block()}`, "utf16le"),
    });
    box.git("add", "-A");
    expect(scan(box)).toEqual(["a.js:2 conflict-marker"]);
    expect(scan(box, "--staged")).toEqual(["a.js:2 conflict-marker"]);
  });
});

test("takes a name that is not UTF-8", () => {
  const box = repository();
  const file = Buffer.concat([Buffer.from(box.path("caf")), Buffer.of(0xe9), Buffer.from(".js")]);
  fs.writeFileSync(file, DISPLACED);
  expect(box.scan(["--fix"])).toEqual([]);
  expect(fs.readFileSync(file, "utf8")).toMatch(/^#!/);
});

test("works outside a repository, and on another repository", () => {
  const box = sandbox().write({ "a/b.js": block(), "node_modules/c.js": block() });
  expect(box.scan()).toEqual(["a/b.js:1 conflict-marker"]);
  const other = box.at("other").write({ ".gitignore": "x.js\n", "x.js": block(), "y.js": block() });
  other.git("init", "-q");
  expect(box.scan(["other"])).toEqual(["other/y.js:1 conflict-marker"]);
  expect(box.mergeward(["scan", "--staged"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not in a Git repository"),
  });
});

test("exit codes tell errors from warnings, and from a scan that could not run", () => {
  const box = sandbox().write({ "a.js": "#!/usr/bin/env node\r\n" });
  expect(box.mergeward().status).toBe(0);
  expect(box.mergeward(["--strict"]).status).toBe(1);
  expect(box.mergeward(["scan", "nope.js"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/nope\.js: there is no such file/),
  });
});

test("--fix keeps the mode and the other bytes, and then has nothing to do", () => {
  const box = sandbox().write({
    "a.js": Buffer.from("\xef\xbb\xbf// caf\xe9\r\n#!/usr/bin/env node\r\ngo()", "latin1"),
    "b.js": block(),
  });
  fs.chmodSync(box.path("a.js"), 0o750);
  expect(box.scan(["--fix"])).toEqual(["b.js:1 conflict-marker"]);
  expect(box.bytes("a.js").toString("latin1")).toBe("#!/usr/bin/env node\n// caf\xe9\r\ngo()");
  const { mode, ino } = fs.statSync(box.path("a.js"));
  expect(mode & 0o777).toBe(0o750);
  box.scan(["--fix"]);
  expect(fs.statSync(box.path("a.js")).ino).toBe(ino);
  expect(box.read("b.js")).toBe(block());
  expect(fs.readdirSync(box.root)).toEqual(["a.js", "b.js"]);
});

test("--staged --fix mends the work tree and leaves the index to the user", () => {
  const box = repository().write({ "a.js": DISPLACED });
  box.git("add", "-A");
  const done = box.mergeward(["scan", "--staged", "--fix"]);
  expect(done).toMatchObject({ status: 1, stderr: expect.stringContaining("git add") });
  expect(box.read("a.js")).toMatch(/^#!/);
  expect(box.git("show", ":a.js")).toBe(DISPLACED.trim());
});

describe("settings", () => {
  const files = {
    "fixtures/a.js": block(),
    "fixtures/real.js": block(),
    "src/b.snap": block(),
    "c.js": DISPLACED,
  };

  test("ignore files and set levels, with a BOM, comments and trailing commas", () => {
    const settings = `\ufeff{ // why\n"ignore": ["fixtures/", "!fixtures/real.js", "*.snap",], "rules": { "conflict-marker": "warning", "hashbang-displaced": "off" }, }`;
    const box = repository().write({ ...files, ".mergeward.json": settings });
    expect(box.scan()).toEqual(["fixtures/real.js:1 conflict-marker"]);
    expect(box.at("fixtures").mergeward(["scan", "a.js", "real.js"]).status).toBe(0);
  });

  test.each([
    ['{ "ignores": [] }', 'unknown key "ignores". Did you mean "ignore"?'],
    ['{ "rules": { "hashbang-displace": "off" } }', 'Did you mean "hashbang-displaced"?'],
    ['{ "rules": { "hashbang-bom": "warn" } }', "Use one of: off, warning, error"],
    ['{ "ignore": "dist" }', "must be a list of globs"],
    ['{ "auto": true }', "Use one of: off, safe, all"],
    ["[]", "must be an object"],
    ['{\n"auto" "safe" }', ".mergeward.json:2:8: not valid JSON (colon expected)"],
  ])("%j is refused", (settings, cause) => {
    const done = repository().write({ ".mergeward.json": settings }).mergeward();
    expect(done.status).toBe(2);
    expect(done.stderr).toContain(".mergeward.json");
    expect(done.stderr).toContain(cause);
  });
});

test("runs nothing that the repository names", () => {
  const box = repository().write({ ".gitattributes": "* diff=evil\n", "a.js": block() });
  box.git("add", "-A");
  for (const key of ["core.fsmonitor", "diff.evil.textconv", "diff.external"])
    box.git("config", key, "touch ran;:");
  expect([...box.scan(), ...box.scan(["--staged"])]).toHaveLength(2);
  expect(fs.existsSync(box.path("ran"))).toBe(false);
});

test("a closed output pipe is no error", () => {
  const box = sandbox().write({ "a.js": block().repeat(2000) });
  const done = box.run("sh", ["-c", '{ node "$0"; echo "status $?" >&2; } | head -c 1', CLI]);
  expect(done.stderr).toBe("status 1\n");
});
