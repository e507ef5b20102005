import { expect, test } from "vitest";
import { diverged, reportOf } from "./support/branches";
import { installed } from "./support/installed";
import { repository } from "./support/sandbox";
import { succeed } from "./support/setup";

const HOSTS = ["zeta\nbeta\n", "zeta\nbeta\nours\n", "zeta\nbeta\ntheirs\n"];
const BOTH = "zeta\nbeta\nours\ntheirs\n";
const settingsFor = (files) => JSON.stringify({ overrides: [{ files, kind: "lines" }] });
const withSettings = (files) => diverged({ ".mergeward.json": [settingsFor("*.list")], ...files });

test("install sends what a glob matches to the driver, but a user's own attribute wins", () => {
  const box = repository();
  box.commit({
    ".mergeward.json": settingsFor(["*.{list,lst}", "/my é/", "data/+(a|b).txt", "!x.list"]),
    ".gitattributes": "own.list merge=union\n",
  });
  succeed(box, "install");
  const attributeOf = (path) => box.git("check-attr", "merge", path).split(": ").at(-1);
  for (const path of ["a.list", "b/a.lst", "my é/b/c", "data/a.txt"])
    expect(attributeOf(path), path).toBe("mergeward");
  expect(attributeOf("own.list")).toBe("union");
  expect(attributeOf("b/data/a.txt")).toBe("unspecified");
});

test("doctor asks for a new install, and then the driver merges the file as its kind", () => {
  const box = diverged(
    { ".mergeward.json": [settingsFor("*.list")], "a.list": HOSTS },
    installed(),
  );
  expect(box.mergeward(["doctor"]).status).toBe(1);
  succeed(box, "install");
  box.git("merge", "--no-edit", "topic");
  expect(box.read("a.list")).toBe(BOTH);
  expect(box.mergeward(["review"]).stdout).toContain("a.list");
});

test("preview, resolve --auto and replay need no install for it", () => {
  const box = withSettings({ "a.list": HOSTS });
  expect(reportOf(box, "preview", "topic").exit).toBe(0);
  expect(box.tryGit("merge", "topic").status).toBe(1);
  succeed(box, "resolve", "--auto");
  expect(box.read("a.list")).toBe(BOTH);
  box.commit();
  expect(JSON.stringify(reportOf(box, "replay"))).toContain('"line list"');
});

test("the installed runtime has each parser, with no node_modules", () => {
  const adding = (base, print) => [base, base + print("b"), base + print("c")];
  const box = diverged(
    {
      "a.md": adding("- a\n", (name) => `- ${name}\n`),
      "a.css": adding("", (name) => `.${name} { --${name}: 1 }\n`),
      "a.less": adding("@a: 1;\n", (name) => `@${name}: 1;\n`),
      "a.graphql": adding("scalar a\n", (name) => `scalar ${name}\n`),
    },
    installed(),
  );
  box.git("merge", "--no-edit", "topic");
  expect(box.read("a.md")).toBe("- a\n- b\n- c\n");
});
