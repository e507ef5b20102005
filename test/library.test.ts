import * as fs from "node:fs";
import { join } from "node:path";
import git from "isomorphic-git";
import { describe, expect, test } from "vitest";
import * as library from "../dist/index.js";
import { DEFAULT_MARKERS } from "../src/conflict/hunks";
import { mergeFile } from "../src/merge/merge";
import { SAVINGS } from "./support/arbitraries";
import { steps } from "./support/installed";
import { block, pathWith, PROJECT, repository, sandbox } from "./support/sandbox";

const {
  addBanner,
  checkText,
  fixText,
  mergeDriver,
  mergeTexts,
  parseConflicts,
  resolveConflicts,
  splitScript,
} = library;
const HASHBANG = "#!/usr/bin/env node\n";
const importOf = (names) => `import { ${names} } from "x";\n`;
const IMPORTS = { base: importOf("a"), ours: importOf("a, b"), theirs: importOf("a, c") };

test("checks and fixes a text", () => {
  expect(checkText(`go();\n${block()}`, { path: "a.ts" })).toEqual([
    {
      line: 2,
      column: 1,
      rule: "conflict-marker",
      severity: "error",
      message: "Unresolved merge conflict.",
      fixable: false,
    },
  ]);
  expect(checkText(block(), { rules: { "conflict-marker": "off" } })).toEqual([]);
  expect(fixText(`\ufeff// c\n${HASHBANG}`)).toMatchObject({
    content: `${HASHBANG}// c\n`,
    findings: [],
  });
  expect(() => checkText(undefined)).toThrow("must be a string or a Uint8Array");
});

test("parses and resolves conflicts", () => {
  const text = `a();\n${block()}b();\n${block("y(1);\n", "y(2);\n")}`;
  expect(parseConflicts(text).hunks[1]).toMatchObject({
    line: 2,
    ours: "x(1);\n",
    theirs: "x(2);\n",
    labels: { ours: "HEAD", theirs: "topic" },
  });
  expect(parseConflicts(`a();\n${"<".repeat(7)} HEAD\n`).malformed).toEqual([
    { line: 2, problem: "has no closing marker" },
  ]);
  expect(resolveConflicts(text, "theirs")).toBe("a();\nx(2);\nb();\ny(2);\n");
  expect(resolveConflicts(text, ({ line }) => (line === 2 ? { text: "z();\n" } : undefined))).toBe(
    `a();\nz();\nb();\n${block("y(1);\n", "y(2);\n")}`,
  );
  expect(resolveConflicts(block("// c\n", HASHBANG), "both")).toBe(`${HASHBANG}// c\n`);
});

test("splits a script, and puts a banner below its header", () => {
  const header = "#!/usr/bin/env nix-shell\r\n/*\r\n#! nix-shell -i node\r\n*/\r\n";
  expect(splitScript(`${header}go();`)).toMatchObject({
    hashbang: "#!/usr/bin/env nix-shell\r\n",
    body: "go();",
  });
  expect(addBanner(`${header}go();`, "// a\n// b")).toBe(`${header}// a\r\n// b\r\ngo();`);
  expect(addBanner("#!/usr/bin/env node", "// a")).toBe(`${HASHBANG}// a\n`);
  expect(addBanner(`${HASHBANG}go();`, `${HASHBANG}// a`)).toBe(`${HASHBANG}// a\ngo();`);
  expect(addBanner("\ufeffgo();", "// a")).toBe("\ufeff// a\ngo();");
});

describe.each(Object.entries(SAVINGS))("saved as %s", (_, save) => {
  test.each(["\n", "\r\n", "\r"])(
    "with %j, a file gives the same results, and keeps its bytes",
    (lineEnd) => {
      const file = (text) => save(`// café\n${text}`.replaceAll("\n", lineEnd));
      expect(checkText(file(block() + HASHBANG)).map(({ line, rule }) => [line, rule])).toEqual([
        [2, "conflict-marker"],
        [7, "hashbang-displaced"],
      ]);
      expect(Buffer.from(resolveConflicts(file(block()), "ours"))).toEqual(file("x(1);\n"));
      for (const lines of ["git", "diff3"]) {
        const merge = (base, ours, theirs) =>
          mergeTexts(
            { base: file(base), ours: file(ours), theirs: file(theirs) },
            { lines, labels: { ours: "HEAD", theirs: "topic" } },
          );
        expect(Buffer.from(merge(IMPORTS.base, IMPORTS.ours, IMPORTS.theirs).content)).toEqual(
          file(importOf("a, b, c")),
        );
        expect(Buffer.from(merge("x(0);\n", "x(1);\n", "x(2);\n").content)).toEqual(file(block()));
      }
    },
  );
});

test("a conflict keeps to the lines that clash, with each side's own text", () => {
  const manifest = (version, a, b) =>
    `{\n  "a": "${a}",\n  "version": "${version}",\n  "b": "${b}"\n}\n`;
  const options = { path: "package.json", labels: { ours: "HEAD", theirs: "topic" } };
  const { clean, content } = mergeTexts(
    { base: manifest(0, 0, 0), ours: manifest(1, 1, 0), theirs: manifest(2, 0, 2) },
    options,
  );
  expect(clean).toBe(false);
  expect(content).toBe(
    `{\n  "a": "1",\n${block('  "version": "1",\n', '  "version": "2",\n')}  "b": "2"\n}\n`,
  );
});

test("lines that both sides added, and the line merge doubled, are shown in the conflict", () => {
  const added = "const id = 1;\n";
  const text = (first, body, last) => Buffer.from(`${first}\n${steps}${body}${steps}${last}\n`);
  const sides = {
    base: text("", "", ""),
    ours: text("a();", added, ""),
    theirs: text("", added, "b();"),
  };
  const doubled = { content: text("a();", added + added, "b();"), clean: true };
  const { content } = mergeFile(sides, {
    path: "a.js",
    auto: "safe",
    markers: DEFAULT_MARKERS,
    lineMerge: () => doubled,
  });
  const conflicts = parseConflicts(content.toString()).hunks.filter(
    ({ kind }) => kind === "conflict",
  );
  expect(conflicts).toMatchObject([{ ours: added, theirs: added }]);
});

describe("as isomorphic-git's merge driver", () => {
  const merge = (box) =>
    git.merge({
      fs,
      dir: box.root,
      ours: "main",
      theirs: "topic",
      author: { name: "Test", email: "test@example.com" },
      mergeDriver,
    });

  test("merges the header and by syntax", async () => {
    const box = repository().diverge({
      base: { "src/a.ts": IMPORTS.base },
      ours: { "src/a.ts": IMPORTS.ours },
      theirs: { "src/a.ts": HASHBANG + IMPORTS.theirs },
    });
    await merge(box);
    expect(box.git("show", "main:src/a.ts")).toBe((HASHBANG + importOf("a, b, c")).trim());
  });

  test.each([
    ["a name declared twice", "const id = 1;\n", "const id = 2;\n"],
    ["a legacy code page, which isomorphic-git garbles", "// caf\xe9\n", "b();\n"],
  ])("reports a conflict for %s", async (_, first, last) => {
    const box = repository().diverge({
      base: { "a.js": steps },
      ours: { "a.js": Buffer.from(first + steps, "latin1") },
      theirs: { "a.js": steps + last },
    });
    await expect(merge(box)).rejects.toMatchObject({ code: "MergeConflictError" });
  });
});

test("importing it does nothing, and it merges where there is no Git", () => {
  const script = `
    const before = [Object.keys(globalThis), process.eventNames()].join();
    const { mergeTexts } = require(${JSON.stringify(join(PROJECT, "dist/index.js"))});
    const loaded = Object.keys(require.cache).length;
    const { content } = mergeTexts(${JSON.stringify(IMPORTS)});
    console.log(JSON.stringify([before === [Object.keys(globalThis), process.eventNames()].join(), loaded, content]));`;
  const done = sandbox().run(process.execPath, ["-e", script], { env: { PATH: pathWith() } });
  expect(JSON.parse(done.output)).toEqual([true, 1, importOf("a, b, c")]);
});
