import { describe, expect, test } from "vitest";
import { withoutInstall } from "./support/installed";
import { block, CLI, repository, sandbox } from "./support/sandbox";
import { copyOfProject, GITS, withGit } from "./support/setup";
import { CAN_IMITATE, clashing, keys, like, resolvable, reviewed } from "./support/systems";
import { outcomeOf } from "./support/twins";

const GITS_CONFLICT = `use({\n  a: 1,\n${block("  b: 1,\n", "  c: 1,\n")}});\n`;

function withEntry(words, versions = resolvable(), { box = repository(), cli = CLI } = {}) {
  box.diverge(versions).git("config", "merge.mine.driver", `node "${cli}" ${words}`);
  return box.write({ ".git/info/attributes": "*.js merge=mine\n" });
}

test.each([
  "merge %O %A %B %L %P %S %X %Y",
  "merge %O %A %B %L %P",
  "merge %O %A %B %P",
  "merge %O %A %B --path %P",
  "merge --markerSize=%L --path=%P --output %A %O %A %B",
])("%s merges, and notes it for review", (words) => {
  const box = withEntry(words, resolvable("-a b.js"));
  const { status, stderr } = box.tryGit("merge", "topic");
  expect([status, box.read("-a b.js")], stderr).toEqual([0, keys("b", "c")]);
  expect(reviewed(box)).toEqual(["-a b.js"]);
  const advice = /To see it: (.*)/.exec(stderr)[1];
  expect(box.run("sh", ["-c", advice]).stdout).toContain("c: 1");
});

test("its flags count", () => {
  const flags = "--auto off --conflict-style diff3 --ours-label mine";
  const box = withEntry(`merge %O %A %B 9 %P ${flags}`);
  box.tryGit("merge", "topic");
  expect(box.read("a.js")).toMatch(/^<{9} mine\n {2}b: 1,\n\|{9} base\n/m);
  const favoring = withEntry("merge %O %A %B %L %P --favor theirs", clashing());
  favoring.git("merge", "topic");
  expect(favoring.read("a.js")).toBe("f(3);\n");
});

describe.each(GITS)("with Git %s", (_, git) => {
  test.each([
    ["%L %P %S %X %Y", "git -c merge.conflictStyle=diff3 merge topic", clashing],
    ["%L %P", "git rebase topic", clashing],
    ["%L %P", "git merge -X theirs topic", resolvable],
    ["%L %P", "MERGEWARD=0 git merge topic; git checkout --merge a.js", resolvable],
  ])("and %s, %s gives what Git does", (rest, script, versions) => {
    const box = withGit(withEntry(`merge %O %A %B ${rest}`, versions()), git);
    const expected = outcomeOf(withoutInstall(box), script);
    const { status, files } = outcomeOf(box, script);
    expect([status, files]).toEqual([expected.status, expected.files]);
  });
});

test.runIf(CAN_IMITATE).each([
  ["macos", ["merge", "-X", "theirs", "topic"], keys("c")],
  ["windows", ["rebase", "-X", "theirs", "topic"], keys("b")],
  ["windows", ["merge", "topic"], keys("b", "c")],
])("like %s, git %j works", (system, args, expected) => {
  const box = like(system, withEntry("merge %O %A %B %L %P"));
  box.git(...args);
  expect(box.read("a.js")).toBe(expected);
});

test("the common ancestors of a criss-cross are left to Git", () => {
  const box = withEntry("merge %O %A %B %L %P");
  const [main, topic] = ["main", "topic"].map((name) => box.git("rev-parse", name));
  const script = `git checkout -q topic && git merge -s ours ${main}; git checkout -q main && git merge -s ours ${topic}`;
  box.run("sh", ["-c", script]);
  box.tryGit("merge", "topic");
  expect(box.read("a.js")).toMatch(/b: 1[^]*c: 1/);
});

describe("Git's merge is left, with the reason, for", () => {
  test.each([
    ["merge %O %A %B", "%P is needed"],
    ["merge %O %A %B %L", "%P is needed"],
    ["merge %O %A %B --pth %P", "Did you mean --path?"],
    ["merge %O %A %B %L %P --auto some", '--auto is "some"'],
    ["merge %O %A %B %L %P --help", "Unknown flag --help"],
    ["merge %A %O %B %L %P", "%A %O %B is the wrong order"],
    ["marge %O %A %B %L %P", '"merge" must come first'],
    ["%O %A %B", '"merge" must come first'],
  ])("%s", (words, reason) => {
    const box = withEntry(words);
    const { status, stderr } = box.tryGit("merge", "topic");
    expect([status, box.read("a.js")]).toEqual([1, GITS_CONFLICT]);
    expect(stderr).toContain(reason);
    expect(stderr).toContain("merge %O %A %B %L %P");
  });

  test("bad settings, in the file or in Git's config", () => {
    const box = withEntry("merge %O %A %B %L %P");
    expect(box.tryGit("-c", "mergeward.auto=yes", "merge", "topic").stderr).toContain('"yes"');
    expect(box.read("a.js")).toBe(GITS_CONFLICT);
    box.git("merge", "--abort");
    box.write({ ".mergeward.json": "{ nope" });
    expect(box.tryGit("merge", "topic").stderr).toContain(".mergeward.json:1:3");
    expect(box.read("a.js")).toBe(GITS_CONFLICT);
  });

  test.each([null, ""])("a package whose script is %j", (script) => {
    const copy = sandbox(copyOfProject(["dist", "hooks"], { dependencies: false }));
    copy.write({ "hooks/merge-driver": script });
    const box = withEntry("merge %O %A %B %L %P", clashing(), { cli: copy.path("dist/cli.js") });
    expect(box.tryGit("merge", "topic").stderr).toContain("did not run");
    expect(box.read("a.js")).toMatch(/^<{7} .*\nf\(2\);\n={7}\nf\(3\);\n/);
  });
});

test("the placeholders are taken from a user too", () => {
  const box = sandbox().write({ o: "f(1);\n", a: "f(2);\n", b: "f(3);\n" });
  expect(box.mergeward("merge o a b 8 x.js old mine yours".split(" ")).status).toBe(1);
  expect(box.read("a")).toMatch(/^<{8} mine\n[^]*^>{8} yours\n$/m);
});
