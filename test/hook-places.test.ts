/** The hooks in merges, in partial clones, and where the Node.js that install noted is broken. */
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { installed, steps } from "./support/installed";
import { block, pathWith, PROJECT, repository, sandbox, SHELL_TOOLS } from "./support/sandbox";
import { addRemote, HASHBANG, succeed, writeScripts } from "./support/setup";

const OLD_FAULTS = {
  "example.md": `\`\`\`\n${block()}\`\`\`\n`,
  "fixture.txt": block(),
  "cli.js": `// MIT\n${HASHBANG}`,
};

describe("what a parent of a merge has is a warning", () => {
  test("in a clean merge, an octopus merge, and under a new name", () => {
    const box = installed().diverge({
      base: { "old/a.txt": "one\ntwo\n" },
      theirs: { ...OLD_FAULTS, "old/moved.txt": block("moved\n") },
      ours: { "old/a.txt": null, "new/a.txt": "one\ntwo\n" },
    });
    const done = box.tryGit("-c", "merge.directoryRenames=true", "merge", "--no-edit", "topic");
    expect(done.status, done.output).toBe(0);
    expect(done.stderr).toContain("new/moved.txt");

    for (const name of ["one", "two"]) {
      box.git("checkout", "-qb", name, "main");
      box.commit({ [`${name}.txt`]: block(`${name}\n`) });
    }
    box.git("checkout", "-q", "main");
    box.git("merge", "--no-ff", "--no-edit", "one", "two");
  });

  test("in the commit after a squash", () => {
    const box = installed().diverge({ base: {}, theirs: OLD_FAULTS, ours: { "a.txt": "a\n" } });
    box.git("merge", "--squash", "topic");
    box.write({ "new.txt": block("new\n") }).git("add", "new.txt");
    expect(box.tryGit("commit", "-m", "squashed").status).toBe(1);
    box.git("rm", "-qf", "new.txt");
    expect(box.tryGit("commit", "-m", "squashed")).toMatchObject({ status: 0 });
  });

  test("and the push of a merge that gave it a new name is not refused", () => {
    const box = installed().diverge({
      base: { "old/a.md": steps },
      theirs: { "old/a.md": steps + OLD_FAULTS["example.md"], "old/b.txt": block("moved\n") },
      ours: { "old/a.md": null, "new/a.md": steps },
    });
    addRemote(box);
    box.git("push", "--no-verify", "origin", "main", "topic");
    box.git("-c", "merge.directoryRenames=true", "merge", "--no-edit", "topic");
    expect(box.tryGit("push", "origin", "main")).toMatchObject({ status: 0 });

    box.write({ "new/b.txt": block("moved\n") + block("new\n") });
    box.git("commit", "-a", "--amend", "--no-edit", "--no-verify");
    expect(box.scan(["--range", "origin/main..HEAD"])).toEqual(["new/b.txt:6 conflict-marker"]);
  });

  test("but a conflict of the merge itself is refused, with Node.js or without", () => {
    const box = installed().diverge({
      base: { "a.txt": `${block()}\n\n\n\n0\n` },
      ours: { "a.txt": `${block()}\n\n\n\n1\n` },
      theirs: { ...OLD_FAULTS, "a.txt": `${block()}\n\n\n\n2\n` },
    });
    box.tryGit("merge", "topic");
    box.git("add", "-A");
    const { findings } = JSON.parse(box.mergeward(["scan", "--staged", "--format", "json"]).stdout);
    expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
      { path: "a.txt", line: 10 },
    ]);
    fs.rmSync(box.path(".git/mergeward/node-path"));
    const env = { PATH: pathWith(...SHELL_TOOLS) };
    const reduced = box.run("git", ["commit", "--no-edit"], { env });
    expect(reduced).toMatchObject({ status: 1, stderr: expect.stringContaining("a.txt:10") });
    expect(reduced.stderr).not.toContain("fixture.txt");
  });
});

test("a scan of named files, as lint-staged runs it, refuses a new conflict in a template", () => {
  const template = (inside) => `f(\`\n${inside}\`);\n`;
  const box = repository();
  box.commit({ "old.js": template(block()), "new.js": template("") });
  box.write({ "old.js": `go();\n${template(block())}`, "new.js": template(block()) });
  box.git("add", "-A");
  expect(box.mergeward(["scan", "--fix", "--", box.path("old.js")]).status).toBe(0);
  expect(box.mergeward(["scan", "--fix", "--", box.path("new.js")]).status).toBe(1);
});

test("a noted Node.js that does not start gives way to the one on PATH, or to the reduced check", () => {
  const box = installed();
  addRemote(box);
  // It also swallows the input that a push hook needs.
  writeScripts(box, { "../node": '[ "$3" != pre-push ] || cat >/dev/null; exit 1' });
  box.write({ ".git/mergeward/node-path": `${box.path("../node")}\n`, "cli.js": HASHBANG });
  box.git("add", "-A");
  box.git("commit", "-m", "sound");
  box.write({ "cli.js": `${HASHBANG}go();\n` });
  const env = { PATH: pathWith(...SHELL_TOOLS) };
  expect(box.run("git", ["commit", "-am", "sound"], { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("reduced"),
  });
  box.commit({ "a.js": block() });
  expect(box.tryGit("push", "origin", "main")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.js:1"),
  });
  box.git("mergeward", "uninstall");
});

test("in a partial clone, the hooks fetch nothing", () => {
  const server = repository();
  server.git("config", "uploadpack.allowFilter", "true");
  server.git("config", "uploadpack.allowAnySHA1InWant", "true");
  server.commit({ "a.js": "a();\n", "out/package.json": "{}\n" });
  server.git("clone", "-q", "--sparse", "--filter=blob:none", `file://${server.root}`, "../clone");
  const box = server.at("../clone");
  succeed(box, "install");
  box.commit({ "b.js": "b();\n" });
  server.commit({ "out/new.js": "outside();\n" });
  box.git("fetch", "-q");
  server.commit({ "out/later.js": "neverFetched();\n" });
  server.git("update-ref", "refs/pull/1/head", "HEAD");

  const env = { GIT_TRACE: box.path("../trace") };
  const merge = box.run("git", ["merge", "--no-stat", "--no-edit", "origin/main"], { env });
  expect(merge.status, merge.output).toBe(0);
  box.commit({ "a.js": block() });
  const [tip, unknown] = [box, server].map((side) => side.git("rev-parse", "HEAD"));
  const input = `refs/heads/main ${tip} refs/heads/main ${unknown}\n`;
  const push = box.run(".git/hooks/pre-push", ["origin", `file://${server.root}`], { env, input });
  expect(push).toMatchObject({ status: 1, stderr: expect.stringContaining("a.js:1") });
  expect(box.read("../trace")).not.toMatch(/built-in: git fetch/);
});

test("with SIGPIPE ignored, as from Git 2.54, a large file makes no noise", () => {
  const box = repository().write({
    "package.json": `{ "bin": "cli.js", "more": "${"é\n".repeat(100_000)}" }`,
    "cli.js": HASHBANG + "go();\n".repeat(200_000),
  });
  box.git("add", "-A");
  const hook = ["-c", 'trap "" PIPE; exec "$0"', join(PROJECT, "hooks/pre-commit")];
  expect(box.run("sh", hook)).toMatchObject({ status: 0, output: "" });
});

test("annotations and SARIF give paths from the root of the repository", () => {
  const box = repository().write({ "web/a.js": block() });
  box.git("add", "-A");
  for (const folder of [box.at("web"), box.at("..")]) {
    const scan = (format) => folder.mergeward(["scan", "--format", format, box.path("web/a.js")]);
    expect(scan("github").stdout).toContain("file=web/a.js,");
    expect(scan("sarif").stdout).toContain('"uri": "web/a.js"');
  }
  expect(box.at("web").scan(["--staged"])).toEqual(["a.js:1 conflict-marker"]);
});

test("conflict-marker-size counts outside a repository", () => {
  const box = sandbox().write({
    ".gitattributes": "docs/*.txt conflict-marker-size=12\n",
    "docs/short.txt": block(),
    "docs/long.txt": block("a\n", "b\n", 12),
  });
  expect(box.scan()).toEqual(["docs/long.txt:1 conflict-marker"]);
  expect(box.at("docs").scan(["short.txt"])).toEqual([]);
});

test("a source map beside a file keeps its lines in place", () => {
  const box = sandbox().write({ "a.js": `${HASHBANG}${HASHBANG}run();\n`, "a.js.map": "{}" });
  succeed(box, "scan", "--fix", "a.js");
  expect(box.read("a.js")).toBe(`${HASHBANG}\nrun();\n`);
});
