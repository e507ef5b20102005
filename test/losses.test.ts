import { describe, expect, test } from "vitest";
import { installed } from "./support/installed";
import { repository, sandbox } from "./support/sandbox";

const table = (keys) => `export const table = { ${keys} };\n`;
const versionsOf = (path, more = {}, header = "") => ({
  base: { [path]: header + table("a"), ...more },
  ours: { [path]: header + table("a, b") },
  theirs: { [path]: header + table("a, c") },
});

describe("a file with linguist-generated is not combined", () => {
  const marked = versionsOf("api/a.js", { ".gitattributes": "api/** linguist-generated\n" });

  test("by the driver, the resolver or replay", () => {
    const box = installed().diverge(marked);
    expect(box.tryGit("merge", "topic")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("is generated"),
    });
    expect(box.mergeward(["resolve", "--auto"]).status).toBe(1);
    box.commit({ "api/a.js": table("a, b, c") });
    expect(box.mergeward(["replay"]).stdout).toMatch(/resolved: +0/);
    box.write({ ".gitattributes": "" });
    expect(box.mergeward(["replay"]).stdout).toMatch(/resolved: +1/);
  });

  test.each(["api/.gitattributes", ".git/info/attributes"])("by merge, if %s says so", (file) => {
    const box = repository().write({ [file]: "a.js linguist-generated=true\n" });
    const statusFor = (path) =>
      box
        .write({ "api/base": table("a"), "api/ours": table("a, b"), "api/theirs": table("a, c") })
        .at("api")
        .mergeward(["merge", "base", "ours", "theirs", "--path", path]).status;
    expect([statusFor("a.js"), statusFor("b.js")]).toEqual([1, 0]);
  });

  test("in a linked worktree", () => {
    const box = installed().diverge(marked);
    box.git("worktree", "add", "-q", "--detach", "../linked");
    expect(box.at("../linked").tryGit("merge", "topic").stderr).toContain("is generated");
  });
});

test("-linguist-generated outweighs a header", () => {
  const attributes = { ".gitattributes": "a.js -linguist-generated\n" };
  const box = installed().diverge(versionsOf("a.js", attributes, "// @generated\n"));
  expect(box.tryGit("merge", "topic").status).toBe(0);
});

test("a statement that ours removed on purpose comes back only as a suggestion", () => {
  const both = { "a.js": "guard();\nlimit();\nrun();\n" };
  // Ours is squashed, so no commit shows that it once had both lines.
  const ours = { "a.js": "guard();\nrun();\n" };
  const box = installed().diverge({ base: { "a.js": "run();\n" }, ours, theirs: both });
  expect(box.tryGit("merge", "topic").status).toBe(1);
  expect(box.mergeward(["resolve", "--auto"]).status).toBe(1);
  // After an edit by hand, the resolver has only the markers to go by.
  box.write({ "a.js": `${box.read("a.js")}done();\n`, ".mergeward.json": '{ "auto": "all" }\n' });
  expect(box.mergeward(["resolve", "--auto"]).status).toBe(0);
  expect(box.read("a.js")).toBe(`${both["a.js"]}done();\n`);
});

test("JSON that both sides created conflicts with no word of an error", () => {
  const box = installed().diverge({
    base: { x: "1\n" },
    ours: { "de.json": '{\n  "a": 2\n}\n' },
    theirs: { "de.json": '{\n  "a": 1\n}\n' },
  });
  expect(box.tryGit("merge", "topic")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^de\.json:2: both sides added.*\n$/),
  });
});

test("YAML with 4,000 nested brackets does not abort Node.js", () => {
  const base = `x: ${"[".repeat(4000)}${"]".repeat(4000)}\n`;
  const box = sandbox().write({ base, ours: `${base}a: 1\n`, theirs: `${base}b: 1\n` });
  expect(box.mergeward(["merge", "base", "ours", "theirs", "--path", "a.yml"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("nests more than 500 deep"),
  });
});
