import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { installed } from "./support/installed";
import { block, CLI, sandbox } from "./support/sandbox";

const SMALL_HEAP = { env: { NODE_OPTIONS: "--max-old-space-size=128" } };
const DISPLACED = "// licence\n#!/usr/bin/env node\n";

describe("in a small heap, scan and pre-commit find markers", () => {
  test.each([
    ["after a 50 MB line", () => `${'f("é",/a/,`${b}`);'.repeat(2_700_000)}\n${block()}`, 1],
    ["inside 100,000 brackets", () => `${"[{(".repeat(33_334)}\n${block()}`, 1],
    [
      "after a million slashes that open no regex",
      () => `${"=/[".repeat(1_000_000)}\n${block()}`,
      1,
    ],
    ["10,000 times in a file", () => block().repeat(10_000), 10_000],
  ])("%s", (_, text, count) => {
    const box = installed().write({ "a.js": text() });
    expect(box.scan([], SMALL_HEAP)).toHaveLength(count);
    box.git("add", "-A");
    expect(box.run("git", ["commit", "-m", "x"], SMALL_HEAP).stderr).toContain(
      "mergeward refused this commit",
    );
  });

  test("among 20,000 staged files", () => {
    const box = installed();
    const [clean, marked] = ["go();\n", block()].map((input) =>
      box.run("git", ["hash-object", "-w", "--stdin"], { input }).stdout.trim(),
    );
    const input = Array.from(
      { length: 20_000 },
      (_, index) => `100644 ${index === 12_345 ? marked : clean}\td${index % 99}/${index}.js\n`,
    ).join("");
    box.run("git", ["update-index", "--index-info"], { input });
    expect(box.run("git", ["commit", "-m", "x"], SMALL_HEAP).stderr).toContain("/12345.js:1");
  });
});

describe("the driver gives Git's line merge, and says so, for a file", () => {
  test.each([
    ["that is too large", "go();\n".repeat(400_000), "larger than 2 MiB"],
    [
      "that nests too deep",
      `${"[".repeat(100_000)}${"]".repeat(100_000)};\n`,
      "nests more than 500 deep",
    ],
    ["that would crash the parser", `${"!".repeat(1_000_000)}a;\n`, "chains more than 2000"],
  ])("%s", (_, body, reason) => {
    const version = (names) => ({ "a.js": `import { ${names} } from "x";\n${body}` });
    const box = installed().diverge({
      base: version("a"),
      ours: version("a, b"),
      theirs: version("a, c"),
    });
    expect(box.tryGit("merge", "topic")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(reason),
    });
    expect(box.read("a.js").slice(0, 200)).toMatch(/^<{7}.*\n.*a, b.*\n={7}\n.*a, c.*\n>{7}/);
  });
});

describe("nothing is lost", () => {
  /** Runs the command with a limit on file size, which fails a write as a full disk does. */
  const onFullDisk = (box, args) =>
    box.run("sh", ["-c", 'trap "" XFSZ; ulimit -f 8; exec node "$@"', "sh", CLI, ...args]);
  const long = "go();\n".repeat(10_000);

  test("if the disk fills during --fix", () => {
    const box = sandbox().write({ "a.js": DISPLACED + long, "b.js": DISPLACED });
    expect(onFullDisk(box, ["scan", "--fix"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Cannot write .*a\.js/),
    });
    expect(box.read("a.js")).toBe(DISPLACED + long);
    expect(box.read("b.js")).toMatch(/^#!/);
    expect(fs.readdirSync(box.root)).toEqual(["a.js", "b.js"]);
  });

  test("if the disk fills during a merge", () => {
    const box = sandbox().write({ base: long, ours: `a();\n${long}`, theirs: `${long}b();\n` });
    expect(onFullDisk(box, ["merge", "base", "ours", "theirs"]).status).toBe(2);
    expect(box.read("ours")).toBe(`a();\n${long}`);
  });

  test("if a file is read-only", () => {
    const box = sandbox().write({ "a.js": DISPLACED });
    fs.chmodSync(box.path("a.js"), 0o444);
    expect(box.mergeward(["scan", "--fix"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a\.js: it is read-only.*chmod/),
    });
    expect(box.read("a.js")).toBe(DISPLACED);
  });

  test.each(["openSync", "writeFileSync", "fchmodSync", "fsyncSync", "renameSync"])(
    "if --fix is killed at %s",
    (call) => {
      const box = sandbox().write({
        "a.js": DISPLACED,
        "../kill.cjs": `const fs = require("fs"), real = fs.${call};
        fs.${call} = (...args) => (args[1] === "wx" || "${call}" !== "openSync" ? process.kill(process.pid, "SIGKILL") : real(...args));
        require("module").syncBuiltinESMExports();`,
      });
      expect(
        box.mergeward(["scan", "--fix", "a.js"], { env: { NODE_OPTIONS: "--require ../kill.cjs" } })
          .signal,
      ).toBe("SIGKILL");
      expect(box.read("a.js")).toBe(DISPLACED);
    },
  );

  test("if the wrapper is killed along with Node.js", () => {
    const box = installed();
    box.write({
      base: "x(0);\n",
      ours: "x(1);\n",
      theirs: "x(2);\n",
      ".git/mergeward/dist/driver.js":
        'require("fs").readSync(0, Buffer.alloc(1)); process.kill(0, "SIGKILL");',
    });
    box.run("setsid", [
      "-w",
      "sh",
      ".git/mergeward/hooks/merge-driver",
      "base",
      "ours",
      "theirs",
      "7",
      "a.js",
    ]);
    expect(box.read("ours")).toMatch(/^<{7}.*\nx\(1\);\n={7}\nx\(2\);\n>{7}/);
  });
});

test("a held index.lock does not stop a scan", () => {
  const box = installed().write({ "a.js": block() });
  box.git("add", "-A");
  box.write({ ".git/index.lock": "" });
  expect([...box.scan(), ...box.scan(["--staged"])]).toHaveLength(2);
  expect(fs.existsSync(box.path(".git/index.lock"))).toBe(true);
});
