import { describe, expect, test } from "vitest";
import { block, repository } from "./support/sandbox";
import { diverged, GAP, twice, TWICE } from "./support/terminal";

const fenced = (text) => `\`\`\`\n${text}\`\`\`\n`;
const template = (text) => `a(\`\n${text}\`);\n`;
const lastLines = (text, count) => text.trimEnd().split("\n").slice(-count);

/** A merge whose conflicts were staged as they are. `change` runs before that. */
function stagedAsItIs(files, change = () => {}) {
  const box = diverged(files);
  box.tryGit("merge", "topic");
  change(box);
  box.git("add", ".");
  return box;
}

const hook = (box) => box.mergeward(["hook", "pre-commit"]);

describe("what the hook refuses, the command that it names mends and stages", () => {
  const example = `${fenced(block())}${GAP}`;

  test.each([
    ["in a fence, beside an old example", "a.md", (n) => example + fenced(`${n}\n`)],
    ["inside an old example", "a.md", (n) => fenced(block(`${GAP}${n}\n${GAP}`))],
    [
      "in a template literal of a file that both sides added",
      "a.js",
      (n) => (n ? template(`${n}\n`) : undefined),
    ],
    ["in the settings", ".mergeward.json", (n) => `{"auto": "${["safe", "off", "all"][n]}"}\n`],
  ])("%s", (_, name, version) => {
    const box = stagedAsItIs({ [name]: [0, 1, 2].map(version) });
    expect(hook(box).status).not.toBe(0);
    expect(box.mergeward(["resolve", "--list"]).status).toBe(1);
    expect(box.mergeward(["resolve", "--theirs"]).status).toBe(0);
    expect([box.read(name), box.git("diff"), hook(box).status]).toEqual([version(2), "", 0]);
  });

  test("with no operation in progress, from the folder that the user is in", () => {
    const box = repository();
    box.commit({ "lib/b.js": "" });
    box.mergeward(["install"]);
    box.write({ "a b.md": fenced(block()) }).git("add", ".");
    const lib = box.at("lib");
    const advice = /^ {2}(git mergeward resolve .*)/m.exec(
      lib.tryGit("commit", "-m", "x").stderr,
    )[1];
    expect(lib.run("sh", ["-c", `${advice} --ours`]).status).toBe(0);
    lib.git("commit", "-m", "x");
    expect(box.read("a b.md")).toBe(fenced("x(1);\n"));
  });

  test("with its base, and with what was edited after the staging", () => {
    const box = stagedAsItIs({ "a.js": TWICE, "b.js": TWICE });
    box.write({ "a.js": `${box.read("a.js")}byHand();\n`, "b.js": "mended();\n" });
    const { conflicts } = JSON.parse(box.mergeward(["resolve", "--format", "json"]).stdout);
    expect(conflicts).toMatchObject([
      { base: "a(0);\n" },
      { base: "b(0);\n" },
      { kind: "unstaged" },
    ]);
    expect(box.mergeward(["resolve", "--ours"]).status).toBe(0);
    expect([box.read("a.js"), box.read("b.js"), box.git("diff")]).toEqual([
      `${twice(1, 1, "clean")}byHand();\n`,
      "mended();\n",
      "",
    ]);
  });

  test("but a file that is gone from the work tree is not brought back", () => {
    const box = stagedAsItIs({ "a.js": TWICE }).write({ "a.js": null });
    const done = box.mergeward(["resolve", "--ours"]);
    expect([done.status, done.stderr]).toEqual([2, expect.stringContaining("git restore a.js")]);
  });

  test.each([
    ["are indented", "a.js", (text) => text.replace(/^(?=[<=>]{7})/gm, "  ")],
    ["became a quotation", "a.md", (text) => text.replaceAll(">".repeat(7), "> ".repeat(7).trim())],
  ])("also where markers %s", (_, name, mangle) => {
    const box = stagedAsItIs({ [name]: TWICE }, (merging) =>
      merging.write({ [name]: mangle(merging.read(name)) }),
    );
    expect(hook(box).stderr).toContain("mergeward resolve");
    expect(box.mergeward(["resolve", "--theirs"]).status).toBe(0);
    expect(box.read(name)).toBe(TWICE[2]);
  });

  test("and where a marker is missing, both say to edit by hand", () => {
    const [name, mangle] = ["a.js", (text) => text.replace(/^={7}\n/m, "")];
    const box = stagedAsItIs({ [name]: TWICE }, (merging) =>
      merging.write({ [name]: mangle(merging.read(name)) }),
    );
    const { stderr } = hook(box);
    expect(stderr).toContain(`Edit ${name} by hand`);
    expect(stderr).not.toContain("mergeward resolve");
    const before = box.read(name);
    const done = box.mergeward(["resolve", "--theirs"]);
    expect(lastLines(done.stdout, 1)).toEqual([
      `Mend the lines above in an editor. Then run: git add ${name}`,
    ]);
    expect([done.status, box.read(name)]).toEqual([1, before]);
  });
});

test("a refusal has a line for each file, fits a screen, and ends with the way out", () => {
  const files = Array.from({ length: 40 }, (_, at) => [`f${at + 10}.js`, block().repeat(50)]);
  const box = repository().write({
    ...Object.fromEntries(files),
    "z.js": "\n#!/usr/bin/env node\n",
  });
  box.git("add", ".");
  const { stderr } = hook(box);
  expect(stderr.split("\n").length).toBeLessThanOrEqual(24);
  expect(stderr).toMatch(/^f10\.js:1: .*\(49 more\)\nf11\.js:1: [^]*and 31 more files/);
  expect(lastLines(stderr, 4)).toEqual([
    "To mend it:",
    "  mergeward resolve",
    "  mergeward scan --fix z.js",
    expect.stringMatching(/^Then .*commit again\.$/),
  ]);
});
