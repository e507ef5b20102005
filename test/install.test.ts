import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { block, CLI, pathWith, PROJECT, repository, sandbox, SHELL_TOOLS } from "./support/sandbox";
import {
  addRemote,
  copyOfProject,
  divergeAtHeader,
  expectCommitsGuarded,
  expectDriverMerges,
  expectPushesGuarded,
  HASHBANG,
  installed,
  snapshot,
  succeed,
  writeScripts,
} from "./support/setup";

const PACKAGE = ["dist", "hooks", "package.json"];

describe("install", () => {
  test("sets up the driver and the hooks, and touches no tracked file", () => {
    const box = divergeAtHeader(installed());
    expectDriverMerges(box);
    expectCommitsGuarded(box);
    expect(box.git("status", "--porcelain", "--ignored")).toBe("");
    addRemote(box);
    expectPushesGuarded(box);
  });

  test("changes nothing when run again, from the package or from the runtime", () => {
    const box = installed();
    const before = snapshot(box.root);
    expect(succeed(box, "install")).toContain("nothing was changed");
    expect(box.git("mergeward", "install")).toContain("nothing was changed");
    expect(snapshot(box.root)).toEqual(before);
  });

  test("--dry-run shows the changes and makes none", () => {
    const box = repository();
    const before = snapshot(box.root);
    const output = succeed(box, "install", "--dry-run", "--shared");
    for (const part of ["merge.mergeward.driver", ".gitattributes", "merge=mergeward", "pre-push"])
      expect(output).toContain(part);
    expect(snapshot(box.root)).toEqual(before);
  });

  test("outlives the package, and a move to a folder with an awkward name", () => {
    const box = divergeAtHeader(repository());
    box.commit({ "package.json": '{ "type": "module" }\n' });
    const copy = copyOfProject(PACKAGE, { dependencies: true });
    expect(box.run("node", [join(copy, "dist/cli.js"), "install"]).status).toBe(0);
    fs.rmSync(copy, { recursive: true });
    expect(
      box.run("grep", ["-rlF", "-e", box.root, "-e", copy, "-e", PROJECT, ".git"]).stdout,
    ).toBe("");
    const target = join(dirname(box.root), `-a "b" 'c' $(touch ran) *\n%A é`);
    fs.renameSync(box.root, target);
    const moved = sandbox(target, box.env);
    expectDriverMerges(moved);
    expectCommitsGuarded(moved);
    expect(moved.git("mergeward", "doctor")).toContain("Everything works");
    moved.git("mergeward", "uninstall");
    expect(moved.git("status", "--porcelain")).toBe("");
  });

  test("remembers Node.js for a client that has none on PATH", () => {
    const box = divergeAtHeader(installed());
    const client = sandbox(box.root, { ...box.env, PATH: pathWith(...SHELL_TOOLS) });
    expectDriverMerges(client);
  });

  test("succeeds with a warning where the parser will not load", () => {
    const box = repository();
    const copy = copyOfProject(PACKAGE, { dependencies: false });
    const { status, stderr } = box.run("node", [join(copy, "dist/cli.js"), "install"]);
    expect(stderr).toContain("the parser will not load");
    expect(status).toBe(0);
    expectCommitsGuarded(box);
  });

  test("upgrades an earlier install, and refuses to touch a later one", () => {
    const box = installed();
    const current = snapshot(box.root);
    const record = JSON.parse(box.read(".git/mergeward/install.json"));
    box.write({
      ".git/mergeward/install.json": JSON.stringify({ ...record, version: "0.0.1" }),
      ".git/mergeward/dist/chunk-OLD.mjs": "",
      ".git/mergeward/dist/cli.js": "old",
      ".git/hooks/pre-commit": box.read(".git/hooks/pre-commit").replace("\nfi\n", "\nfi # old\n"),
      ".git/info/attributes": box.read(".git/info/attributes").replace(/.*\[tT\].*\n/g, ""),
    });
    box.git("config", "merge.mergeward.driver", "$(git rev-parse --git-common-dir)/mergeward/old");
    succeed(box, "install");
    expect(snapshot(box.root)).toEqual(current);

    box.write({ ".git/mergeward/install.json": '{ "format": 99, "version": "9.0.0" }' });
    const { status, stderr } = box.mergeward(["install"]);
    expect(stderr).toContain("mergeward 9.0.0, which is newer");
    expect(status).toBe(2);
  });

  test("leaves the user's own entries in the Git config", () => {
    const box = repository();
    box.git("config", "merge.mergeward.driver", "npx mergeward merge %O %A %B --auto all");
    const config = box.read(".git/config");
    expect(succeed(box, "install")).toContain("merge.mergeward.driver is your own");
    succeed(box, "uninstall");
    expect(box.read(".git/config")).toBe(config);
  });

  test("outside a repository it fails, but not from a prepare script", () => {
    const box = sandbox();
    expect(box.mergeward(["install"])).toMatchObject({ status: 2, stderr: /not in a Git repo/ });
    const env = { npm_lifecycle_event: "prepare" };
    expect(box.mergeward(["install"], { env })).toMatchObject({ status: 0, output: "" });
    const noGit = { env: { ...env, PATH: pathWith("node") } };
    expect(box.mergeward(["install"], noGit)).toMatchObject({ status: 0, output: "" });
  });

  test("a dependency's script does not install into the repository around it", () => {
    const box = repository();
    box
      .at("node_modules/other")
      .mergeward(["install"], { env: { npm_lifecycle_event: "prepare" } });
    expect(fs.existsSync(box.path(".git/mergeward"))).toBe(false);
  });
});

describe("kinds of repository", () => {
  test("a package in a subfolder", () => {
    const box = divergeAtHeader(repository(), "packages/app/cli.js");
    succeed(box.at("packages/app"), "install");
    expectDriverMerges(box, "packages/app/cli.js");
  });

  test("an install in a linked worktree serves them all", () => {
    const box = divergeAtHeader(repository());
    box.git("worktree", "add", "-q", "-b", "side", "../linked tree");
    const linked = box.at("../linked tree");
    succeed(linked, "install");
    for (const tree of [linked, box]) {
      expectDriverMerges(tree);
      expectCommitsGuarded(tree);
      succeed(tree, "doctor");
    }
  });

  test("a submodule is set up on its own", () => {
    const library = divergeAtHeader(repository());
    const box = repository();
    box.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", library.root, "my lib");
    const inner = box.at("my lib");
    inner.git("branch", "topic", "origin/topic");
    succeed(inner, "install");
    expectDriverMerges(inner);
    expectCommitsGuarded(inner);
    expect(box.read(".git/config")).not.toContain("driver");
  });

  test("a repository that a group shares stays usable for it under a strict umask", () => {
    const server = repository("--bare", "--shared=group");
    server.run("sh", ["-c", 'umask 077; exec node "$0" install', CLI]);
    for (const path of ["hooks/pre-receive", "mergeward/dist", "mergeward/dist/cli.js"])
      expect(fs.statSync(server.path(path)).mode & 0o040).toBe(0o040);
  });

  test("a bare repository gets pre-receive, after its own hook", () => {
    const box = repository();
    box.commit({ "a.js": "a();\n" });
    const server = addRemote(box);
    writeScripts(server, { "hooks/pre-receive": "cat >> received" });
    succeed(server, "install");
    expectPushesGuarded(box);
    expect(server.read("received")).toMatch(/refs\/heads\/main\n.*refs\/heads\/marked\n$/);
    expect(server.git("mergeward", "doctor")).toContain("pre-receive refused");
    server.write({ ".mergeward.json": '{ "ignore": ["pushed.js"] }' });
    box.git("push", "-q", "origin", "marked");
  });
});

describe("git mergeward", () => {
  const pathsFound = (box, args = [], env = {}) => {
    const command = [...args, "mergeward", "scan", "--staged", "--format", "json"];
    const { stdout, stderr } = box.run("git", command, { env });
    expect(stderr).toBe("");
    return JSON.parse(stdout).findings.map(({ path }) => path);
  };

  test("runs in the user's folder, however Git finds the repository", () => {
    const box = installed();
    box.git("worktree", "add", "-q", "../linked");
    for (const tree of [box, box.at("../linked")]) {
      tree.write({ "sub dir/a.js": block() }).git("add", ".");
      expect(pathsFound(tree.at("sub dir"))).toEqual(["a.js"]);
    }
    const relative = { GIT_DIR: "../.git", GIT_WORK_TREE: ".." };
    expect(pathsFound(box.at("sub dir"), [], relative)).toEqual(["a.js"]);
    expect(pathsFound(box, [], { GIT_DIR: ".git" })).toEqual(["sub dir/a.js"]);
  });

  test("is offered as a mergetool, but not made the default", () => {
    const box = installed();
    expect(box.git("config", "mergetool.mergeward.cmd")).toContain(
      'resolve --no-stage -- "$MERGED"',
    );
    expect(box.git("config", "mergetool.mergeward.trustExitCode")).toBe("true");
    expect(box.tryGit("config", "merge.tool").status).toBe(1);
  });
});

describe("uninstall", () => {
  const bare = () => repository("--bare");
  const withoutTemplate = () => repository("--template=");
  const withEmptyFiles = () =>
    withoutTemplate().write({ ".git/info/attributes": "", ".gitattributes": "" });
  const lived = () => {
    const box = repository();
    box.commit({ ".gitattributes": "\ufeff*.js merge=union\r\n*.png binary", tool: HASHBANG });
    box.write({ ".git/info/attributes": Buffer.from("caf\xe9.js -merge", "latin1") });
    box.git("config", "alias.st", "status");
    box.git("config", "merge.conflictStyle", "diff3");
    writeScripts(box, { ".git/hooks/pre-commit": "true", ".git/hooks/common.sh": "true" });
    box.write({ ".git/hooks/pre-applypatch": "switched off" });
    fs.symlinkSync("common.sh", box.path(".git/hooks/pre-push"));
    fs.symlinkSync("../../gone", box.path(".git/hooks/pre-merge-commit"));
    return box;
  };

  test.each(
    [repository, bare, withoutTemplate, withEmptyFiles, lived].map((make) => [make.name, make]),
  )("restores every byte and mode: %s", (_, make) => {
    const box = make();
    const before = snapshot(box.root);
    succeed(box, "install", "--shared");
    succeed(box, "install");
    const during = snapshot(box.root);
    expect(succeed(box, "uninstall", "--dry-run")).toContain("Would delete");
    expect(snapshot(box.root)).toEqual(during);
    box.git("mergeward", "uninstall");
    expect(snapshot(box.root)).toEqual(before);
    expect(succeed(box, "uninstall")).toContain("not installed");
  });

  test("works when the runtime is gone", () => {
    const box = lived();
    const before = snapshot(box.root);
    succeed(box, "install");
    fs.rmSync(box.path(".git/mergeward"), { recursive: true });
    succeed(box, "uninstall");
    expect(snapshot(box.root)).toEqual(before);
  });

  test("keeps what the user added since", () => {
    const box = installed();
    fs.appendFileSync(box.path(".git/info/attributes"), "*.md merge=union\n");
    box.git("config", "alias.st", "status");
    succeed(box, "uninstall");
    expect(box.read(".git/info/attributes")).toBe("*.md merge=union\n");
    expect(box.git("config", "alias.st")).toBe("status");
  });

  test("leaves the team's .gitattributes, unless told --shared", () => {
    const origin = repository();
    succeed(origin, "install", "--shared");
    origin.commit();
    const box = sandbox();
    box.git("clone", "-q", origin.root, ".");
    succeed(box, "install");
    expect(succeed(box, "uninstall")).toContain("uninstall --shared");
    expect(box.git("status", "--porcelain")).toBe("");
    succeed(box, "uninstall", "--shared");
    expect(box.git("status", "--porcelain")).toBe("D .gitattributes");
  });
});
