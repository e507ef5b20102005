import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parseSettings } from "../src/settings/parse";
import { mergeSettingsFor } from "../src/settings/settings";
import { PROJECT, repository } from "./support/sandbox";
import { succeed } from "./support/setup";

const parsed = (settings) =>
  parseSettings(Buffer.from(JSON.stringify(settings)), ".mergeward.json");
const isValid = new Ajv().compile(JSON.parse(readFileSync(join(PROJECT, "schema.json"), "utf8")));

test("for each key, the last override that matches counts", () => {
  const written = {
    versions: "higher",
    overrides: [
      { files: ["config/", "!config/free.js"], auto: "off" },
      { files: "registry.ts", auto: "all" },
      { files: "/config/package.json", versions: "conflict" },
    ],
  };
  expect(isValid(written)).toBe(true);
  const paths = [
    "a.js",
    "config/a.js",
    "config/free.js",
    "config/registry.ts",
    "config/package.json",
  ];
  expect(paths.map((path) => mergeSettingsFor(parsed(written), path))).toEqual([
    { auto: "safe", versions: "higher" },
    { auto: "off", versions: "higher" },
    { auto: "safe", versions: "higher" },
    { auto: "all", versions: "higher" },
    { auto: "off", versions: "conflict" },
  ]);
});

test.each([
  [{ versions: "lower" }, "Use one of: conflict, higher"],
  [{ overrides: { "*.js": "all" } }, "must be a list, such as"],
  [{ overrides: ["*.js"] }, "override 1 must be an object"],
  [{ overrides: [{ auto: "all" }] }, "override 1 needs a glob"],
  [{ overrides: [{ files: [], auto: "all" }] }, "override 1 needs a glob"],
  [{ overrides: [{ files: "a" }] }, "override 1 sets nothing"],
  [{ overrides: [{ files: "a", kind: "words" }] }, 'override 1: "kind" is "words"'],
  [{ overrides: [{ file: "a", auto: "all" }] }, 'Did you mean "files"?'],
  [{ overrides: [{ files: "a", auto: "on" }] }, 'override 1: "auto" is "on"'],
  [{ generated: { "a.ts": "make" } }, '"generated" must be a list, such as'],
  [{ generated: ["a.ts"] }, 'entry 1 of "generated" must be an object'],
  [{ generated: [{ run: "make" }] }, "needs a glob"],
  [{ generated: [{ files: "a" }] }, 'needs a command in "run"'],
  [{ generated: [{ files: "a", run: " " }] }, 'needs a command in "run"'],
  [{ generated: [{ files: "a", run: ["make"] }] }, "as one string"],
  [{ generated: [{ files: "a", runs: "make" }] }, 'Did you mean "run"?'],
])("%j is refused, by the schema too", (settings, message) => {
  expect(() => parsed(settings)).toThrow(message);
  expect(isValid(settings)).toBe(false);
});

test("git merge gives each file its own level, and the versions setting", () => {
  const version = (word, number) => ({
    "src/registry.js": `first();\n${word && `${word}();\n`}`,
    "ordered.yml": `z: 1\n${word && `${word}: 1\n`}`,
    "free.yml": `z: 1\n${word && `${word}: 1\n`}`,
    "package.json": `{\n  "version": "1.${number}.0"\n}\n`,
  });
  const overrides = [
    { files: "registry.js", auto: "all" },
    { files: "ordered.yml", auto: "off" },
  ];
  const box = repository().diverge({
    base: {
      ...version("", 0),
      ".mergeward.json": JSON.stringify({ versions: "higher", overrides }),
    },
    ours: version("b", 1),
    theirs: version("c", 2),
  });
  succeed(box, "install");
  box.at("src").tryGit("merge", "topic");
  expect(box.git("diff", "--name-only", "--diff-filter=U")).toBe("ordered.yml");
  expect(box.read("src/registry.js")).toBe("first();\nb();\nc();\n");
  expect(box.read("package.json")).toContain("1.2.0");
});
