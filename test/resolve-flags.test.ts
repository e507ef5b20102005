import { chmodSync, existsSync, readlinkSync, rmSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { block, CLI, pathWith, repository, sandbox } from "./support/sandbox";
import { conflicted, diverged, GAP, twice, TWICE, unmerged } from "./support/terminal";

const resolve = (box, ...args) => box.mergeward(["resolve", ...args]);
const list = (box, ...args) =>
  JSON.parse(resolve(box, "--list", "--format", "json", ...args).stdout).conflicts;
const STYLES = ["merge", "diff3", "zdiff3"];

describe("taking a side", () => {
  test.each(STYLES)("keeps the cleanly merged rest, in %s style", (style) => {
    const box = conflicted({ "a.js": TWICE }, { "merge.conflictStyle": style });
    const done = resolve(box, "--ours");
    expect(done.stdout).toContain("git merge --continue");
    expect(done.status).toBe(0);
    expect(box.read("a.js")).toBe(twice(1, 1, "clean"));
    expect(box.git("show", ":0:a.js")).toBe(twice(1, 1, "clean").trim());
  });

  test("keeps edits made by hand, and the mode", () => {
    const box = conflicted({ "a.js": TWICE });
    box.write({ "a.js": `${box.read("a.js")}byHand();\n` });
    chmodSync(box.path("a.js"), 0o751);
    expect(resolve(box, "--theirs").status).toBe(0);
    expect(box.read("a.js")).toBe(`${twice(2, 2, "clean")}byHand();\n`);
    expect(statSync(box.path("a.js")).mode & 0o777).toBe(0o751);
  });

  test("--no-stage leaves the index alone", () => {
    const box = conflicted({ "a.js": TWICE });
    const done = resolve(box, "--both", "--no-stage");
    expect([done.status, unmerged(box)]).toEqual([0, ["a.js"]]);
    expect(done.stdout).toContain("git add a.js");
    expect(box.read("a.js")).toContain("a(1);\na(2);\n");
    expect(list(box)).toMatchObject([{ kind: "unstaged" }]);
  });

  test("takes the whole repository from a subfolder, or only what is named", () => {
    const box = conflicted({ "a.js": TWICE, "lib/b.js": TWICE, "lib/c.js": TWICE });
    const lib = box.at("lib");
    expect(resolve(lib).stdout).toMatch(/^\.\.\/a\.js:1: [^]*^b\.js:1: /m);
    const done = resolve(lib, "--ours", "b.js");
    expect([done.status, unmerged(box)]).toEqual([0, ["a.js", "lib/c.js"]]);
    expect(done.stdout).not.toContain("--continue");
    resolve(lib, "--ours", ".");
    expect(unmerged(box)).toEqual(["a.js"]);
  });

  test.each([
    ["one side's", ["a();\n", "/* MIT */\na();\n", "#!/usr/bin/env node\na();\n"]],
    [
      "a shared",
      ["a();\n", "#!/usr/bin/env node\n/* MIT */\na();\n", "#!/usr/bin/env node\n\na();\n"],
    ],
  ])("--both keeps %s hashbang first", (_, versions) => {
    const box = conflicted({ "a.js": versions }, { "merge.conflictStyle": "diff3" });
    expect(resolve(box, "--both").status).toBe(0);
    expect(box.read("a.js")).toMatch(/^#!\/usr\/bin\/env node\n\/\* MIT \*\/\n+a\(\);\n$/);
  });

  test.each([
    [
      "two first lines of one function",
      "a.js",
      [..."abc"].map((name) => `function ${name}() {\n  x();\n}\n`),
      /a\.js:\d: Syntax/,
    ],
    [
      "a repeated key",
      "a.json",
      [0, 1, 2].map((n) => `{\n"a": ${n},\n"b": 0\n}\n`),
      /a\.json:3: Duplicate/,
    ],
    [
      "a repeated YAML key",
      "a.yml",
      [0, 1, 2].map((n) => `a: ${n}\nb: 0\n`),
      /a\.yml:2: duplicate key/,
    ],
    [
      "two hashbangs",
      "a.js",
      ["node", "bun", "deno"].map((host) => `#!/bin/${host}\n`),
      /a\.js:2: /,
    ],
    [
      "two hashbangs in sh",
      "a.sh",
      ["sh", "bash", "zsh"].map((host) => `#!/bin/${host}\n`),
      /a\.sh:2: /,
    ],
  ])("--both does not stage %s", (_, name, versions, message) => {
    const box = conflicted({ [name]: versions });
    for (const done of [resolve(box, "--both"), resolve(box, "--both")]) {
      expect(done.stdout).toMatch(message);
      expect([done.status, unmerged(box)]).toEqual([1, [name]]);
    }
  });

  test("two sides at once are refused", () => {
    expect(resolve(sandbox(), "--ours", "--theirs").status).toBe(2);
  });
});

describe("listing", () => {
  test("is what happens without a terminal", () => {
    const box = conflicted({ "a.js": TWICE });
    const before = box.read("a.js");
    const done = resolve(box);
    expect(done.stdout).toMatch(/a\.js:1: [^]*a\.js:11: [^]*2 conflicts in 1 file/);
    expect([done.status, box.read("a.js")]).toEqual([1, before]);
    expect(resolve(repository()).status).toBe(0);
  });

  test.each(STYLES)("gives the sides and the base, in %s style", (style) => {
    const box = conflicted({ "a.js": TWICE }, { "merge.conflictStyle": style });
    box.write({ "a.js": `byHand();\n${box.read("a.js")}` });
    expect(list(box)).toMatchObject([
      { path: "a.js", kind: "text", line: 2, ours: "a(1);\n", base: "a(0);\n", theirs: "a(2);\n" },
      { base: "b(0);\n", labels: { ours: "HEAD", theirs: "topic" } },
    ]);
  });

  test.each([
    ["joined", ["a\nsame\nb\n", "a1\nsame\nb1\n", "a2\nsame\nb2\n"], ["a\nsame\nb\n"]],
    ["trimmed", ["a\n", "new\na1\nend\n", "new\na2\nend\n"], ["a\n"]],
    ["split", ["a\n", `a1\n${GAP}b1\n`, `a2\n${GAP}b2\n`], ["a\n", "a\n"]],
    ["alike", [`a\n${GAP}b\n`, `x\n${GAP}x\n`, `y\n${GAP}y\n`], ["a\n", "b\n"]],
    ["added by both", [undefined, "x\n", "y\n"], [""]],
  ])("finds the base of conflicts that are %s", (_, versions, bases) => {
    expect(list(conflicted({ "a.txt": versions })).map(({ base }) => base)).toEqual(bases);
  });

  test("gives no base for a conflict that was edited, and tells twins apart by their place", () => {
    const box = conflicted({
      "a.js": TWICE,
      "b.txt": [`a\n${GAP}b\n`, `x\n${GAP}x\n`, `y\n${GAP}y\n`],
    });
    box.write({
      "a.js": box.read("a.js").replace("a(1)", "a(3)"),
      "b.txt": box.read("b.txt").replace(block("x\n", "y\n"), "x\n"),
    });
    expect(list(box).map(({ base }) => base)).toEqual([null, "b(0);\n", "b\n"]);
  });
});

describe("--auto", () => {
  const file = (names, value, more = "") =>
    `${names.map((name) => `import ${name} from "${name}";\n`).join("")}${GAP}use(${value});\n${more}`;
  const partly = [file(["a"], 0), file(["a", "b"], 1), file(["a", "c"], 2)];

  test.each(STYLES)("combines what the driver would, in %s style", (style) => {
    const versions = [file(["a"], 0), file(["a", "b"], 0), file(["a", "c"], 2)];
    const box = conflicted(
      { "a.js": versions, "b.js": versions },
      { "merge.conflictStyle": style },
    );
    box.write({ "b.js": `${box.read("b.js")}byHand();\n` });
    expect([resolve(box, "--auto").status, unmerged(box)]).toEqual([0, []]);
    expect(box.read("a.js")).toBe(file(["a", "b", "c"], 2));
    expect(box.read("b.js")).toBe(file(["a", "b", "c"], 2, "byHand();\n"));
  });

  test.each(["", "byHand();\n"])("leaves the rest marked (edit: %j)", (edit) => {
    const box = conflicted({ "a.js": partly });
    box.write({ "a.js": box.read("a.js") + edit });
    expect([resolve(box, "--auto").status, unmerged(box)]).toEqual([1, ["a.js"]]);
    const marked = file(["a", "b", "c"], 1, edit).replace(
      "use(1);\n",
      block("use(1);\n", "use(2);\n"),
    );
    expect(box.read("a.js")).toBe(marked);
    expect(list(box)).toMatchObject([{ base: "use(0);\n" }]);
  });

  test("goes before a side", () => {
    const box = conflicted({ "a.js": partly });
    expect(resolve(box, "--auto", "--theirs").status).toBe(0);
    expect(box.read("a.js")).toBe(file(["a", "b", "c"], 2));
  });

  test("follows the driver's level", () => {
    const box = conflicted({ "a.js": ["a();\n", "a();\nb();\n", "a();\nc();\n"] });
    expect(resolve(box, "--auto").status).toBe(1);
    box.write({ ".mergeward.json": '{ "auto": "all" }' }).git("config", "mergeward.auto", "off");
    expect(resolve(box, "--auto").status).toBe(1);
    box.git("config", "--unset", "mergeward.auto");
    expect(resolve(box, "--auto").status).toBe(0);
    expect(box.read("a.js")).toBe("a();\nb();\nc();\n");
  });

  test.each(STYLES)("does not undo the driver's verdict on a clean merge, in %s style", (style) => {
    const box = diverged(
      { "a.js": [GAP, `const id = 1;\n${GAP}`, `${GAP}const id = 2;\n`] },
      { "merge.conflictStyle": style, "mergeward.auto": "all" },
    );
    box.git("config", "merge.mergeward.driver", `node '${CLI}' merge %O %A %B --path %P`);
    box.write({ ".git/info/attributes": "* merge=mergeward\n" }).tryGit("merge", "topic");
    for (const edit of ["", "byHand();\n"]) {
      const before = edit + box.read("a.js");
      expect(resolve(box.write({ "a.js": before }), "--auto").status).toBe(1);
      expect(box.read("a.js")).toBe(before);
    }
  });

  test("does not drop an import that the other side has begun to use", () => {
    const box = conflicted({
      "a.js": [file(["a", "b"], 0), file(["a"], 0), file(["a", "b", "c"], "b")],
    });
    const before = `${box.read("a.js")}byHand();\n`;
    expect(resolve(box.write({ "a.js": before }), "--auto").status).toBe(1);
    expect(box.read("a.js")).toBe(before);
  });

  test("works from the markers alone, without Git", () => {
    const text = block(`import b from "b";\n${"|".repeat(7)} base\n`, 'import c from "c";\n');
    const box = sandbox().write({ "a.js": `import a from "a";\n${text}` });
    const done = box.mergeward(["resolve", "--auto", "a.js"], { env: { PATH: pathWith("node") } });
    expect(done.status).toBe(0);
    expect(box.read("a.js")).toBe('import a from "a";\nimport b from "b";\nimport c from "c";\n');
  });
});

describe("files as people save them", () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const crlf = (text) => text.replaceAll("\n", "\r\n");
  const FORMS = {
    CRLF: crlf,
    "bare CR": (text) => text.replaceAll("\n", "\r"),
    "a BOM": (text) => `\ufeff${text}`,
    "UTF-16": utf16,
    "a legacy code page": (text) => Buffer.from(text.replaceAll("(", "(/*é*/"), "latin1"),
  };

  test.each(Object.entries(FORMS))("%s", (_, save) => {
    const box = conflicted({ "a.js": TWICE.map(save), "b.js": TWICE.map(save) });
    expect(list(box, "a.js").map(({ base }) => base.includes("0);"))).toEqual([true, true]);
    expect(resolve(box, "--ours", "a.js").status).toBe(0);
    expect(box.bytes("a.js")).toEqual(Buffer.from(save(twice(1, 1, "clean"))));
    expect(resolve(box, "--both").status).toBe(0);
    expect(box.bytes("b.js")).toEqual(Buffer.from(save(twice("1);\na(2", "1);\nb(2", "clean"))));
  });

  test.each([
    ["eol=crlf", crlf],
    ["working-tree-encoding=UTF-16LE-BOM", utf16],
  ])("%s", (attribute, save) => {
    const imports = (...names) =>
      save(names.map((name) => `import ${name} from "é${name}";\n`).join(""));
    const box = conflicted({
      ".gitattributes": [`*.js ${attribute}\n`],
      "a.js": TWICE.map(save),
      "b.js": [imports("a"), imports("a", "b"), imports("a", "c")],
    });
    expect(list(box)[0].base).toMatch(/^a\(0\);/);
    expect(resolve(box, "--auto", "--ours").status).toBe(0);
    expect(box.bytes("a.js")).toEqual(Buffer.from(save(twice(1, 1, "clean"))));
    expect(box.bytes("b.js")).toEqual(Buffer.from(imports("a", "b", "c")));
    expect(box.git("show", ":0:a.js")).toBe(twice(1, 1, "clean").trim());
  });

  test.each([
    ["--ours", "a\n1"],
    ["--theirs", "a\n2\n"],
    ["--both", "a\n1\n2\n"],
  ])("%s keeps a missing final newline as that side has it", (flag, result) => {
    const box = conflicted({ "a.txt": ["a\n0", "a\n1", "a\n2\n"] });
    resolve(box, flag);
    expect(box.read("a.txt")).toBe(result);
  });

  test.each([4, 12])("conflict-marker-size=%i", (size) => {
    const box = conflicted({
      ".gitattributes": [`* conflict-marker-size=${size}\n`],
      "a.js": TWICE,
    });
    expect(resolve(box, "--ours").status).toBe(0);
    expect(box.read("a.js")).toBe(twice(1, 1, "clean"));
  });
});

describe("markers", () => {
  test("that were committed long ago are resolved, and not staged", () => {
    const box = repository();
    box.commit({ "a.py": block(), "b.md": `\`\`\`\n${block()}\`\`\`\n` });
    expect(resolve(box, "--theirs").status).toBe(0);
    expect(box.read("a.py")).toBe("x(2);\n");
    expect(box.git("status", "--porcelain")).toBe("M a.py");
    expect(box.git("diff", "--cached")).toBe("");
  });

  test("that were staged in a merge are found, and older ones are left out of it", () => {
    const box = conflicted({ "a.js": TWICE, "old.js": [block()] });
    box.git("add", "a.js");
    expect(resolve(box, "--ours").stdout).toContain("staged");
    expect([box.read("a.js"), box.read("old.js")]).toEqual([twice(1, 1, "clean"), block()]);
  });

  test("of an example stay, while a conflict in it or beside it is resolved", () => {
    const page = (n) => `${n}\n${GAP}\`\`\`\n${block()}${block(`${GAP}${n}\n${GAP}`)}\`\`\`\n`;
    const box = conflicted({ "a.md": [0, 1, 2].map(page) });
    expect([resolve(box, "--theirs").status, box.read("a.md")]).toEqual([0, page(2)]);
  });

  test("that the settings allow stay, while a conflict beside them is resolved", () => {
    const box = conflicted({
      ".mergeward.json": ['{"ignore": ["*.txt"]}'],
      "a.txt": [0, 1, 2].map((n) => `${n}\n${GAP}${block()}`),
    });
    expect([resolve(box, "--theirs").status, box.read("a.txt")]).toEqual([
      0,
      `2\n${GAP}${block()}`,
    ]);
  });

  test.each(STYLES)("are told from a heading's underline, in %s style", (style) => {
    const section = (title, n) => `${n}\n\n${title}\n${"=".repeat(7)}\n${n}\n`;
    const versions = ["0\n", section("License", 1), section("Changes", 2)];
    const box = conflicted({ "a.md": versions }, { "merge.conflictStyle": style });
    expect([resolve(box, "--theirs").status, box.read("a.md")]).toEqual([0, versions[2]]);
  });

  test("that a merge puts in a template literal are a conflict", () => {
    const box = conflicted({ "a.js": [0, 1, 2].map((n) => `a(\`\n${n}\n\`);\n`) });
    expect([resolve(box, "--theirs").status, box.read("a.js")]).toEqual([0, "a(`\n2\n`);\n"]);
  });

  test("nested in the side that is taken are left for the next run", () => {
    const box = conflicted({ "a.txt": ["0\n", block("a\n", "b\n", 9), "2\n"] });
    expect(resolve(box, "--ours").stdout).toContain("a.txt:1: Conflict markers");
    expect([box.read("a.txt"), unmerged(box)]).toEqual([block("a\n", "b\n", 9), ["a.txt"]]);
    expect([resolve(box, "--ours").status, box.read("a.txt")]).toEqual([0, "a\n"]);
  });

  test.each([
    [/^>{7}.*\n(?![^]*>)/m, "a.js:11: This conflict has no closing marker."],
    [/^={7}\n/m, "a.js:1: This conflict has no separator."],
    [/^<{7}.*\n/m, "a.js:2: A conflict marker was left behind."],
  ])("that are malformed get their line, and the file is left alone (%s)", (marker, message) => {
    const box = conflicted({ "a.js": TWICE });
    const before = box.read("a.js").replace(marker, "");
    const done = resolve(box.write({ "a.js": before }), "--ours");
    expect(done.stdout).toContain(message);
    expect([done.status, box.read("a.js"), unmerged(box)]).toEqual([1, before, ["a.js"]]);
  });
});

describe("conflicts without markers", () => {
  const FILES = { "gone.js": ["a\n", "b\n", null], "a.png": ["\0\x01", "\0\x02", "\0\x03"] };

  test("--ours and --theirs choose a file; --both and --auto cannot", () => {
    const [box, other] = [conflicted(FILES), conflicted(FILES)];
    expect(list(box).map(({ kind }) => kind)).toEqual(["binary", "one-sided"]);
    expect([resolve(box, "--both").status, resolve(box, "--auto").status]).toEqual([1, 1]);
    expect([resolve(box, "--theirs").status, resolve(other, "--ours").status]).toEqual([0, 0]);
    expect([box.read("a.png"), existsSync(box.path("gone.js"))]).toEqual(["\0\x03", false]);
    expect(box.git("status", "--porcelain")).toBe("M  a.png\nD  gone.js");
    expect([other.read("a.png"), other.read("gone.js"), unmerged(other)]).toEqual([
      "\0\x02",
      "b\n",
      [],
    ]);
  });

  test("an edited file is not replaced or deleted", () => {
    const box = conflicted(FILES).write({ "gone.js": "edited\n", "a.png": "\0\x04" });
    expect(resolve(box, "--theirs").status).toBe(1);
    expect(resolve(box, "--ours").status).toBe(1);
    expect([box.read("gone.js"), box.read("a.png"), unmerged(box)]).toEqual([
      "edited\n",
      "\0\x04",
      ["a.png"],
    ]);
  });

  test("a file that holds only our side is not staged unseen, but is merged again if named", () => {
    const box = conflicted({ "a.js": TWICE }).write({ "a.js": TWICE[1] });
    for (const flag of ["--auto", "--ours", "--theirs"])
      expect([resolve(box, flag).status, box.read("a.js")]).toEqual([1, TWICE[1]]);
    expect(resolve(box, "--ours", "a.js").status).toBe(0);
    expect(box.read("a.js")).toBe(twice(1, 1, "clean"));
  });

  test("a file marked -merge is taken whole", () => {
    const box = conflicted({ ".gitattributes": ["*.js -merge\n"], "a.js": TWICE });
    expect([resolve(box, "--ours").status, box.read("a.js")]).toEqual([0, TWICE[1]]);
  });

  test("two renames of a file that both sides edited", () => {
    const box = conflicted({
      "a.js": [TWICE[0], null, null],
      "b.js": [undefined, TWICE[1]],
      "c.js": [undefined, undefined, TWICE[2]],
    });
    expect([resolve(box, "--ours").status, box.git("ls-files")]).toEqual([0, "b.js"]);
    expect(box.read("b.js")).toBe(twice(1, 1, "clean"));
  });

  test("symlinks and submodules", () => {
    const box = repository();
    const commit = (name, digit) => {
      rmSync(box.path("link"), { force: true });
      symlinkSync(name, box.path("link"));
      box.git("add", "link");
      box.git("update-index", "--add", "--cacheinfo", `160000,${digit.repeat(40)},module`);
      box.git("commit", "-qm", name);
    };
    commit("base", "1");
    box.git("checkout", "-qb", "topic");
    commit("theirs", "3");
    box.git("checkout", "-q", "main");
    commit("ours", "2");
    box.tryGit("merge", "topic");
    expect(resolve(box, "--theirs").status).toBe(0);
    expect(readlinkSync(box.path("link"))).toBe("theirs");
    expect(box.git("rev-parse", ":0:module")).toBe("3".repeat(40));
  });
});

describe("faults", () => {
  test("odd names stay text", () => {
    const names = [
      "-n.js",
      "*.js",
      "a b'\"$(touch x).js",
      "line\nend.js",
      ":(top)é.js",
      "\x1b[2J.js",
    ];
    const box = conflicted(Object.fromEntries(names.map((name) => [name, TWICE])));
    expect(resolve(box).stdout).not.toContain("\x1b");
    expect(resolve(box, "--ours", "--", "*.js", "-n.js").status).toBe(0);
    expect(unmerged(box)).toHaveLength(names.length - 2);
    expect([resolve(box, "--ours").status, unmerged(box)]).toEqual([0, []]);
    expect(existsSync(box.path("x"))).toBe(false);
  });

  test("a held index.lock is named, and a second run stages the file", () => {
    const box = conflicted({ "a.js": TWICE }).write({ ".git/index.lock": "" });
    const done = resolve(box, "--ours");
    expect(done.stderr).toMatch(/a\.js is resolved, but not staged: .*index\.lock.*git add a\.js/);
    expect([done.status, box.read("a.js")]).toEqual([2, twice(1, 1, "clean")]);
    expect(resolve(box.write({ ".git/index.lock": null }), "--ours").status).toBe(0);
    expect(unmerged(box)).toEqual([]);
  });

  test("a read-only file stays as it is, and the others are resolved", () => {
    const box = conflicted({ "a.js": TWICE, "b.js": TWICE });
    chmodSync(box.path("a.js"), 0o444);
    const done = resolve(box, "--ours");
    expect(done.stderr).toMatch(/a\.js: it is read-only/);
    expect([done.status, unmerged(box)]).toEqual([2, ["a.js"]]);
  });

  test("a write that is cut short leaves the file whole", () => {
    const text = block() + GAP.repeat(1000);
    const box = sandbox().write({ "a.txt": text });
    const script = `trap "" XFSZ; ulimit -f 8; node "$0" resolve --ours a.txt`;
    expect([box.run("sh", ["-c", script, CLI]).status, box.read("a.txt")]).toEqual([2, text]);
    expect(box.run("ls", ["-A"]).stdout).toBe("a.txt\n");
  });

  test("a name that does not exist", () => {
    const done = resolve(repository(), "--ours", "nothing.js");
    expect([done.status, done.stderr]).toEqual([2, expect.stringContaining("nothing.js")]);
  });

  test("Git's variables reach the staging", () => {
    const box = conflicted({ "a.js": TWICE });
    box.write({ ".git/other-index": box.bytes(".git/index") });
    const alias = `alias.r=!node '${CLI}' resolve --ours`;
    const env = {
      GIT_INDEX_FILE: box.path(".git/other-index"),
      GIT_PAGER: "cat",
      GIT_SSH_COMMAND: "false",
    };
    expect(box.run("git", ["-c", alias, "-c", "core.editor=true", "r"], { env })).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect([unmerged(box), box.run("git", ["ls-files", "-u"], { env }).stdout]).toEqual([
      ["a.js"],
      "",
    ]);
  });

  test("settings that are in conflict can be resolved", () => {
    const box = conflicted({
      ".mergeward.json": ["safe", "off", "all"].map((auto) => `{"auto": "${auto}"}\n`),
    });
    expect(resolve(box, "--theirs").status).toBe(0);
  });

  test("code that would crash the parser", () => {
    const box = conflicted({ "a.js": TWICE.map((text) => `${text}${"a=".repeat(50_000)}0;\n`) });
    expect([resolve(box, "--auto", "--ours").status, unmerged(box)]).toEqual([0, []]);
  });

  test("10,000 conflicts in a file", () => {
    const file = (n) =>
      Array.from(
        { length: 10_000 },
        (_, at) => `f${at}(${n});\n${GAP.replaceAll("(", `${at}(`)}`,
      ).join("");
    const box = conflicted({ "a.js": [0, 1, 2].map(file) });
    expect(list(box).filter(({ base }, at) => base === `f${at}(0);\n`)).toHaveLength(10_000);
    expect([resolve(box, "--auto", "--theirs").status, box.read("a.js")]).toEqual([0, file(2)]);
  });
});
