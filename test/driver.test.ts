import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { installed, steps } from "./support/installed";
import { pathWith, sandbox, SHELL_TOOLS } from "./support/sandbox";

const HEADER = {
  base: { "a.js": "a();\n" },
  ours: { "a.js": "// licence\na();\n" },
  theirs: { "a.js": "#!/usr/bin/env node\na();\n" },
};
const HEADER_MERGED = "#!/usr/bin/env node\n// licence\na();\n";
const CLASH = {
  base: { "a.js": "x(0);\n" },
  ours: { "a.js": "x(1);\n" },
  theirs: { "a.js": "x(2);\n" },
};
const MARKED = /^<{7} .*\nx\(1\);\n={7}\nx\(2\);\n>{7} .*\n$/;

describe("merges in", () => {
  test.each([["merge"], ["rebase"], ["cherry-pick"]])("%s, and says so in one line", (command) => {
    const box = installed().diverge(HEADER);
    const done = box.tryGit(command, "topic");
    expect(done.status).toBe(0);
    expect(box.read("a.js")).toBe(HEADER_MERGED);
    expect(done.output.match(/mergeward: .*/g)).toEqual([
      "mergeward: a.js: resolved (header). To see it: git mergeward review a.js",
    ]);
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("revert", () => {
    const box = installed();
    box.commit({ "a.js": 'import { a } from "x";\n' });
    box.commit({ "a.js": 'import { a, b } from "x";\n' });
    box.commit({ "a.js": 'import { a, b, c } from "x";\n' });
    box.git("revert", "HEAD~");
    expect(box.read("a.js")).toBe('import { a, c } from "x";\n');
  });

  test("stash pop", () => {
    const box = installed();
    box.commit(HEADER.base);
    box.write(HEADER.theirs).git("stash");
    box.commit(HEADER.ours);
    box.git("stash", "pop");
    expect(box.read("a.js")).toBe(HEADER_MERGED);
  });

  test("add/add", () => {
    const box = installed().diverge({
      base: {},
      ours: { "a.js": "a();\n", "b.js": "x(1);\n" },
      theirs: { ...HEADER.theirs, "b.js": "x(2);\n" },
    });
    expect(box.tryGit("merge", "topic").status).toBe(1);
    expect(box.read("a.js")).toBe(HEADER.theirs["a.js"]);
    expect(box.read("b.js")).toMatch(MARKED);
  });

  test("a criss-cross whose bases conflict", () => {
    const box = installed().diverge(CLASH);
    const [ours, theirs] = [box.git("rev-parse", "main"), box.git("rev-parse", "topic")];
    for (const [branch, other, text] of [
      ["topic", ours, "x(2);\n"],
      ["main", theirs, "x(1);\n"],
    ]) {
      box.git("checkout", "-q", branch);
      box.tryGit("merge", other);
      box.commit({ "a.js": text });
    }
    expect(box.tryGit("merge", "topic").status).toBe(1);
    expect(box.read("a.js")).toMatch(MARKED);
  });
});

describe("gives Git's bytes, in silence,", () => {
  const twin = (versions, ...flags) => {
    const box = installed().diverge(versions);
    const merge = (env) => {
      const { output } = box.run("git", [...flags, "merge", "--no-commit", "topic"], { env });
      const text = box.read("a.js");
      box.git("merge", "--abort");
      // The reason for a conflict is all that it may add.
      return { output: output.replace(/^a\.js:1: .*\n/m, ""), text };
    };
    const [ours, plain] = [merge({}), merge({ MERGEWARD: "0" })];
    expect(ours).toEqual(plain);
    return ours.text;
  };

  test("for a clean merge", () => {
    const text = twin({
      base: { "a.js": steps },
      ours: { "a.js": `a();\r\n${steps}` },
      theirs: { "a.js": `${steps}b()` },
    });
    expect(text).toBe(`a();\r\n${steps}b()`);
  });

  test("for a conflict, with the branch names, in the user's style and size", () => {
    const versions = {
      ...CLASH,
      base: { ...CLASH.base, ".gitattributes": "*.js conflict-marker-size=10\n" },
    };
    expect(twin(versions, "-c", "merge.conflictStyle=diff3")).toMatch(
      /^<{10} HEAD\nx\(1\);\n\|{10} .*\nx\(0\);\n={10}\nx\(2\);\n>{10} topic\n$/,
    );
  });
});

test("MERGEWARD=0 and auto=off leave the conflict, and favor decides it", () => {
  const imports = (names) => ({ "a.js": `import { ${names} } from "x";\n` });
  const box = installed().diverge({
    base: imports("a"),
    ours: imports("a, b"),
    theirs: imports("a, c"),
  });
  const merge = (flags, env = {}) => {
    const { status } = box.run("git", [...flags, "merge", "--no-commit", "topic"], { env });
    const text = box.read("a.js");
    box.git("merge", "--abort");
    return status === 0 ? text : "conflict";
  };
  expect(merge([])).toContain("a, b, c");
  expect(merge([], { MERGEWARD: "0" })).toBe("conflict");
  expect(merge(["-c", "mergeward.auto=off"])).toBe("conflict");
  expect(merge(["-c", "mergeward.auto=off", "-c", "mergeward.favor=theirs"])).toContain("a, c }");
  box.write({ ".mergeward.json": '{ "auto": "off" }' });
  expect(merge([])).toBe("conflict");
  expect(merge(["-c", "mergeward.auto=safe"])).toContain("a, b, c");
});

test("verify marks only the clash, so that either side gives a sound file", () => {
  const box = installed().diverge({
    base: { "a.js": `${steps}${steps}` },
    ours: { "a.js": `const id = 1;\n${steps}ours();\n${steps}` },
    theirs: { "a.js": `${steps}${steps}const id = 2;\n` },
  });
  const done = box.tryGit("-c", "merge.conflictStyle=diff3", "merge", "topic");
  expect(done.status).toBe(1);
  expect(done.output).toMatch(/mergeward: a\.js: .*broken file.*`id`/);
  const take = (side) =>
    box.read("a.js").replace(/^<{7}.*\n([^]*?)^\|{7}[^]*?^={7}\n([^]*?)^>{7}.*\n/gm, side);
  expect(take("$1")).toBe(`const id = 1;\n${steps}ours();\n${steps}`);
  expect(take("$2")).toBe(`${steps}ours();\n${steps}const id = 2;\n`);
});

test("merges UTF-16, which is binary to Git", () => {
  const wide = ({ "a.js": text }) => ({ "a.js": Buffer.from(`\ufeff${text}`, "utf16le") });
  const box = installed().diverge({
    base: wide({ "a.js": steps }),
    ours: wide({ "a.js": `a();\n${steps}` }),
    theirs: wide({ "a.js": `${steps}b();\n` }),
  });
  box.git("merge", "topic");
  expect(box.bytes("a.js")).toEqual(wide({ "a.js": `a();\n${steps}b();\n` })["a.js"]);
});

test("names with quotes, substitutions, newlines and dashes stay text", () => {
  const names = ["-x.js", "$(touch ran)`touch ran`.js", 'it\'s "*".js', "new\nline %A.js"];
  const all = (files) => Object.fromEntries(names.map((name) => [name, files["a.js"]]));
  const box = installed().diverge({
    base: all(HEADER.base),
    ours: all(HEADER.ours),
    theirs: all(HEADER.theirs),
  });
  box.git("branch", "-m", "topic", "$(touch${IFS}ran)'");
  box.git("merge", "$(touch${IFS}ran)'");
  expect(names.map(box.read)).toEqual(names.map(() => HEADER_MERGED));
  expect(fs.existsSync(box.path("ran"))).toBe(false);
});

describe("Git's own merge, and one line saying why, when", () => {
  const runtime = (box, name) => box.path(`.git/mergeward/${name}`);
  const replaceDriver = (code) => (box) => fs.writeFileSync(runtime(box, "dist/driver.js"), code);
  const halfWritten = `const fs = require("fs"), request = Buffer.alloc(4096);
    fs.readSync(0, request);
    fs.writeFileSync(/answer=([^\\0]*)/.exec(request)[1], "x(");`;

  test.each([
    [
      "Node.js is missing",
      (box) => (fs.rmSync(runtime(box, "node-path")), { PATH: pathWith(...SHELL_TOOLS) }),
    ],
    ["the product throws", replaceDriver('throw new Error("boom");')],
    ["the product is an empty file", (box) => fs.writeFileSync(runtime(box, "dist/cli.js"), "")],
    [
      "the product is killed while it writes",
      replaceDriver(`${halfWritten} process.kill(process.pid, "SIGKILL");`),
    ],
    ["the product segfaults", replaceDriver('process.kill(process.pid, "SIGSEGV");')],
    [
      "the parser will not load",
      (box) => {
        const parser = fs.readdirSync(runtime(box, "dist")).find((name) => name.endsWith(".node"));
        fs.writeFileSync(runtime(box, `dist/${parser}`), "junk");
      },
    ],
    ["the runtime is gone", (box) => fs.rmSync(runtime(box, ""), { recursive: true })],
  ])("%s", (_, sabotage) => {
    const box = installed().diverge(CLASH);
    const done = box.run("git", ["merge", "topic"], { env: sabotage(box) ?? {} });
    expect(done.status).toBe(1);
    expect(box.read("a.js")).toMatch(MARKED);
    expect(done.stderr).toMatch(/^mergeward: .+\n$/);
    expect(box.git("status", "--porcelain")).toBe("UU a.js");
  });

  test("the settings are bad", () => {
    const box = installed().diverge(CLASH).write({ ".mergeward.json": "{ nope" });
    expect(box.tryGit("merge", "topic").stderr).toMatch(
      /^mergeward: a\.js: .*\.mergeward\.json:1:3.*\n$/,
    );
    expect(box.read("a.js")).toMatch(MARKED);
  });
});

describe("mergeward merge", () => {
  const files = { base: "x(0);\n", ours: "x(1);\n", theirs: "x(2);\n" };

  test("takes a marker size, labels and a side to favor", () => {
    const box = sandbox().write(files);
    expect(
      box.mergeward(["merge", "base", "ours", "theirs", "--marker-size=9", "--ours-label", "mine"])
        .status,
    ).toBe(1);
    expect(box.read("ours")).toMatch(/^<{9} mine\n/);
    expect(
      box.write(files).mergeward(["merge", "base", "ours", "theirs", "--favor", "theirs"]).status,
    ).toBe(0);
    expect(box.read("ours")).toBe(files.theirs);
  });

  test("--output leaves the inputs alone, and --conflict-style shows the base", () => {
    const box = sandbox().write(files);
    const args = ["merge", "base", "ours", "theirs", "--output", "out"];
    expect(box.mergeward(args).status).toBe(1);
    expect(box.read("out")).toMatch(MARKED);
    expect(box.read("out")).not.toContain(files.base);
    expect(box.mergeward([...args, "--conflict-style", "diff3"]).status).toBe(1);
    expect(box.read("out")).toContain(`${"|".repeat(7)} base\n${files.base}`);
    for (const [name, content] of Object.entries(files)) expect(box.read(name)).toBe(content);
  });

  test("--output refuses a folder, and changes nothing", () => {
    const box = sandbox().write({ ...files, "out/keep": "" });
    expect(box.mergeward(["merge", "base", "ours", "theirs", "--output", "out"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Cannot write out"),
    });
    expect(box.read("ours")).toBe(files.ours);
  });

  test("merges with diff3 where there is no Git", () => {
    const box = sandbox().write({
      base: "a();\n",
      ours: HEADER.ours["a.js"],
      theirs: HEADER.theirs["a.js"],
    });
    expect(
      box.mergeward(["merge", "base", "ours", "theirs"], { env: { PATH: pathWith() } }).status,
    ).toBe(0);
    expect(box.read("ours")).toBe(HEADER_MERGED);
  });

  test("leaves our file alone if it cannot run, or the sides are binary", () => {
    const box = sandbox().write(files);
    expect(box.mergeward(["merge", "nope", "ours", "theirs"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("nope"),
    });
    expect(
      box.write({ theirs: "\0\0\x01" }).mergeward(["merge", "base", "ours", "theirs"]),
    ).toMatchObject({ status: 1, stderr: expect.stringContaining("binary") });
    expect(box.read("ours")).toBe(files.ours);
  });
});
