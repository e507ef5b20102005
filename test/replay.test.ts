import { expect, test } from "vitest";
import { steps } from "./support/installed";
import { repository } from "./support/sandbox";

const importOf = (names) => `import { ${names} } from "x";\n`;

/** One merge with a case of each outcome, and some files that are no cases. */
function history() {
  const version = (name, first, last) => ({
    "agrees.ts": importOf(`a${name}`),
    "copy.ts": importOf(`a${name}`),
    "disagrees.ts": importOf(`z${name}`),
    "conflict.js": `x(0${name});\n`,
    "clean.js": `${first && "a();\n"}${steps}${last && "b();\n"}`,
    "broken.js": first + steps + last,
    "dist/a.js": `y(0${name});\n`,
    "notes.md": `n${name}\n`,
  });
  const box = repository().diverge({
    base: version("", "", ""),
    ours: version(", b", "let id;\n", ""),
    theirs: version(", c", "", "let id;\n"),
  });
  box.tryGit("merge", "topic");
  box.commit({
    "agrees.ts": importOf("a, b, c"),
    "copy.ts": importOf("a, b, c"),
    "disagrees.ts": importOf("z, b"),
  });
  return box;
}

test("counts the cases of a bare repository, and changes nothing", () => {
  const box = history();
  box.git("clone", "-q", "--bare", ".", "../bare");
  const bare = box.at("../bare");
  const files = () => bare.run("find", [".", "-type", "f", "-printf", "%p %T@\n"]).stdout;
  const before = files();
  const done = bare.mergeward(["replay", "--format", "json"]);
  expect(done.status).toBe(0);
  expect(JSON.parse(done.stdout)).toMatchObject({
    merges: 1,
    summary: {
      cases: 5,
      clean: 1,
      broken: 1,
      conflicted: 3,
      resolved: 2,
      agree: 1,
      equal: 1,
      byRule: { imports: { resolved: 2, agree: 1 } },
    },
  });
  expect(files()).toBe(before);
});

test("shows where a result differs, and takes a range and a level", () => {
  const box = history();
  const { stdout } = box.mergeward(["replay", "--diff"]);
  expect(stdout).toMatch(
    /disagrees\.ts: disagrees \(imports\)[^]*\n-import \{ z, b, c \}.*\n\+import \{ z, b \}/,
  );
  expect(stdout).toMatch(/resolved: +2 \(66\.7%\)/);
  expect(box.mergeward(["replay", "--auto", "off"]).stdout).toMatch(/resolved: +0/);
  expect(box.mergeward(["replay", "HEAD..HEAD"]).stdout).toContain("0 merges");
  expect(box.mergeward(["replay", "nope"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"nope"'),
  });
});
