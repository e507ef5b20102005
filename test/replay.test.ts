import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { steps } from "./support/installed";
import { repository, scratch } from "./support/sandbox";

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
    "notes.txt": `n${name}\n`,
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

/** Merges a branch into main for each pair of changes, and commits ours where Git conflicts. */
function merges(base, ...pairs) {
  const box = repository();
  box.commit(base);
  for (const [index, [ours, theirs]] of pairs.entries()) {
    box.env.GIT_COMMITTER_DATE = `${2020 + index}-06-01T12:00:00Z`;
    box.git("checkout", "-q", "-B", "topic");
    box.commit(theirs);
    box.git("checkout", "-q", "main");
    box.commit(ours);
    box.git("merge", "-q", "-s", "ours", "topic");
  }
  return box;
}

const everyEnd = () =>
  merges(
    {
      "ci.yml": "z: 1\n",
      "notes.txt": "a\n",
      "gone.js": "a();\n",
      "old.ts": importOf("a") + steps,
      "b.js": steps,
    },
    [{ "ci.yml": "z: 1\nb: 1\n" }, { "ci.yml": "z: 1\nc: 1\n" }],
    [
      { "old.ts": null, "new.ts": importOf("a, b") + steps },
      { "old.ts": importOf("a, c") + steps },
    ],
    [
      { "ci.yml": "z: 1\nb: 1\nd: 1\n", "notes.txt": "b\n", "gone.js": null },
      { "ci.yml": "z: 1\nb: 1\ne: 1\n", "notes.txt": "c\n", "gone.js": "b();\n" },
    ],
    [{ "added.js": "a();\n" }, { "added.js": "b();\n" }],
    [{ "b.js": `let id;\n${steps}` }, { "b.js": `${steps}let id;\n` }],
    [{ "one.js": "" }, { "two.js": "" }],
  );

const WHOLE_MERGES = {
  conflicted: 4,
  wentThrough: 2,
  newlyStopped: 1,
  stoppedBy: {
    "JS and TS": { merges: 1, alone: 1 },
    "other files": { merges: 1, alone: 0 },
    "deleted or renamed": { merges: 1, alone: 0 },
  },
  byKind: { YAML: { conflicted: 2, resolved: 2 }, "JS and TS": { conflicted: 3, resolved: 1 } },
};

const report = (box, args = [], options = {}) => {
  const done = box.mergeward(["replay", "--format", "json", ...args], options);
  expect(done.stderr).toBe("");
  return JSON.parse(done.stdout);
};

test("counts whole merges, calls no driver, and touches no file", () => {
  const box = everyEnd();
  box.git("repack", "-qad");
  box.git("config", "merge.default", "spy");
  box.git("config", "merge.spy.driver", `touch '${box.path("called")}'`);
  const temporary = scratch();
  const files = () => box.run("find", [".", temporary, "-type", "f", "-printf", "%p %T@\n"]).stdout;
  const before = files();
  const { merges, wholeMerges } = report(box, [], { env: { TMPDIR: temporary } });
  expect({ merges, ...wholeMerges }).toMatchObject({ merges: 6, ...WHOLE_MERGES });
  expect(files()).toBe(before);
  expect(box.mergeward(["replay"]).stdout).toContain(
    "Git stops at 4 of 6 merges. With mergeward, 2 (50.0%)",
  );

  // Git 2.34 knows no `merge-tree --write-tree`.
  const bin = scratch();
  const git = box.run("sh", ["-c", "command -v git"]).stdout.trim();
  const oldGit = `#!/bin/sh\ncase "$*" in *merge-tree*) exit 129 ;; esac\nexec '${git}' "$@"\n`;
  writeFileSync(join(bin, "git"), oldGit, { mode: 0o755 });
  const estimate = report(box, [], { env: { PATH: `${bin}:${box.env.PATH}` } });
  expect(estimate.wholeMerges).toMatchObject({ ...WHOLE_MERGES, estimated: 6 });
});

test("picks merges by date, number and size, and heeds the settings and attributes", () => {
  const box = everyEnd();
  expect(report(box, ["--since", "2022", "--max-conflicts", "2"])).toMatchObject({
    merges: 4,
    wholeMerges: { conflicted: 1, leftOut: 1 },
  });
  expect(report(box, ["-n", "2"])).toMatchObject({ merges: 2, wholeMerges: { conflicted: 0 } });
  expect(box.mergeward(["replay", "--since", "2022-02-30"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Give a date"),
  });
  box.write({
    ".mergeward.json": JSON.stringify({ overrides: [{ files: "*.yml", auto: "off" }] }),
    ".gitattributes": "*.ts -merge\n*.txt merge=union\n",
  });
  expect(Object.keys(report(box).wholeMerges.stoppedBy).sort()).toEqual([
    "JS and TS",
    "YAML",
    "deleted or renamed",
    "merge attribute",
  ]);
});

test("redoes a merge that has two merge bases", () => {
  const box = repository().diverge({
    base: { "a.yml": "z: 1\nm: 1\nn: 1\n" },
    ours: { "a.yml": "z: 2\nm: 1\nn: 1\n" },
    theirs: { "a.yml": "z: 1\nm: 1\nn: 2\n" },
  });
  const first = box.git("rev-parse", "main");
  box.git("merge", "-q", "topic");
  box.commit({ "a.yml": "z: 2\nm: 1\nn: 2\nb: 1\n" });
  box.git("checkout", "-q", "topic");
  box.git("merge", "-q", first);
  box.commit({ "a.yml": "z: 2\nm: 1\nn: 2\nc: 1\n" });
  box.git("merge", "-q", "-s", "ours", "main");
  expect(report(box).wholeMerges).toMatchObject({ conflicted: 1, wentThrough: 1 });
});
