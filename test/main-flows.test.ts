import { expect, test } from "vitest";
import { block, repository } from "./support/sandbox";
import { addRemote, GITS, setupOf, succeed, withGit } from "./support/setup";
import { CAN_IMITATE, keys, like, reviewed, SHELLS } from "./support/systems";

const IMITATED = [
  ...SHELLS.flatMap((shell) => ["linux", "macos"].map((system) => ({ system, shell }))),
  { system: "windows", shell: "bash" },
];
const SYSTEMS = CAN_IMITATE ? IMITATED : [{ system: "this system", shell: "its sh" }];
const RUNS = GITS.flatMap(([git, folder]) => SYSTEMS.map((one) => ({ ...one, git, folder })));

test.runIf(process.env.CI && process.platform === "linux")("CI can imitate other systems", () => {
  expect(CAN_IMITATE).toBe(true);
  expect(SHELLS).toEqual(expect.arrayContaining(["dash", "bash", "busybox"]));
});

test.each(RUNS)("the main flows, like $system, with $shell and Git $git", (run) => {
  const plain = withGit(repository(), run.folder);
  const box = CAN_IMITATE ? like(run.system, plain, run.shell) : plain;
  const version = (key, value) => ({ "a.js": keys(key), "b.js": keys(key), "c.js": value });
  plain.diverge({
    base: { "a.js": keys(), "b.js": keys(), "c.js": "f(1);\n" },
    ours: version("b", "f(2);\n"),
    theirs: version("c", "f(3);\n"),
  });
  addRemote(plain);
  const [start, untouched] = [plain.git("rev-parse", "HEAD"), setupOf(plain)];
  const restart = () => plain.git("reset", "-q", "--hard", start);
  succeed(box, "install");

  expect(box.tryGit("merge", "topic").stderr).toContain("b.js: resolved");
  expect(plain.git("status", "--porcelain")).toBe("M  a.js\nM  b.js\nUU c.js");
  expect(plain.read("c.js")).toBe(block("f(2);\n", "f(3);\n"));
  expect(box.git("mergeward", "review")).toContain("c: 1");

  plain.git("add", "c.js");
  const committed = box.tryGit("commit", "--no-edit");
  expect([committed.status, committed.stderr]).toEqual([1, expect.stringContaining("c.js:1")]);
  box.git("mergeward", "resolve", "--theirs");
  box.git("commit", "--no-edit");
  expect(plain.git("show", "HEAD:a.js", "HEAD:c.js")).toBe(`${keys("b", "c")}f(3);`);

  restart();
  expect(box.tryGit("rebase", "topic").status).toBe(1);
  expect([plain.read("a.js"), reviewed(plain).sort()]).toEqual([keys("b", "c"), ["a.js", "b.js"]]);
  plain.git("rebase", "--abort");
  box.git("rebase", "-X", "theirs", "topic");
  expect([plain.read("a.js"), plain.read("c.js")]).toEqual([keys("b"), "f(2);\n"]);

  restart();
  // On Windows, only `pull` leaves a trace of its options.
  if (run.system === "windows" || process.platform === "win32")
    box.git("pull", "--no-rebase", "-X", "theirs", ".", "topic");
  else box.git("merge", "-X", "theirs", "topic");
  expect([plain.read("a.js"), plain.read("c.js")]).toEqual([keys("c"), "f(3);\n"]);

  box.git("push", "-q", "origin", "main");
  plain.write({ "c.js": block() });
  plain.run("git", ["commit", "-qam", "markers"], { env: { MERGEWARD: "0" } });
  const pushed = box.tryGit("push", "origin", "main");
  expect([pushed.status, pushed.stderr]).toEqual([1, expect.stringContaining("c.js:1")]);

  box.git("mergeward", "uninstall");
  expect(setupOf(plain)).toEqual(untouched);
  expect(plain.git("status", "--porcelain")).toBe("");
});
